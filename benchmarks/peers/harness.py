"""A peer as a planner. It orders the services, and stormroute times them at their best."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path

import numpy as np

from benchmarks.trials import Trial, measure
from decision_center.policy import Policy
from solver.budget import Budget
from solver.kernels import Array
from solver.model import Fleet, Street, Timing
from solver.posing import Posed, pose
from solver.roads.links import Links
from solver.roads.network import Network
from solver.services import Services
from solver.situation import Situation, Solution
from solver.timetable import timetable
from stormroute.planning import plan_once


class Stops:
    """A problem as visits to nodes: the depot, then each direction in which a street is served."""

    def __init__(self, posed: Posed, fleet: Fleet) -> None:
        self._problem, depot = posed.problem, len(posed.ways)
        self.numbers = [depot, *np.flatnonzero(posed.problem.tasks["allowed"][:depot]).tolist()]
        self.tasks = posed.problem.tasks[self.numbers]
        self.fleet = fleet

    def costs(self) -> Array:
        """Of driving from the end of one stop to the start of another."""
        return self._between(self._problem.cost)

    def times(self) -> Array:
        """From the start of one stop to the start of another."""
        times: Array = self._between(self._problem.time) + self.tasks["duration"][:, None]
        return times

    def _between(self, links: Array) -> Array:
        matrix = links[np.ix_(self.tasks["row"], self.tasks["column"])]
        np.fill_diagonal(matrix, 0)
        return matrix


Router = Callable[[Stops, float, int], list[list[int]]]
"""From stops, processor seconds and a seed, to the stops of each route without the depot."""


def solve(path: Path, peer: str, seconds: float, seed: int) -> Trial:
    """The plan of "pyvrp" or "ortools" for the storm as it turned out, if there is one."""
    try:
        router: Router = import_module(f"benchmarks.peers.with_{peer}").routes
    except ModuleNotFoundError as error:
        raise SystemExit(f"{error.name} is missing: pip install '.[benchmarks]'") from None
    policy, budget = Policy("never", peer, 0, 0), Budget(seed, seconds=seconds)
    planners = {peer: partial(_Peer, router)}
    return measure(
        path,
        lambda town: plan_once(town, path.name, policy, budget, hindsight=True, planners=planners),
    )


class _Peer:
    def __init__(self, router: Router, streets: Sequence[Street], fleet: Fleet, timing: Timing):
        self._router, self._fleet = router, fleet
        self._network = Network(streets)
        self._services = Services(Links(self._network, [fleet.depot], lambda: None), fleet, timing)

    def plan(self, situation: Situation, budget: Budget) -> Solution:
        assert budget.seconds is not None
        network, fleet = self._network, self._fleet
        posed = pose(self._services, fleet, situation)
        stops, began = Stops(posed, fleet), time.perf_counter()
        routes = self._router(stops, budget.seconds, budget.seed)
        seconds = time.perf_counter() - began
        ends, desk = (network.leaving(fleet.depot), network.reaching(fleet.depot)), posed.desk()
        drives = [
            timetable(network, posed, desk, slot, [stops.numbers[stop] for stop in route], ends)
            for slot, route in enumerate(filter(None, routes))
        ]
        return Solution(drives, 0, seconds, finished=True)
