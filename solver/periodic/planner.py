"""Plan a horizon by any of the methods, and give its trips street by street."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from threading import Event
from typing import NamedTuple

import numpy as np

from solver.budget import Budget, Stopwatch
from solver.jit.sharing import warm_up
from solver.model import InfeasibleError, Pass
from solver.periodic.encoding import Encoded, least_fleet
from solver.periodic.genetic import genetic
from solver.periodic.model import Horizon, PeriodicFleet, PeriodicService, PeriodicStreet
from solver.periodic.problem import Week, rank
from solver.periodic.search import search
from solver.periodic.state import nearest_streets
from solver.periodic.two_phase import two_phase
from solver.periodic.worker import Worker


class Trip(NamedTuple):
    day: int
    drives: list[tuple[Pass, bool]]
    """Each street driven, and whether it is served."""


def plan(encoded: Encoded, method: str, budget: Budget) -> tuple[list[Trip], float]:
    """The trips in order of day, and the seconds that the method took."""
    vehicles = encoded.fleet.vehicles
    if vehicles and (least := least_fleet(encoded.problem)) > vehicles:
        raise InfeasibleError(
            f"the fleet is too small: the busiest day needs at least {least} vehicles, but "
            f"fleet.vehicles is {vehicles}. Raise it, or fleet.capacity."
        )
    _warm_up(method)
    if budget.progress:
        budget.progress(0.0, np.inf)
    watch = Stopwatch(budget)
    week = _best_of_threads(encoded, method, watch)
    if vehicles and rank(week)[0] > vehicles:
        raise InfeasibleError(
            f"the best plan that {method} found needs {rank(week)[0]} vehicles on the busiest day, "
            f"but fleet.vehicles is {vehicles}. Raise it, or search for longer."
        )
    seconds = watch.seconds
    return list(_trips(encoded, week)), seconds


def _best_of_threads(encoded: Encoded, method: str, watch: Stopwatch) -> Week:
    methods: dict[str, Callable[[Worker], Week]] = {
        "search": search,
        "two-phase": lambda worker: two_phase(worker.problem, worker.meter),
        "two-phase-search": partial(search, free=False),
        "genetic": partial(genetic, cyclic=encoded.horizon.cyclic),
    }
    near, halt, threads = nearest_streets(encoded.problem), Event(), watch.budget.threads
    first, *others = (Worker(encoded.problem, near, watch, halt, each) for each in range(threads))
    with ThreadPoolExecutor(threads) as pool:
        try:
            futures = [pool.submit(methods[method], worker) for worker in others]
            return min([methods[method](first), *(each.result() for each in futures)], key=rank)
        finally:
            halt.set()


@cache
def _warm_up(method: str) -> None:
    """Compile a method's kernels, or load them, before the clock starts."""
    warm_up(_plan_tiny, method)


def _plan_tiny(method: str) -> None:
    street = PeriodicStreet("street", "a", "b", 1.0, two_way=True, service=PeriodicService())
    encoded = Encoded([street], (), PeriodicFleet("a", 1.0), Horizon(days=1))
    _best_of_threads(encoded, method, Stopwatch(Budget(effort=0.1)))


def _trips(encoded: Encoded, week: Week) -> Iterator[Trip]:
    network, depot = encoded.network, encoded.fleet.depot
    for stops in np.split(week.stops, np.flatnonzero(week.stops["opens"])[1:]):
        drives, at = [], network.leaving(depot)
        for way in (encoded.ways[task] for task in stops["task"]):
            drives += [(step, False) for step in network.path(at, network.before(way))]
            drives.append((way, True))
            at = network.after(way)
        drives += [(step, False) for step in network.path(at, network.reaching(depot))]
        yield Trip(encoded.horizon.open_days[stops["day"][0]], drives)
