"""Gritting without a storm for PyVRP: a street is a group of clients, one for each direction.

Exactly one of a group is visited. PyVRP counts in whole numbers, so a problem with fractions is
scaled up. Demands are rounded up and the capacity down, so that no plan of its is overloaded.
"""

import math
import time
from itertools import groupby

import numpy as np
import pyvrp
from pyvrp.constants import MAX_VALUE

from benchmarks.peers.stops import Stops
from stormroute.plugins import GrittingProblem, NoPlanError, Pass

_SCALE = 100  # Of costs and loads alike, which keeps PyVRP's penalty for overloading in proportion.
_DIGITS = 9  # Beyond these, a scaled demand has only the noise of binary fractions.


class PyVrp:
    """A plug-in for `solve`. Without a time limit it takes a second for each unit of effort."""

    def plan(self, problem: GrittingProblem) -> list[list[Pass]]:
        stops, seconds = Stops(problem), problem.seconds or problem.effort
        data = _model(stops, problem)
        end = time.process_time() + seconds
        best = pyvrp.solve(
            data, lambda _: time.process_time() >= end, problem.seed, collect_stats=False
        ).best
        if not best.is_feasible():
            raise NoPlanError(f"PyVRP found no feasible plan in {seconds:g} s")
        return [
            stops.route(visit.idx + 1 for visit in route if visit.is_client())
            for route in best.routes()
        ]


def _model(stops: Stops, problem: GrittingProblem) -> pyvrp.ProblemData:
    streets = [way.street for way in stops.ways]
    edges = [list(both) for _, both in groupby(range(len(streets)), streets.__getitem__)]
    costs, loads = stops.costs(), np.array([job.demand for job in stops.jobs])
    numbers = (costs, loads, problem.capacity, problem.fixed_cost)
    scale = 1 if all(np.array_equal(each, np.round(each)) for each in numbers) else _SCALE
    demands = [math.ceil(round(load * scale, _DIGITS)) for load in loads.tolist()]
    # A way between two streets that does not exist has an infinite cost.
    distances = (costs * scale).round().clip(max=MAX_VALUE).astype(np.int64)
    trucks = pyvrp.VehicleType(
        min(len(edges), problem.spare),
        capacity=[math.floor(problem.capacity * scale)],
        fixed_cost=round(problem.fixed_cost * scale),
    )
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in distances],
        clients=[
            pyvrp.Client(client + 1, delivery=[demands[client]], required=False, group=group)
            for group, edge in enumerate(edges)
            for client in edge
        ],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[trucks],
        distance_matrices=[distances],
        duration_matrices=[np.zeros_like(distances)],
        groups=[pyvrp.ClientGroup(edge) for edge in edges],
    )
