"""From streets and a horizon to the arrays that the methods work on."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations as subsets

import numpy as np

from solver.jit.kernels import Array
from solver.model import InfeasibleError, Turn
from solver.periodic.model import Horizon, PeriodicFleet, PeriodicStreet
from solver.periodic.problem import RULES, STREET, TASK, VISIT, Problem
from solver.periodic.schedules import ALLOWANCE, Visit, combinations, visits
from solver.roads.graph import passes
from solver.roads.links import Links
from solver.roads.network import Network

_LEEWAY = ALLOWANCE**2
"""Kernels allow more than is encoded, so that what fits alone here also does in their sums."""
_DAYS_FOR_EVERY_SUBSET = 7


class Encoded:
    def __init__(
        self,
        streets: Sequence[PeriodicStreet],
        forbidden_turns: Sequence[Turn],
        fleet: PeriodicFleet,
        horizon: Horizon,
        check_cancel: Callable[[], None] = lambda: None,
    ) -> None:
        """Some street must need service. `check_cancel` may raise."""
        self.network = network = Network(streets, forbidden_turns)
        self.fleet, self.horizon = fleet, horizon
        self.streets = [street for street in streets if street.service is not None]
        self.ways = [passes(street)[side] for street in self.streets for side in (0, -1)]
        """The street and the direction of each task."""
        links = Links(network, [fleet.depot], check_cancel)
        home = (
            links.rows[network.leaving(fleet.depot)],
            links.columns[network.reaching(fleet.depot)],
        )
        ends = [(links.rows[network.after(w)], links.columns[network.before(w)]) for w in self.ways]
        tasks: Array = np.array([(*end, True) for end in (*ends, home)], TASK)
        alone = links.time[home[0], tasks["column"]] + links.time[tasks["row"], home[1]]
        tasks["allowed"] = alone < network.unreachable
        tasks["allowed"][1::2] &= [len(passes(street)) == 2 for street in self.streets]

        options: list[list[Visit]] = []
        table = np.zeros(len(self.streets), STREET)
        for index, street in enumerate(self.streets):
            own = self._options(street, float(alone[2 * index : 2 * index + 2].min()))
            heaviest = min(max(visit.amount for visit in option) for option in own)
            table[index] = len(options), len(options) + len(own), len(own[0]), heaviest
            options += own
        masks, by_day = self._tabulate(options)
        rules = self._rules(by_day[by_day["served"]])
        self.problem = Problem(links.cost, links.time, tasks, table, masks, by_day, rules)

    def _options(self, street: PeriodicStreet, drive: float) -> list[list[Visit]]:
        """The combinations whose every visit a vehicle could make on a trip of its own."""
        assert street.service is not None
        fleet, allowed = self.fleet, combinations(street.service, self.horizon)
        every = (visits(street, self.horizon, days) for days in allowed)
        held = [o for o in every if max(v.amount for v in o) <= fleet.capacity * ALLOWANCE]
        if not held or drive >= self.network.unreachable:
            raise InfeasibleError(f"no vehicle can serve {street.label}.")
        trips = [drive + max(visit.time for visit in option) for option in held]
        longest = (fleet.deadline or math.inf) * ALLOWANCE
        if min(trips) > longest:
            raise InfeasibleError(
                f"serving {street.label} and coming home by the cheapest roads takes "
                f"{min(trips):g}, but fleet.deadline is {fleet.deadline:g}. Set a later deadline."
            )
        return [option for option, trip in zip(held, trips, strict=True) if trip <= longest]

    def _tabulate(self, options: list[list[Visit]]) -> tuple[Array, Array]:
        numbers = {day: number for number, day in enumerate(self.horizon.open_days)}
        by_day: Array = np.zeros((len(options), len(numbers)), VISIT)
        for row, option in zip(by_day, options, strict=True):
            for visit in option:
                row[numbers[visit.day]] = True, visit.amount, visit.time, visit.cost
        return by_day["served"] @ (1 << np.arange(len(numbers), dtype=np.int64)), by_day

    def _rules(self, every_visit: Array) -> Array:
        rules: Array = np.zeros(1, RULES)
        fleet = self.fleet
        rules["days"], rules["depot"] = len(self.horizon.open_days), len(self.ways)
        rules["capacity"], rules["unreachable"] = fleet.capacity * _LEEWAY, self.network.unreachable
        rules["longest"] = (fleet.deadline or math.inf) * _LEEWAY
        rules["timed"] = fleet.deadline is not None
        rules["typical_demand"] = every_visit["demand"].mean() or 1.0
        rules["typical_time"] = every_visit["duration"].mean() or fleet.deadline or 1.0
        rules["typical_cost"] = (
            np.mean([s.travel_cost for s in self.network.streets.values()]) or 1.0
        )
        return rules


def least_fleet(problem: Problem, options: Array | None = None) -> int:
    """No plan needs fewer vehicles, or none with these `options`.

    Whatever its option, a street puts some least load and time on any set of days.
    """
    rules, least = problem.rules[0], 1.0
    rows = problem.visits if options is None else problem.visits[options]
    firsts = problem.streets["first"] if options is None else np.arange(len(options))
    for days in _sets_of(int(rules["days"])):
        for need, room in (("demand", "capacity"), ("duration", "longest")):
            total = np.minimum.reduceat(rows[need][:, days].sum(axis=1), firsts).sum()
            least = max(least, total / rules[room] / len(days))
    return math.ceil(least)


def _sets_of(days: int) -> Iterator[list[int]]:
    sizes = range(1, days + 1) if days <= _DAYS_FOR_EVERY_SUBSET else (1, days)
    return (list(chosen) for size in sizes for chosen in subsets(range(days), size))
