"""A plug-in orders the streets. The paths, the times and the checks are ours."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from decision_center.operation import announce_compiling
from solver.budget import HEURISTICS, Budget, Stopwatch
from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.hedging import thinned
from solver.gritting.router import Router, method_called
from solver.gritting.situation import Situation, Solution
from solver.gritting.timetable import keeps_rules
from solver.gritting.town import Town
from solver.jit.compiling import announcing
from solver.model import Fleet, Pass, Priority, Street, Timing, Turn, TurnCost
from stormroute.kinds.gritting.plugin_catalogue import Catalogue
from stormroute.kinds.gritting.plugin_routes import Numbered, RouteChecker
from stormroute.kinds.gritting.plugin_terms import Job, Route, Vehicle
from stormroute.kinds.plugin_calls import (
    BadPlanError,
    NoPlanError,
    Problem,
    as_routes,
    ask,
    calling_plug_in,
)

_STARTS = ("savings", "insertion")  # The constructions from which vnd starts.

Place = Pass | Vehicle | None


class GrittingProblem(Problem):
    """Good until `plan` returns.

    With several types of vehicle, `capacity`, `deadline`, `fixed_cost` and `waiting` are the
    first's: read them from `types`.
    """

    def __init__(
        self,
        encode: Callable[[Situation], Encoded],
        situation: Situation,
        town: Town,
        budget: Budget,
    ) -> None:
        super().__init__(budget)
        self._encode, self._situation, encoded = encode, situation, encode(situation)
        self._catalogue = catalogue = Catalogue(encoded, town, situation)
        self._checker, self._depot = RouteChecker(encoded, catalogue), len(encoded.ways)
        self._rows = [view.problem.tasks["row"].tolist() for view in encoded.views]
        self._columns = [view.problem.tasks["column"].tolist() for view in encoded.views]
        self._cost, self._time = encoded.problem.cost, encoded.problem.time
        self._far = float(encoded.problem.rules[0]["unreachable"])
        self.jobs, self.types = dict(catalogue.jobs), dict(catalogue.types)
        self.vehicles = catalogue.vehicles
        self.spare = sum(each.spare for each in self.types.values())
        """How many routes may follow those of `vehicles`."""
        self.refills = catalogue.refills
        self.earliest = min(each.earliest for each in self.types.values())
        first = next(iter(self.types.values()))
        self.capacity, self.deadline = first.capacity, first.deadline
        self.fixed_cost, self.waiting = first.fixed_cost, first.waiting

    def job(self, way: Pass) -> Job | None:
        """The job that has this among its ways, or None for a refill."""
        task, catalogue = self._checker.task(way, "a call of job"), self._catalogue
        return catalogue.jobs[catalogue.ids[task >> 1]] if task < self._depot else None

    def cost(self, before: Place, after: Pass | None, type: str | None = None) -> float:
        """Of the cheapest path from the end of one to the start of the other.

        None is the depot as `before`, and home as `after`. It includes turns and the switch, and
        what serving `after` costs this type beyond the fleet's cheapest.
        """
        return self._link(self._cost, before, after, type)

    def time(self, before: Place, after: Pass | None, type: str | None = None) -> float:
        """Of the same path."""
        return self._link(self._time, before, after, type)

    def price(self, number: int, route: Iterable[Pass], type: str | None = None) -> float:
        """What route `number` of a plan costs at its best times: infinity if it breaks a rule.

        What serving the streets would cost the cheapest type is left out, since it is the same in
        every plan. By default, `type` is the vehicle's or the `Route`'s.
        """
        if number < 0:
            raise BadPlanError(f"a route's number is {number}, but they count from 0")
        checker, named = self._checker, getattr(route, "type", None) if type is None else type
        (tasks,) = checker.numbered([list(route)], number)
        if not tasks and number >= len(self._catalogue.vehicles):
            named = self._checker.encoded.type_ids[0]  # To stay at home is free for every type.
        return checker.price(
            Numbered(number, checker.kind(named, number, f"route {number}"), tasks)
        )

    def solve(self, method: str, start: Iterable[Iterable[Pass]] | None = None) -> list[Route]:
        """A built-in method's plan, from `start` or else the current plan, which may be partial."""
        if method not in (known := (*HEURISTICS, *_STARTS)):
            raise ValueError(f"method is {method!r}, but must be one of: {', '.join(known)}")
        checker = self._checker
        current = checker.encoded.current if start is None else self._start(as_routes(start))
        encoded = replace(checker.encoded, current=current)
        if (rough := self._rough) is not None:
            views = zip(encoded.by_type, rough.by_type, strict=True)
            by_type = [replace(view, problem=thin.problem) for view, thin in views]
            encoded = replace(encoded, problem=rough.problem, by_type=by_type)
        # Its steps are counted afterwards, so a plan that takes too long ends in overtime.
        watch = Stopwatch(replace(self._budget, steps=None))
        if method in _STARTS:
            from solver.gritting.vnd.method import vnd

            answer = vnd(encoded, watch, [method])
        else:
            answer = method_called(method)(encoded, watch)
        self.steps += answer.steps
        if answer.routes is None or not keeps_rules(encoded, answer.routes):
            raise NoPlanError(f"{method} could not keep to the fleet's limits")
        slots = (
            checker.encoded.driven(answer.routes) if encoded.by_type else enumerate(answer.routes)
        )
        return [
            Route(map(self._catalogue.way, route), encoded.type_ids[encoded.kinds[slot]])
            for slot, route in slots
        ]

    @cached_property
    def _rough(self) -> Encoded | None:
        """The same tasks with fewer outcomes, as a built-in method sees them, if there are many."""
        situation = thinned(self._situation)
        return None if situation is self._situation else self._encode(situation)

    def _start(self, routes: Sequence[Sequence[Any]]) -> list[list[int]]:
        """By slot, without what is not open to a route's type, which the method then puts back."""
        plan, allowed = self._checker.plan(routes), self._catalogue.allowed
        return self._checker.by_slot(
            [each._replace(tasks=[t for t in each.tasks if allowed[each.kind][t]]) for each in plan]
        )

    def _link(self, matrix: Any, before: Place, after: Pass | None, named: str | None) -> float:
        checker, depot = self._checker, self._depot
        tail, head = (
            int(checker.encoded.whole(end.number, ())[0])
            if isinstance(end, Vehicle)
            else (depot if end is None else checker.task(end, "a path"))
            for end in (before, after)
        )
        kind = checker.kind(named, before.number if isinstance(before, Vehicle) else None, "a path")
        value = float(matrix[self._rows[kind][tail], self._columns[kind][head]])
        return value if value < self._far else math.inf


class CheckedGritting:
    def __init__(
        self,
        plug_in: Any,
        who: str,
        streets: Sequence[Street],
        fleet: Fleet,
        timing: Timing,
        forbidden_turns: Sequence[Turn] = (),
        turn_costs: Sequence[TurnCost] = (),
        priorities: Sequence[Priority] = (),
    ) -> None:
        self._plug_in, self._who = plug_in, who
        self._town = Town(streets, fleet, timing, forbidden_turns, turn_costs, priorities)
        self._router = Router(*self._town)

    def plan(self, situation: Situation, budget: Budget) -> Solution:
        with announcing(announce_compiling):
            problem = GrittingProblem(self._router.encode, situation, self._town, budget)
            problem.price(0, ())  # Loading the kernel is not the plug-in's time.
            with calling_plug_in(self._who):
                routes, steps, seconds = ask(self._plug_in, problem) if problem.jobs else ([], 0, 0)
                tasks = problem._checker.checked(routes)
        encoded = problem._checker.encoded
        drives, types = self._router.drives(encoded, tasks), encoded.types_of(tasks)
        return Solution(drives, steps, seconds, finished=True, types=types)
