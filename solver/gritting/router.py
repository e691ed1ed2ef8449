"""The way in to the gritting methods."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

from solver.budget import METHODS, Budget, CancelledError, Stopwatch
from solver.gritting.encode.encoding import Answer, Encoded, encode
from solver.gritting.encode.plan import Routes
from solver.gritting.encode.services import Services
from solver.gritting.exact.scope import refusal
from solver.gritting.search.method import is_large
from solver.gritting.situation import Situation, Solution
from solver.gritting.timetable import keeps_rules, timetable
from solver.model import (
    Drive,
    Fleet,
    InfeasibleError,
    Priority,
    Service,
    Street,
    Timing,
    Turn,
    TurnCost,
)
from solver.roads.landmarks import Landmarks
from solver.roads.links import Links
from solver.roads.network import Network


class Router:
    """Plans for one town and fleet, one plan at a time. Keep it: it holds the cheapest paths."""

    def __init__(
        self,
        streets: Sequence[Street],
        fleet: Fleet,
        timing: Timing,
        forbidden_turns: Sequence[Turn] = (),
        turn_costs: Sequence[TurnCost] = (),
        priorities: Sequence[Priority] = (),
    ) -> None:
        self._network = Network(streets, forbidden_turns, fleet.direct)
        self._fleet, self._timing = fleet, timing
        self._large = {storm: is_large(streets, fleet, storm) for storm in (False, True)}
        self._stops = [fleet.depot, *(fleet.refill.nodes if fleet.refill else ())]
        self._links: Links | None = None

    def warm_up(self, method: str) -> None:
        """Compile a method's kernels, or load them from the cache, by solving a tiny problem."""
        service = Service(demand=1)
        streets = [
            Street("ab", "a", "b", 1, service=service),
            Street("bc", "b", "c", 1, service=service),
            Street("ca", "c", "a", 1),
        ]
        for large in set(self._large.values()) if method == "search" else [False]:
            tiny = Router(streets, Fleet("a", 2), Timing())
            tiny._large[False] = large
            tiny.plan(Situation({"ab": None, "bc": None}), method, Budget(effort=0.01))

    def encode(
        self,
        situation: Situation,
        check_cancel: Callable[[], None] = lambda: None,
        *,
        tables: bool = True,
    ) -> Encoded:
        """The situation as arrays, good until the next call, with or without tables of links."""
        if tables and self._links is None:
            self._links = Links(self._network, self._stops, check_cancel)
        links = self._links if tables else None
        landmarks = self._landmarks if self._is_large(situation) else None
        return encode(self._services, self._fleet, situation, links, landmarks)

    def _is_large(self, situation: Situation) -> bool:
        return self._large[any(situation.streets.values())]

    @cached_property
    def _services(self) -> Services:
        return Services(self._network, self._fleet, self._timing)

    @cached_property
    def _landmarks(self) -> Landmarks:
        return Landmarks(self._network, self._stops)

    def plan(self, situation: Situation, method: str, budget: Budget) -> Solution:
        """The routes that a method finds. Raises `InfeasibleError` if it finishes with none."""
        if method == "exact" and (why := refusal(self._fleet)):
            raise ValueError(why)
        solve = method_called(method)
        watch = Stopwatch(budget)
        try:
            watch.raise_if_cancelled()
            tables = method != "search" or not self._is_large(situation)
            encoded = self.encode(situation, watch.raise_if_cancelled, tables=tables)
        except CancelledError:
            return Solution([], 0, watch.seconds, finished=False)
        answer = solve(encoded, watch) if encoded.streets else Answer([], 0, True)
        routes, steps, finished = answer[:3]
        feasible = routes is not None and keeps_rules(encoded, routes)
        if finished and not feasible and method == "vnd" and encoded.streets:
            # A descent cannot always pack a tight fleet, so the search looks for a way in.
            stuck = replace(encoded, current=routes or [()] * len(encoded.current))
            routes, more, finished = method_called("search")(stuck, watch)[:3]
            steps, feasible = steps + more, routes is not None and keeps_rules(encoded, routes)
        if routes is None or not feasible:
            if finished:
                raise InfeasibleError(self._no_plan(method, answer.optimal))
            return Solution([], steps, watch.seconds, finished)
        drives = self.drives(encoded, routes)
        return Solution(drives, steps, watch.seconds, finished, answer.lower_bound, answer.optimal)

    def drives(self, encoded: Encoded, routes: Routes) -> list[list[Drive]]:
        return timetable(self._network, encoded, routes)

    def _no_plan(self, method: str, proved: bool) -> str:
        fleet = self._fleet
        limits = [f"fleet.capacity {fleet.capacity:g}"]
        if fleet.vehicles is not None:
            limits.append(f"fleet.vehicles {fleet.vehicles}")
        if fleet.deadline is not None:
            limits.append(f"fleet.deadline {fleet.deadline:g}")
        verdict = "proved that no plan" if proved else "found no plan that"
        return f"{method} {verdict} keeps to {' and '.join(limits)}. Raise one of them."


def method_called(name: str) -> Callable[[Encoded, Stopwatch], Answer]:
    """Imported on demand, so that a run loads only the kernels that it uses."""
    if name == "vnd":
        from solver.gritting.vnd.method import vnd

        return vnd
    if name == "search":
        from solver.gritting.search.method import search

        return search
    if name == "exact":
        from solver.gritting.exact.method import exact

        return exact
    raise ValueError(f"there is no method {name!r}. Choose from {', '.join(METHODS)}.")
