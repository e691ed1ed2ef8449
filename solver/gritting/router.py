"""The way in to the gritting methods."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from solver.budget import METHODS, Budget
from solver.gritting.encode.encoding import Answer, Posed, pose
from solver.gritting.encode.plan import Routes
from solver.gritting.encode.services import Services
from solver.gritting.exact.scope import refusal
from solver.gritting.situation import Situation, Solution
from solver.gritting.timetable import timetable
from solver.gritting.timing.evaluate import price
from solver.jit.stopwatch import CancelledError, Stopwatch
from solver.model import Drive, Fleet, InfeasibleError, Service, Street, Timing, Turn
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
    ) -> None:
        self._network = Network(streets, forbidden_turns, fleet.direct)
        self._fleet, self._timing = fleet, timing
        self._services: Services | None = None

    def warm_up(self, method: str) -> None:
        """Compile a method's kernels, or load them from the cache, by solving a tiny problem."""
        service = Service(demand=1)
        streets = [
            Street("ab", "a", "b", 1, service=service),
            Street("bc", "b", "c", 1, service=service),
            Street("ca", "c", "a", 1),
        ]
        tiny = Router(streets, Fleet("a", 2), Timing())
        tiny.plan(Situation({"ab": None, "bc": None}), method, Budget(effort=0.01))

    def pose(self, situation: Situation, go_on: Callable[[], None] = lambda: None) -> Posed:
        """The situation as arrays, good until the next call."""
        if self._services is None:
            refills = self._fleet.refill.nodes if self._fleet.refill else ()
            links = Links(self._network, [self._fleet.depot, *refills], go_on)
            self._services = Services(links, self._fleet, self._timing)
        return pose(self._services, self._fleet, situation)

    def plan(self, situation: Situation, method: str, budget: Budget) -> Solution:
        if method == "exact" and (why := refusal(self._fleet)):
            raise ValueError(why)
        solve = method_called(method)
        watch = Stopwatch(budget)
        try:
            posed = self.pose(situation, watch.go_on)
        except CancelledError:
            return Solution([], 0, watch.seconds, finished=False)
        answer = solve(posed, watch) if posed.streets else Answer([], 0, True)
        routes, steps, finished = answer[:3]
        lawful = routes is not None and _lawful(posed, routes)
        if finished and not lawful and method == "vnd" and posed.streets:
            # A descent cannot always pack a tight fleet, so the search looks for a way in.
            stuck = replace(posed, current=routes or ())
            routes, more, finished = method_called("search")(stuck, watch)[:3]
            steps, lawful = steps + more, routes is not None
        if routes is None or not lawful:
            if finished:
                raise InfeasibleError(self._no_plan(method, answer.optimal))
            return Solution([], steps, watch.seconds, finished)
        drives = self.drives(posed, routes)
        return Solution(drives, steps, watch.seconds, finished, answer.lower_bound, answer.optimal)

    def drives(self, posed: Posed, routes: Routes) -> list[list[Drive]]:
        network, desk, known = self._network, posed.desk(), len(posed.current)
        depot, home = network.leaving(self._fleet.depot), network.reaching(self._fleet.depot)
        drives = []
        for slot in range(max(known, len(routes))):
            route = routes[slot] if slot < len(routes) else []
            if route or slot < known:
                start = posed.starts[slot] if slot < len(posed.starts) else depot
                drives.append(timetable(network, posed, desk, slot, route, (start, home)))
        return drives

    def _no_plan(self, method: str, proved: bool) -> str:
        fleet = self._fleet
        limits = [f"fleet.capacity {fleet.capacity:g}"]
        if fleet.vehicles is not None:
            limits.append(f"fleet.vehicles {fleet.vehicles}")
        if fleet.deadline is not None:
            limits.append(f"fleet.deadline {fleet.deadline:g}")
        verdict = "proved that no plan" if proved else "found no plan that"
        return f"{method} {verdict} keeps to {' and '.join(limits)}. Raise one of them."


def _lawful(posed: Posed, routes: Routes) -> bool:
    desk = posed.desk()
    wholes = (posed.whole(slot, route) for slot, route in enumerate(routes))
    return all(price(posed.problem, desk, whole)[1] for whole in wholes)


def method_called(name: str) -> Callable[[Posed, Stopwatch], Answer]:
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
