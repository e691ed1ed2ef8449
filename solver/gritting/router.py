"""The way in to the gritting methods, and the way back from their tasks to timed drives."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from solver.budget import METHODS, Budget, CancelledError, Stopwatch
from solver.gritting.encode.encoding import Answer, Encoded, encode
from solver.gritting.encode.plan import Routes
from solver.gritting.encode.problem import Workspace
from solver.gritting.encode.services import Services
from solver.gritting.exact.scope import refusal
from solver.gritting.situation import Situation, Solution
from solver.gritting.timing.evaluate import price
from solver.jit.kernels import Array
from solver.model import REFILL, Drive, Fleet, InfeasibleError, Pass, Service, Street, Timing, Turn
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

    def encode(
        self, situation: Situation, check_cancel: Callable[[], None] = lambda: None
    ) -> Encoded:
        """The situation as arrays, good until the next call."""
        if self._services is None:
            refills = self._fleet.refill.nodes if self._fleet.refill else ()
            links = Links(self._network, [self._fleet.depot, *refills], check_cancel)
            self._services = Services(links, self._fleet, self._timing)
        return encode(self._services, self._fleet, situation)

    def plan(self, situation: Situation, method: str, budget: Budget) -> Solution:
        """The routes that a method finds. Raises `InfeasibleError` if it finishes with none."""
        if method == "exact" and (why := refusal(self._fleet)):
            raise ValueError(why)
        solve = method_called(method)
        watch = Stopwatch(budget)
        try:
            encoded = self.encode(situation, watch.raise_if_cancelled)
        except CancelledError:
            return Solution([], 0, watch.seconds, finished=False)
        answer = solve(encoded, watch) if encoded.streets else Answer([], 0, True)
        routes, steps, finished = answer[:3]
        feasible = routes is not None and _feasible(encoded, routes)
        if finished and not feasible and method == "vnd" and encoded.streets:
            # A descent cannot always pack a tight fleet, so the search looks for a way in.
            stuck = replace(encoded, current=routes or ())
            routes, more, finished = method_called("search")(stuck, watch)[:3]
            steps, feasible = steps + more, routes is not None
        if routes is None or not feasible:
            if finished:
                raise InfeasibleError(self._no_plan(method, answer.optimal))
            return Solution([], steps, watch.seconds, finished)
        drives = self.drives(encoded, routes)
        return Solution(drives, steps, watch.seconds, finished, answer.lower_bound, answer.optimal)

    def drives(self, encoded: Encoded, routes: Routes) -> list[list[Drive]]:
        network, work, known = self._network, encoded.workspace(), len(encoded.current)
        depot, home = network.leaving(self._fleet.depot), network.reaching(self._fleet.depot)
        drives = []
        for slot in range(max(known, len(routes))):
            route = routes[slot] if slot < len(routes) else []
            if route or slot < known:
                start = encoded.starts[slot] if slot < len(encoded.starts) else depot
                drives.append(_timetable(network, encoded, work, slot, route, (start, home)))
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


def _feasible(encoded: Encoded, routes: Routes) -> bool:
    work = encoded.workspace()
    wholes = (encoded.whole(slot, route) for slot, route in enumerate(routes))
    return all(price(encoded.problem, work, whole)[1] for whole in wholes)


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


def _shifts(encoded: Encoded, work: Workspace, whole: Array, ready: float) -> list[float]:
    problem, size = encoded.problem, len(whole) - 2
    rules, tasks = problem.rules[0], problem.tasks
    if not rules["timed"]:
        return [ready] * size
    one_block = not (rules["curved"] or rules["waiting"] or rules["refills"])
    if rules["centred"] and one_block and not tasks["pinned"][whole[0]]:
        # The middle of all the best times, past ones too. The middle of those still to come
        # would move later with each re-plan, and end at the very edge.
        tasks["opens"][whole[0]] = -1e18
    price(problem, work, whole)
    tasks["opens"][whole[0]] = ready
    return [max(shift, ready) for shift in work.chain["shift"][:size].tolist()]


def _timetable(
    network: Network,
    encoded: Encoded,
    work: Workspace,
    slot: int,
    route: Sequence[int],
    ends: tuple[int, int],
) -> list[Drive]:
    """The drives of one route. `ends` are the vertices where the vehicle is, and of its depot."""
    whole = encoded.whole(slot, route)
    clock = ready = float(encoded.problem.tasks["opens"][whole[0]])
    shifts = _shifts(encoded, work, whole, ready)
    drives: list[Drive] = []

    def drive(way: Pass, served: bool) -> None:
        nonlocal clock
        street = network.streets[way.street]
        start, clock = clock, clock + (street.service_time if served else street.time)
        drives.append(Drive(way.street, way.origin, network.target(way), start, clock, served))

    vertex, waited_until = ends[0], ready
    for task, shift in zip(route, shifts, strict=True):
        # It waits where it stands, so that a new forecast can still send it elsewhere.
        clock += shift - waited_until
        waited_until, service = shift, encoded.way(task)
        for way in network.path(vertex, network.before(service)):
            drive(way, served=False)
        if service.street == REFILL:
            start, clock = clock, clock + float(encoded.problem.tasks["duration"][task])
            drives.append(Drive(REFILL, service.origin, service.origin, start, clock, False))
        else:
            drive(service, served=True)
        vertex = network.after(service)
    for way in network.path(vertex, ends[1]):
        drive(way, served=False)
    return drives
