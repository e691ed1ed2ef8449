"""What is given up, and in which order, when no plan keeps to every rule.

First the deadline, then as few streets as the salt demands.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from msgspec import structs

from solver.budget import Budget, Stopwatch
from solver.gritting.recovery.closure_transform import ClosureTransform
from solver.gritting.recovery.rationing import Shares, ration
from solver.gritting.recovery.reach import ManualRoute
from solver.gritting.situation import Situation, Solution, Underway
from solver.gritting.town import Town
from solver.model import ROUNDING, InfeasibleError, Pass
from solver.roads.graph import stop_at

Plan = Callable[[Situation, Budget], Solution]

_GRACE = 1.25
"""A deadline that cannot be kept is stretched by this factor before it is dropped."""


class Planners:
    """Keeps the last planner that was built, since it holds a town's cheapest paths."""

    def __init__(self, build: Callable[[Town], Plan]) -> None:
        self._build = build
        self._kept: tuple[Town, Plan] | None = None

    def of(self, town: Town) -> Plan:
        if self._kept is None or self._kept[0] != town:
            self._kept = None  # Its matrices are freed before the next are made.
            self._kept = (town, self._build(town))
        return self._kept[1]


class Relaxations:
    """Asks a planner for a plan, and relaxes the rules until it gets one."""

    def __init__(
        self, planners: Planners, transform: ClosureTransform, last_home: float, budget: Budget
    ) -> None:
        self._planners, self._transform, self._budget = planners, transform, budget
        self._town, self._reach = transform.town(), transform.reach
        self._watch = Stopwatch(budget)
        self._deadlines: list[float | None] = [None]
        if (deadline := self._town.fleet.deadline) is not None:
            deadline = last_home if last_home > deadline + ROUNDING else deadline
            self._deadlines = [deadline, deadline * _GRACE, None]

    def plan(self, situation: Situation) -> Solution:
        """Its routes may leave streets out, and take no account of barriers."""
        streets = self._reach.roads.streets
        services = {name: streets[name].service for name in situation.streets}
        demands = {name: service.demand for name, service in services.items() if service}
        rooms, unlimited = self._rooms(situation), situation.spare is None
        enough = unlimited or self._reach.refills or sum(demands.values()) <= sum(rooms) + ROUNDING
        if (
            demands
            and rooms
            and enough
            and (found := self._ask(situation, *self._others(situation)))
        ):
            return found
        current = [[way.street for way in ways] for ways in _current(situation)]
        shares = ration(demands, rooms, current)
        if any(shares) and (found := self._ask(self._dealt(situation, shares))):
            return found
        return self._by_hand(situation, shares)

    def _rooms(self, situation: Situation) -> list[float]:
        """The salt that each vehicle has, or can leave the depot with."""
        capacity = self._town.fleet.capacity
        spare = min(
            len(situation.streets), math.inf if situation.spare is None else situation.spare
        )
        fresh = [capacity] * (len(situation.parked) + int(spare))
        return [capacity - vehicle.load for vehicle in situation.underway] + fresh

    def _others(self, situation: Situation) -> Iterator[Situation]:
        """With refills a plan exists, even where the current one cannot be mended."""
        if self._reach.refills:
            underway = [vehicle._replace(services=()) for vehicle in situation.underway]
            yield replace(situation, underway=underway, parked=[()] * len(situation.parked))

    def _dealt(self, situation: Situation, shares: Shares) -> Situation:
        """A situation whose current plan serves the shares, and so keeps to the capacity."""
        known = {way.street: way for ways in _current(situation) for way in ways}
        ways = self._reach.roads.ways
        routes = [[known.get(name) or ways(name)[0] for name in share] for share in shares]
        out, held = len(situation.underway), len(situation.underway) + len(situation.parked)
        called = list(filter(None, routes[held:]))
        return Situation(
            {name: situation.streets[name] for share in shares for name in share},
            situation.earliest,
            [v._replace(services=r) for v, r in zip(situation.underway, routes, strict=False)],
            routes[out:held] + called,
            None if situation.spare is None else situation.spare - len(called),
        )

    def _ask(self, situation: Situation, *others: Situation) -> Solution | None:
        tries = [(situation, deadline) for deadline in self._deadlines]
        for each, deadline in (*tries, *((other, None) for other in others)):
            fleet = structs.replace(self._town.fleet, deadline=deadline)
            plan = self._planners.of(self._town._replace(fleet=fleet))
            budget = self._budget_left()
            with suppress(InfeasibleError):
                if not _in_vain(answer := plan(self._transformed(each), budget), budget):
                    return answer
        return None

    def _transformed(self, situation: Situation) -> Situation:
        transform = self._transform
        return replace(
            situation,
            streets={name: transform.window(name) for name in situation.streets},
            underway=list(map(transform.vehicle, situation.underway)),
            parked=list(map(transform.services, situation.parked)),
        )

    def _budget_left(self) -> Budget:
        """With a time limit, a try that fails has used it all, so the next gets some anyway."""
        if (seconds := self._budget.seconds) is None:
            return self._budget
        return replace(self._budget, seconds=max(self._watch.seconds_left, seconds / 4))

    def _by_hand(self, situation: Situation, shares: Shares) -> Solution:
        """When there is nothing left to serve, or forbidden turns defeat the planner."""
        fresh = Underway(stop_at(self._town.fleet.depot), situation.earliest, 0.0, ())
        routes = []
        for slot, share in enumerate(shares):
            vehicle = situation.underway[slot] if slot < len(situation.underway) else fresh
            manual = ManualRoute(self._reach, vehicle, situation.earliest)
            manual.serve(share)
            manual.go_home()
            routes.append(manual.drives)
        return Solution(routes, steps=1, seconds=0.0, finished=True)


def _in_vain(answer: Solution, budget: Budget) -> bool:
    """Whether a time limit, which no wider window will follow, ran out before there was a plan."""
    cancelled = budget.cancel is not None and budget.cancel.is_set()
    return budget.effort == math.inf and not (answer.finished or answer.routes or cancelled)


def _current(situation: Situation) -> list[Sequence[Pass]]:
    return [*(vehicle.services for vehicle in situation.underway), *situation.parked]
