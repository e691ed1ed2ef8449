"""A road service for PyVRP: depots, types, refills and a deadline, on one matrix of distances.

Each direction of a pass is a client, of which exactly one is visited. A type's cost factor is its
cost for a unit of distance, and a client's distance includes its service. So the types may differ
in nothing else that changes a path, and the scenario may have no windows.
"""

import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyvrp
from pyvrp.constants import MAX_VALUE

import stormroute
from stormroute.plugins import GrittingProblem, NoPlanError, Pass, Route, TypeInfo

_COST_SCALE = 4  # Makes whole numbers of cost factors in quarters. Loads keep in proportion.
_TIME_SCALE = 1000
_DIGITS = 6  # Beyond these, a scaled number has only the noise of binary fractions.


class _Stop(NamedTuple):
    way: Pass | None
    type: str | None = None
    """With no way, the type whose depot it is as a start, and whose ends it is as a finish."""
    cost: float = 0.0
    time: float = 0.0


def plug_in(town: stormroute.Scenario) -> type:
    """A plug-in for `solve` on this town. Its time limit is in processor time."""

    class PyVrp:
        understands = ("types", "passes")

        def plan(self, problem: GrittingProblem) -> list[Route]:
            depots, clients = _depots(town, problem), _clients(town, problem)
            data, seconds = _model(problem, depots, clients), problem.seconds or problem.effort
            end = time.process_time() + seconds
            best = pyvrp.solve(
                data, lambda _: time.process_time() >= end, problem.seed, collect_stats=False
            ).best
            if not best.is_feasible():
                raise NoPlanError(f"PyVRP found no feasible plan in {seconds:g} s")
            routes = []
            for route in best.routes():
                ways = [(clients if at.is_client() else depots)[at.idx].way for at in route]
                routes.append(Route(filter(None, ways), list(problem.types)[route.vehicle_type()]))
            return routes

    return PyVrp


def _depots(town: stormroute.Scenario, problem: GrittingProblem) -> list[_Stop]:
    """Each pair of a start and ends that some type has, and then the places to refill."""
    homes = dict.fromkeys(_home(problem, own) for own in problem.types.values())
    stay = max(own.refill.time if own.refill else 0 for own in town.fleet.by_type().values())
    return [*homes, *(_Stop(way, time=stay) for way in problem.refills)]


def _home(problem: GrittingProblem, own: TypeInfo) -> _Stop:
    alike = (t for t in problem.types.values() if (t.depot, t.ends) == (own.depot, own.ends))
    return _Stop(None, next(alike).id)


def _clients(town: stormroute.Scenario, problem: GrittingProblem) -> list[_Stop]:
    costs = {street.id: street.service_cost for street in town.streets}
    jobs = problem.jobs.values()
    return [_Stop(way, None, costs[job.street], job.time) for job in jobs for way in job.ways]


def _links(problem: GrittingProblem, stops: Sequence[_Stop]) -> np.ndarray:
    """The distances and the durations, each with the service at the link's end."""
    lowest = min(own.cost_factor for own in problem.types.values())
    first, links = next(iter(problem.types)), np.zeros((2, len(stops), len(stops)))
    for row, one in enumerate(stops):
        for column, other in enumerate(stops):
            if row != column and (one.way or other.way):
                own = problem.types[one.type or other.type or first]
                cost = problem.cost(one.way, other.way, own.id) + lowest * other.cost
                drive = problem.time(one.way, other.way, own.id)
                links[:, row, column] = cost / own.cost_factor, _TIME_SCALE * (drive + other.time)
    return np.ceil(links.round(_DIGITS)).clip(max=MAX_VALUE).astype(np.int64)


def _model(
    problem: GrittingProblem, depots: list[_Stop], clients: list[_Stop]
) -> pyvrp.ProblemData:
    distances, durations = _links(problem, depots + clients)
    timed = any(own.deadline is not None for own in problem.types.values())
    jobs = [(group, job) for group, job in enumerate(problem.jobs.values()) for _ in job.ways]
    groups: list[list[int]] = [[] for _ in problem.jobs]
    for client, (group, _) in enumerate(jobs):
        groups[group].append(client)

    def trucks(own: TypeInfo) -> pyvrp.VehicleType:
        home = depots.index(_home(problem, own))
        return pyvrp.VehicleType(
            own.spare,
            capacity=[int(own.capacity * _COST_SCALE)],
            start_depot=home,
            end_depot=home,
            fixed_cost=round(own.fixed_cost * _COST_SCALE),
            tw_late=int(own.deadline * _TIME_SCALE) if own.deadline else np.iinfo(np.int64).max,
            unit_distance_cost=round(own.cost_factor * _COST_SCALE),
            reload_depots=[at for at, stop in enumerate(depots) if stop.way in own.refills],
        )

    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in distances],
        clients=[
            pyvrp.Client(at, [int(np.ceil(job.demand * _COST_SCALE))], required=False, group=group)
            for at, (group, job) in enumerate(jobs, len(depots))
        ],
        depots=[pyvrp.Depot(at) for at in range(len(depots))],
        vehicle_types=[trucks(own) for own in problem.types.values()],
        distance_matrices=[distances],
        duration_matrices=[durations if timed else np.zeros_like(durations)],
        groups=[pyvrp.ClientGroup(group) for group in groups],
    )
