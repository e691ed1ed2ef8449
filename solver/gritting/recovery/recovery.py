"""A plan for whatever can still be done, once something has gone wrong."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, NamedTuple

from solver.budget import Budget, Stopwatch
from solver.gritting.recovery.barriers import Driver
from solver.gritting.recovery.closure_transform import ClosureTransform
from solver.gritting.recovery.reach import ManualRoute, Reach
from solver.gritting.recovery.relaxations import Planners, Relaxations
from solver.gritting.situation import Situation, Solution, Underway
from solver.gritting.timing_cost import timing_cost
from solver.gritting.town import Town
from solver.model import Drive, Service
from solver.roads.graph import Place, RoadGraph

Cause = Literal["closed", "cut_off", "no_vehicle", "no_salt"]


class Closed(NamedTuple):
    street: str
    since: float
    until: float


@dataclass(frozen=True)
class Trouble:
    """The incidents so far, of which a planner is not told."""

    closures: Sequence[Closed] = ()
    """Those that have begun."""
    last_home: float = 0.0
    """When the current plan ends. If that is past the deadline, it has been conceded."""
    reserves: Collection[int] = ()
    """The vehicles under way, by position, that are sent out only if no other can be."""


class Recovery:
    """Plans after incidents. It depends on its arguments alone, so a replay may skip plans."""

    def __init__(
        self, town: Town, build: Callable[[Town], Callable[[Situation, Budget], Solution]]
    ) -> None:
        self._town = town
        self._streets = {street.id: street for street in town.streets}
        self._planners = Planners(build)

    def plan(
        self, situation: Situation, trouble: Trouble, budget: Budget
    ) -> tuple[Solution, dict[str, Cause]]:
        """The routes, and why each street that they leave out cannot be served."""
        watch = Stopwatch(budget)
        in_force = sorted(trouble.closures, key=lambda closed: closed.until)
        closures = {each.street: each for each in in_force if each.until > situation.earliest}
        opening = {name: closed.until for name, closed in closures.items()}
        reach = Reach(RoadGraph(self._town.streets, self._town.turns, opening), self._town.fleet)
        manuals = _beyond_the_depot(reach, situation)
        able = [slot for slot, manual in enumerate(manuals) if not manual.stranded]
        regular = [slot for slot in able if slot not in trouble.reserves]
        if regular or situation.parked or situation.spare != 0:
            able = regular

        windows = {name: w for name, w in situation.streets.items() if name in reach.streets}
        waits = {n: (c.until - c.since) / 2 for n, c in closures.items() if c.until < math.inf}
        transform = ClosureTransform(self._town, reach, waits, windows)
        asked = replace(situation, streets=windows, underway=[manuals[s].vehicle for s in able])
        answer = Relaxations(self._planners, transform, trouble.last_home, budget).plan(asked)
        if not (answer.finished or answer.routes):
            return replace(answer, seconds=watch.seconds), {}

        planned = self._past_barriers(reach, asked, answer.routes) if waits else answer.routes
        routes = [manual.drives for manual in manuals] + list(map(list, planned[len(able) :]))
        for slot, route in zip(able, planned, strict=False):
            routes[slot] += route
        served = {drive.street for route in routes for drive in route if drive.served}
        anyone = bool(able or situation.parked or situation.spare != 0)
        left = {n: _cause(n, reach, anyone) for n in situation.streets if n not in served}
        return Solution(routes, answer.steps, watch.seconds, answer.finished), left

    def _past_barriers(
        self, reach: Reach, asked: Situation, routes: Sequence[Sequence[Drive]]
    ) -> list[list[Drive]]:
        fleet = self._town.fleet
        price = partial(self._timing_cost, asked.streets)
        driver = Driver(reach.roads, price, fleet.depot, fleet.deadline)
        starts = [(reach.roads.after(vehicle.last), vehicle.ready) for vehicle in asked.underway]
        starts += [(Place(fleet.depot), asked.earliest)] * (len(routes) - len(starts))
        return [driver.follow(route, *start) for route, start in zip(routes, starts, strict=True)]

    def _timing_cost(
        self, windows: Mapping[str, tuple[float, float] | None], name: str, start: float
    ) -> float:
        service = self._streets[name].service or Service()
        return timing_cost(service, windows[name], self._town.timing, start)


def _beyond_the_depot(reach: Reach, situation: Situation) -> list[ManualRoute]:
    """Vehicles that are behind a closure first serve what no other can reach."""
    beyond = [name for name in situation.streets if name not in reach.streets]
    manuals = [ManualRoute(reach, vehicle, situation.earliest) for vehicle in situation.underway]
    for manual in manuals:
        manual.turn_round()
    for choose in (_own, lambda _, streets: streets):
        for manual in manuals:
            manual.serve(choose(manual.vehicle, beyond))
            served = {drive.street for drive in manual.drives if drive.served}
            beyond = [name for name in beyond if name not in served]
    return manuals


def _own(vehicle: Underway, streets: list[str]) -> list[str]:
    among = set(streets)
    return [way.street for way in vehicle.services if way.street in among]


def _cause(name: str, reach: Reach, anyone: bool) -> Cause:
    if not reach.roads.ways(name):
        return "closed"
    if name not in reach.streets:
        return "cut_off"
    return "no_salt" if anyone else "no_vehicle"
