"""The way in to the gritting methods."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from solver.budget import METHODS, Budget, CancelledError, Stopwatch
from solver.gritting.encode.encoder import Encoder
from solver.gritting.encode.encoding import Answer, Encoded
from solver.gritting.encode.hedging import thinned
from solver.gritting.encode.junctions import junctions_of
from solver.gritting.encode.plan import Routes
from solver.gritting.exact.scope import refusal
from solver.gritting.idle_refills import without_idle_refills
from solver.gritting.search.method import is_large, keeps_territories
from solver.gritting.situation import Situation, Solution
from solver.gritting.timetable import keeps_rules, timetable
from solver.gritting.town import Town
from solver.jit.sharing import warm_up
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
    VehicleType,
)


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
        town = Town(streets, fleet, timing, forbidden_turns, turn_costs, priorities)
        self._town, self._fleet, self._encoder = town, fleet, Encoder(town)
        self._large = {storm: is_large(town, storm) for storm in (False, True)}
        self._territorial = keeps_territories(fleet)

    def warm_up(self, method: str, storm: bool | None = None) -> None:
        """Compile a method's kernels, or load them from the cache, by solving a tiny problem.

        `storm` is whether the situations will give streets windows, if that is known.
        """
        storms = (False, True) if storm is None else (storm,)
        engines = {self._large[each] or self._territorial for each in storms}
        sizes = sorted(engines) if method == "search" else [False]
        warm_up(_solve_tiny, method, bool(self._fleet.types[1:]), sizes)

    def encode(
        self,
        situation: Situation,
        check_cancel: Callable[[], None] = lambda: None,
        *,
        tables: bool = True,
    ) -> Encoded:
        """The situation as arrays, good until the next call, with or without tables of links."""
        if tables:
            self._encoder.fill_tables(check_cancel)
        return self._encoder.encode(situation, tables=tables, landmarks=self._is_large(situation))

    def _encode_for(self, method: str, situation: Situation, watch: Stopwatch) -> Encoded:
        if method == "search" and self._territorial:
            encoded = self._encoder.encode(situation, tables=False, landmarks=True)
            junctions = junctions_of(encoded.network, encoded.ways[::2], self._fleet.territory_cost)
            return replace(encoded, junctions=junctions)
        tables = method != "search" or not self._is_large(situation)
        return self.encode(situation, watch.raise_if_cancelled, tables=tables)

    def _is_large(self, situation: Situation) -> bool:
        return self._large[any(situation.streets.values())]

    def plan(self, situation: Situation, method: str, budget: Budget) -> Solution:
        """The routes that a method finds. Raises `InfeasibleError` if it finishes with none."""
        if method == "exact" and (why := refusal(self._town)):
            raise ValueError(why)
        solve = method_called(method)
        watch = Stopwatch(budget)
        rough = situation if method == "exact" else thinned(situation)
        try:
            watch.raise_if_cancelled()
            encoded = self._encode_for(method, rough, watch)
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
        if rough is not situation:  # The times are the best for every member.
            encoded = self._encode_for(method, situation, Stopwatch(Budget()))
        routes = without_idle_refills(encoded, routes)
        drives, types = self.drives(encoded, routes), encoded.types_of(routes)
        bound, optimal = answer.lower_bound, answer.optimal
        return Solution(drives, steps, watch.seconds, finished, bound, optimal, types)

    def drives(self, encoded: Encoded, routes: Routes) -> list[list[Drive]]:
        return timetable(encoded, routes)

    def _no_plan(self, method: str, proved: bool) -> str:
        limits = []
        for name, fleet in self._fleet.by_type().items():
            own = [
                f"{key} {value:g}"
                for key in ("capacity", "vehicles", "deadline", "shift")
                if (value := getattr(fleet, key)) is not None
            ]
            if name:
                limits.append(f'the limits of type "{name}" ({", ".join(own)})')
            else:
                limits += [f"fleet.{limit}" for limit in own]
        verdict = "proved that no plan" if proved else "found no plan that"
        return f"{method} {verdict} keeps to {' and '.join(limits)}. Raise one of them."


def _solve_tiny(method: str, mixed: bool, sizes: Sequence[bool]) -> None:
    """With each of `sizes`: whether it counts as a large problem."""
    service = Service(demand=1)
    streets = [
        Street("ab", "a", "b", 1, service=service),
        Street("bc", "b", "c", 1, service=service),
        Street("ca", "c", "a", 1),
    ]
    types = (VehicleType("one"), VehicleType("other")) if mixed else ()
    for large in sizes:
        tiny = Router(streets, Fleet("a", 2, types=types), Timing())
        tiny._large[False], steps = large, 20_000 if large else None
        tiny.plan(Situation({"ab": None, "bc": None}), method, Budget(effort=1e-4, steps=steps))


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
