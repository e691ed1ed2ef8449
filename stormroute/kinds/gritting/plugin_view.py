"""A plug-in orders the streets. The paths, the times and the checks are ours."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from decision_center.operation import announce_compiling
from solver.budget import HEURISTICS, Budget, Stopwatch
from solver.gritting.encode.encoding import Encoded
from solver.gritting.router import Router, method_called
from solver.gritting.situation import Situation, Solution, Window
from solver.gritting.timing.evaluate import price
from solver.jit.compiling import announcing
from solver.model import ROUNDING, Fleet, Pass, Street, Timing, Turn
from stormroute.kinds.plugin_calls import (
    BadPlanError,
    NoPlanError,
    Problem,
    as_routes,
    ask,
    calling_plug_in,
)

_STARTS = ("savings", "insertion")  # The constructions from which vnd starts.


class Job(NamedTuple):
    """A street that is left to serve."""

    ways: tuple[Pass, ...]
    """The directions in which it can be served."""
    demand: float
    time: float
    window: Window | None
    """When a service should start, as now forecast. For a curve, its lowest point."""
    early: float
    late: float


class Vehicle(NamedTuple):
    """One that has a route, at the end of its frozen legs."""

    number: int
    underway: bool
    ready: float
    load: float
    """The demand that it has served since it last loaded."""
    planned: tuple[Pass, ...]


Place = Pass | Vehicle | None


class GrittingProblem(Problem):
    """Good until `plan` returns."""

    def __init__(self, encoded: Encoded, fleet: Fleet, budget: Budget) -> None:
        super().__init__(budget)
        self._encoded, self._workspace, self._fleet = encoded, encoded.workspace(), fleet
        self._tasks, self._depot = encoded.problem.tasks, len(encoded.ways)
        self._rows, self._columns = self._tasks["row"].tolist(), self._tasks["column"].tolist()
        self._far = float(encoded.problem.rules[0]["unreachable"])
        allowed = [task for task in range(self._depot) if self._tasks["allowed"][task]]
        refills = range(encoded.first_refill, len(self._tasks), 2)
        self._numbers = {encoded.way(task): task for task in (*allowed, *refills)}
        self.jobs = {
            encoded.ways[task].street: self._job(task) for task in range(0, self._depot, 2)
        }
        self.vehicles = tuple(map(self._vehicle, range(len(encoded.current))))
        self.spare = encoded.shape.slots - len(encoded.current)
        """How many routes may follow those of `vehicles`."""
        self.refills = tuple(map(encoded.way, refills))
        self.earliest = float(self._tasks["opens"][self._depot])
        self.capacity, self.deadline = fleet.capacity, fleet.deadline
        self.fixed_cost, self.waiting = fleet.fixed_cost, fleet.waiting

    def cost(self, before: Place, after: Pass | None) -> float:
        """Of the cheapest path from the end of one to the start of the other. None is the depot."""
        return self._link(self._encoded.problem.cost, before, after)

    def time(self, before: Place, after: Pass | None) -> float:
        """Of the same path."""
        return self._link(self._encoded.problem.time, before, after)

    def price(self, number: int, route: Iterable[Pass]) -> float:
        """What route `number` of a plan costs at its best times: infinity if it breaks a rule.

        The streets' own service costs are left out, since they are the same in every plan.
        """
        if number < 0:
            raise BadPlanError(f"a route's number is {number}, but they count from 0")
        (tasks,) = self._numbered([route], number)
        value, lawful = price(
            self._encoded.problem, self._workspace, self._encoded.whole(number, tasks)
        )
        return value if lawful else math.inf

    def solve(self, method: str, start: Iterable[Iterable[Pass]] | None = None) -> list[list[Pass]]:
        """A built-in method's plan, from `start` or else the current plan, which may be partial."""
        if method not in (known := (*HEURISTICS, *_STARTS)):
            raise ValueError(f"method is {method!r}, but must be one of: {', '.join(known)}")
        current = self._encoded.current if start is None else self._plan(as_routes(start))
        encoded = replace(self._encoded, current=current)
        # Its steps are counted afterwards, so a plan that takes too long ends in overtime.
        watch = Stopwatch(replace(self._budget, steps=None))
        if method in _STARTS:
            from solver.gritting.vnd.method import vnd

            answer = vnd(encoded, watch, [method])
        else:
            answer = method_called(method)(encoded, watch)
        self.steps += answer.steps
        routes = [list(map(encoded.way, route)) for route in answer.routes or ()]
        if answer.routes is None or math.inf in map(self.price, range(len(routes)), routes):
            raise NoPlanError(f"{method} could not keep to the fleet's limits")
        return routes

    def _job(self, first: int) -> Job:
        task = self._tasks[first]
        ways = dict.fromkeys(w for w in self._encoded.ways[first : first + 2] if w in self._numbers)
        early, late = float(task["early"]), float(task["late"])
        timed = early or late or task["curve_to"]
        window = (float(task["opens"]), float(task["closes"])) if timed else None
        return Job(tuple(ways), float(task["demand"]), float(task["duration"]), window, early, late)

    def _vehicle(self, number: int) -> Vehicle:
        encoded, task = self._encoded, self._tasks[self._start(number)]
        planned = tuple(map(encoded.way, encoded.current[number]))
        underway = number < encoded.shape.underway
        return Vehicle(number, underway, float(task["opens"]), float(task["demand"]), planned)

    def _start(self, number: int) -> int:
        return int(self._encoded.whole(number, ())[0])

    def _link(self, matrix: Any, before: Place, after: Pass | None) -> float:
        tail, head = (
            self._start(end.number) if isinstance(end, Vehicle) else self._task(end)
            for end in (before, after)
        )
        value = float(matrix[self._rows[tail], self._columns[head]])
        return value if value < self._far else math.inf

    def _task(self, way: Pass | None) -> int:
        return self._depot if way is None else self._number(way, "a path")

    def _number(self, way: Any, where: str) -> int:
        try:
            return self._numbers[way]
        except (KeyError, TypeError):
            if isinstance(way, Pass):
                why = "which is neither one of a job's ways nor a refill"
                raise BadPlanError(f"{where} has {way!r:.80}, {why}") from None
            raise BadPlanError(
                f"{where} has the {type(way).__name__} {way!r:.30} in place of a Pass. A route is "
                "a list of them, each from a job's ways, and a plan is a list of routes"
            ) from None

    def _numbered(self, routes: Iterable[Iterable[Any]], first: int = 0) -> list[list[int]]:
        """Routes as tasks, with room made for them: the kernels do not check their bounds."""
        tasks = [
            [self._number(way, f"route {number}") for way in route]
            for number, route in enumerate(routes, first)
        ]
        encoded = self._encoded
        served = [street for route in tasks for street in encoded.served(route)]
        if len(set(served)) < len(served):
            twice = encoded.ways[2 * Counter(served).most_common(1)[0][0]].street
            raise BadPlanError(f'street "{twice}" is served more than once')
        if (width := max(map(len, tasks), default=0) + 2) > encoded.shape.width:
            self._encoded = replace(encoded, shape=encoded.shape._replace(width=2 * width))
            self._workspace = self._encoded.workspace()
        return tasks

    def _plan(self, routes: Sequence[Sequence[Any]]) -> list[list[int]]:
        """With a route for each vehicle, and no empty one after those."""
        tasks, known = self._numbered(routes), len(self._encoded.current)
        tasks += [[] for _ in range(known - len(tasks))]
        tasks[known:] = filter(None, tasks[known:])
        if len(tasks) > (most := self._encoded.shape.slots):
            raise BadPlanError(f"it has {len(tasks)} routes, but there are vehicles for {most}")
        return tasks

    def _checked(self, routes: Sequence[Sequence[Any]]) -> list[list[int]]:
        tasks = self._plan(routes)
        if missing := self._encoded.missing(tasks):
            more = f" and {len(missing) - 1} more" if missing[1:] else ""
            street = self._encoded.ways[2 * missing[0]].street
            raise BadPlanError(f'it leaves out street "{street}"{more}')
        for number, route in enumerate([*routes, *[()] * (len(tasks) - len(routes))]):
            if self.price(number, route) == math.inf:
                raise BadPlanError(f"route {number} {self._broken_rule(number, route)}")
        return tasks

    def _broken_rule(self, number: int, route: Sequence[Pass]) -> str:
        loads = [served := float(self._tasks["demand"][self._start(number)])]
        for task in map(self._numbers.__getitem__, route):
            if task < self._depot:
                loads[-1] += float(self._tasks["demand"][task])
            else:
                loads.append(0.0)
        if max(loads) > self.capacity + ROUNDING:
            needs = f"needs {max(loads):g} on one trip, but a vehicle holds {self.capacity:g}"
            if served and max(loads) == loads[0]:
                return f"{needs}. That includes vehicles[{number}].load, which is {served:g}"
            return needs
        start = self._vehicle(number) if number < len(self._encoded.current) else None
        stops: list[Any] = [start, *route, None]
        for before, after in pairwise(stops):
            if self.cost(before, after) == math.inf:
                return f"has no road to {after or 'the depot'} from the stop before"
        return f"cannot be home by the deadline, {self.deadline}"


class CheckedGritting:
    def __init__(
        self,
        plug_in: Any,
        who: str,
        streets: Sequence[Street],
        fleet: Fleet,
        timing: Timing,
        forbidden_turns: Sequence[Turn] = (),
    ) -> None:
        self._plug_in, self._who, self._fleet = plug_in, who, fleet
        self._router = Router(streets, fleet, timing, forbidden_turns)

    def plan(self, situation: Situation, budget: Budget) -> Solution:
        with announcing(announce_compiling):
            problem = GrittingProblem(self._router.encode(situation), self._fleet, budget)
            problem.price(0, ())  # Loading the kernel is not the plug-in's time.
            with calling_plug_in(self._who):
                routes, steps, seconds = ask(self._plug_in, problem) if problem.jobs else ([], 0, 0)
                tasks = problem._checked(routes)
        return Solution(self._router.drives(problem._encoded, tasks), steps, seconds, finished=True)
