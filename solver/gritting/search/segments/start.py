"""A first plan that follows the storm: each vehicle sweeps a strip of town behind the front."""

import math
from collections.abc import Sequence

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.search.segments.links import PREDECESSORS, SUCCESSORS, NearLinks, link
from solver.jit.kernels import Array, entry
from solver.jit.meter import new_meter
from solver.model import ROUNDING

CELL = 25
"""How many streets of a strip are put in order together, by going on to the nearest."""
FULL = 0.97
"""A start fills each trip to about this share, and each vehicle to no less."""
DRIVING = 1.4
"""A route takes about this many times as long as its services."""


class Starts:
    """Plans that add some streets to the current one, with so many more vehicles."""

    def __init__(self, encoded: Encoded, links: NearLinks, missing: Sequence[int]) -> None:
        self._encoded, self._links, self.missing = encoded, links, missing
        self._strips, self._made = _Strips(encoded, links, missing), dict[int, list[list[int]]]()
        problem, known = encoded.problem, len(encoded.current)
        capacity = max(float(problem.rules["trip_capacity"][0]), ROUNDING)
        demands = problem.tasks["demand"]
        depot = len(encoded.ways)
        loads = math.fsum([*demands[:depot:2], *demands[depot:]]) / capacity
        self.most = min(encoded.shape.slots - known, len(missing))
        self.fewest = 0 if known else 1
        guess = self._strips.at_once - known
        if not encoded.refills:
            self.fewest = max(self.fewest, math.ceil(loads - 1e-9) - known)
            # Each vehicle is left room for about one more street.
            guess = max(guess, loads / max(1 - loads / encoded.streets, FULL) - known)
        self.fewest = min(self.fewest, self.most)
        self.guess = min(max(math.ceil(guess), self.fewest), self.most)

    @property
    def steps(self) -> int:
        return int(self._strips.meter["steps"][0])

    def routes(self, vehicles: int) -> list[list[int]]:
        encoded, links = self._encoded, self._links
        if vehicles not in self._made:
            if len(self.missing) == encoded.streets:
                routes = self._strips.routes(len(encoded.current) + vehicles)
            elif vehicles:
                routes = [*map(list, encoded.current), *self._strips.routes(vehicles)]
            else:
                routes = _beside_neighbours(encoded, links, encoded.current, self.missing)
            self._made[vehicles] = [
                _with_refills(encoded, links, *each) for each in enumerate(routes)
            ]
        return self._made[vehicles]


class _Strips:
    """Places some streets by when they are due, and by where they lie across the storm's path."""

    def __init__(self, encoded: Encoded, links: NearLinks, streets: Sequence[int]) -> None:
        self._encoded, self._links, tasks = encoded, links, encoded.problem.tasks
        self.meter = new_meter()
        along = 2 * np.array(streets, np.int64)
        self._tasks = along + ~tasks["allowed"][along]
        own, depot = tasks[self._tasks], tasks[len(encoded.ways)]
        self.load, self._work = float(own["demand"].sum()), DRIVING * float(own["duration"].sum())
        # Streets that need no salt still take time, so they count for a little.
        self._weights = own["demand"] + (1e-3 * self.load / len(own) or 1.0)
        timed = (own["early"] + own["late"] > 0) | (own["curve_to"] > 0)
        self._night = float(depot["closes"] - depot["opens"])
        if timed.any():
            middles = (own["opens"] + own["closes"]) / 2
            self._due = np.where(timed, middles, np.median(middles[timed]))
            first = max(np.quantile(own["opens"][timed], 0.02), depot["opens"])
            self._night = min(self._night, max(np.quantile(own["closes"][timed], 0.98) - first, 0))
        else:
            self._due = self._axis(self._tasks)
        order = np.argsort(self._due, kind="stable")
        self._across = self._axis(self._tasks[order[len(order) * 2 // 5 : len(order) * 3 // 5 + 1]])

    @property
    def at_once(self) -> float:
        """How many vehicles must be out together to keep up with the windows and the deadline."""
        return min(self._work / max(self._night, 1e-9), len(self._tasks))

    def routes(self, vehicles: int) -> list[list[int]]:
        """So many routes of about equal loads. If that is many, they go out in waves."""
        waves = max(int(vehicles / max(self.at_once, 1)), 1) if self._night < math.inf else 1
        fleets = np.diff(np.arange(waves + 1) * vehicles // waves)
        by_time = self._cut(np.argsort(self._due, kind="stable"), fleets)
        return [
            r for wave, size in zip(by_time, fleets, strict=True) for r in self._wave(wave, size)
        ]

    def _wave(self, streets: Array, vehicles: int) -> list[list[int]]:
        routes: list[list[int]] = [[] for _ in range(vehicles)]
        loads, depot = np.zeros(vehicles), len(self._encoded.ways)
        for band in self._cut(streets, np.ones(max(len(streets) // (CELL * vehicles), 1))):
            shares = np.maximum((loads.sum() + self._weights[band].sum()) / vehicles - loads, 1e-9)
            cells = self._cut(band[np.argsort(self._across[band], kind="stable")], shares)
            for vehicle, (route, cell) in enumerate(zip(routes, cells, strict=True)):
                tasks, last = self._tasks[cell], route[-1] if route else depot
                _order(self._encoded.problem.tasks, self._links, self.meter, last, tasks)
                route += tasks.tolist()
                loads[vehicle] += self._weights[cell].sum()
        return routes

    def _cut(self, streets: Array, shares: Array) -> list[Array]:
        """Split some streets, in order, into parts whose weights are in these proportions."""
        weights = self._weights[streets]
        bounds = np.cumsum(shares)[:-1] / shares.sum() * weights.sum()
        return np.split(streets, np.searchsorted(np.cumsum(weights) - weights / 2, bounds))

    def _axis(self, among: Array) -> Array:
        """How much nearer each street is to one than to the other of two of these, far apart."""
        assert self._encoded.landmarks is not None
        network, ends = self._encoded.landmarks.network, self._encoded.ends
        rows, task = [], among[0]
        for _ in range(3):
            rows.append(np.nan_to_num(network.costs_from(ends[0, task]), posinf=0))
            task = among[rows[-1][ends[1, among]].argmax()]
        return (rows[1] - rows[2])[ends[1, self._tasks]]


@entry
def _order(tasks: Array, links: NearLinks, meter: Array, last: int, cell: Array) -> None:
    """Go on to the nearest of the cell's streets each time, in its better direction."""
    for place in range(len(cell)):
        least, chosen, way = np.inf, place, cell[place]
        for index in range(2 * place, 2 * len(cell)):
            task = cell[index >> 1] ^ (index & 1)
            if tasks[task].allowed:
                cost = link(links, meter, last, task, least, True)[0]
                if cost < least:
                    least, chosen, way = cost, index >> 1, task
        cell[chosen] = cell[place]
        cell[place] = last = way


def _beside_neighbours(
    encoded: Encoded, links: NearLinks, routes: Sequence[Sequence[int]], missing: Sequence[int]
) -> list[list[int]]:
    """Add the missing streets to the routes, each next to its nearest street that has a place."""
    allowed, depot = encoded.problem.tasks["allowed"], len(encoded.ways)
    placed = {street for route in routes for street in encoded.served(route)}
    followers: dict[int, list[int]] = {}
    left = [2 * street + (not allowed[2 * street]) for street in missing]
    while left:
        waiting = []
        for task in left:
            near = (*links.near["item"][PREDECESSORS, task], *links.near["item"][SUCCESSORS, task])
            host = next((int(other) >> 1 for other in near if other >> 1 in placed), None)
            if host is None:
                waiting.append(task)
            else:
                followers.setdefault(host, []).append(task)
                placed.add(task >> 1)
        if len(waiting) == len(left):
            routes = [*routes]
            shortest = min(range(len(routes)), key=lambda slot: len(routes[slot]))
            routes[shortest] = [*routes[shortest], waiting[0]]
            placed.add(waiting.pop(0) >> 1)
        left = waiting
    grown: list[list[int]] = []
    for route in routes:
        stack = list(reversed(route))
        grown.append([])
        while stack:
            grown[-1].append(task := stack.pop())
            stack += followers.get(task >> 1, ()) if task < depot else ()
    return grown


def _with_refills(encoded: Encoded, links: NearLinks, slot: int, route: Sequence[int]) -> list[int]:
    """A route that keeps to the capacity: itself, or else its streets in trips of like loads."""
    demands, capacity = encoded.problem.tasks["demand"], encoded.problem.rules["trip_capacity"][0]
    whole, first_refill = encoded.whole(slot, route), encoded.first_refill
    trips = np.bincount(np.cumsum(whole >= first_refill), demands[whole])
    if not encoded.refills or trips.max() <= capacity:
        return list(route)
    load, total, filled = demands[whole[0]], trips.sum(), []
    trips_left = math.ceil(total / (FULL * capacity))
    for task in whole[1:-1][whole[1:-1] < first_refill].tolist():
        if (
            load + demands[task] > capacity
            or load >= total / max(trips_left, 1) > 0 < trips_left - 1
        ):
            stores = links.ends[1, first_refill::2]
            assert encoded.landmarks is not None
            costs, _ = encoded.landmarks.between(
                np.full(len(stores), links.ends[0, task]), stores.copy()
            )
            filled.append(first_refill + 2 * int(costs.argmin()))
            load, total, trips_left = 0.0, total - load, trips_left - 1
        filled.append(task)
        load += demands[task]
    return filled
