"""A first plan that follows the storm: each vehicle sweeps a strip of town behind the front.

Where the windows leave room for it, each may instead have a compact district.
"""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.search.segments.links import NearLinks, link
from solver.gritting.search.segments.tours import nearest_first
from solver.gritting.search.segments.urgency import Urgency
from solver.jit.kernels import Array, entry

CELL = 25
"""How many streets of a strip are put in order together, by going on to the nearest."""
FULL = 0.97
"""A start fills each trip to about this share, and each vehicle to no less."""
DRIVING = 1.4
"""A route takes about this many times as long as its services."""
ALIKE = 10
"""If more streets than this share a window, as with no storm, their places put them in order."""


class Strips:
    """Places some streets by when they are due, and by where they lie across the storm's path."""

    def __init__(
        self, encoded: Encoded, links: NearLinks, streets: Sequence[int], meter: Array
    ) -> None:
        self._encoded, self._links, tasks = encoded, links, encoded.problem.tasks
        self._meter, self.per_unit = meter, float(links.units["per_unit"][0])
        along = 2 * np.array(streets, np.int64)
        self._tasks = along + ~tasks["allowed"][along]
        own, depot = tasks[self._tasks], tasks[len(encoded.ways)]
        self._for_promises = 0.0
        self.load, self._work = float(own["demand"].sum()), DRIVING * float(own["duration"].sum())
        # Streets that need no salt still take time, so they count for a little.
        self.weights = own["demand"] + (1e-3 * self.load / len(own) or 1.0)
        timed = (own["early"] + own["late"] > 0) | (own["curve_to"] > 0)
        self._night = float(
            min(depot["closes"] - depot["opens"], encoded.problem.rules["shift"][0])
        )
        homeward = links.finder.potentials[encoded.ends[0, self._tasks], 0] * self.per_unit
        self.homeward = np.where(own["allowed"], homeward, np.inf)
        """The cost of going home from each street, if it may be served."""
        self.follows_windows = bool(timed.any())
        self.staggered = ALIKE * len(np.unique(own[["opens", "closes"]])) >= len(own)
        """Whether few streets share a window, as under a storm."""
        if self.follows_windows:
            middles = (own["opens"] + own["closes"]) / 2
            self.due = np.where(timed, middles, np.median(middles[timed]))
            first = max(np.quantile(own["opens"][timed], 0.02), depot["opens"])
            self._night = min(self._night, max(np.quantile(own["closes"][timed], 0.98) - first, 0))
            if ALIKE * len(np.unique(self.due)) < len(self.due):
                self.due += 1e-6 * np.argsort(np.argsort(self._axis(self._tasks), kind="stable"))
        else:
            self.due = self._axis(self._tasks)
        order = np.argsort(self.due, kind="stable")
        self.across = self._axis(self._tasks[order[len(order) * 2 // 5 : len(order) * 3 // 5 + 1]])

    @property
    def at_once(self) -> float:
        """How many vehicles must be out together to keep up with the windows and the deadline."""
        return min(max(self._work / max(self._night, 1e-9), self._for_promises), len(self._tasks))

    def heed_promises(self) -> None:
        """Count the vehicles that urgent streets need. With refills, share out time, not salt."""
        self._for_promises, weights = self._urgency.vehicles(DRIVING), self._urgency.weights()
        refills = self._encoded.problem.tasks["allowed"][self._encoded.first_refill :].any()
        if refills and weights is not None:
            self.weights = weights

    def routes(self, vehicles: int) -> list[list[int]]:
        """So many routes of about equal loads. If that is many, they go out in waves."""
        waves = max(int(vehicles / max(self.at_once, 1)), 1) if self._night < math.inf else 1
        fleets = np.diff(np.arange(waves + 1) * vehicles // waves)
        by_time = self._cut(np.argsort(self.due, kind="stable"), fleets)
        return [
            r for wave, size in zip(by_time, fleets, strict=True) for r in self._wave(wave, size)
        ]

    def districts(self, vehicles: int) -> list[list[int]]:
        """So many routes of about equal loads, each in a compact part of town."""
        return self._halve(np.arange(len(self._tasks)), vehicles)

    def _halve(self, streets: Array, vehicles: int) -> list[list[int]]:
        """Cut some streets across their longest extent, until each vehicle has a part."""
        if len(streets) == 0:
            return [[] for _ in range(vehicles)]
        if vehicles == 1:
            batches = (self._tasks[batch] for batch in self._urgency.batches(streets))
            return [nearest_first(self._links, self._encoded.problem.tasks["allowed"], batches)]
        along = np.argsort(self._axis(self._tasks[streets])[streets], kind="stable")
        fleets = np.array([vehicles // 2, vehicles - vehicles // 2])
        halves = zip(self._cut(streets[along], fleets), fleets.tolist(), strict=True)
        return [route for half, size in halves for route in self._halve(half, size)]

    @cached_property
    def _urgency(self) -> Urgency:
        return Urgency(self._encoded, self._tasks)

    def _wave(self, streets: Array, vehicles: int) -> list[list[int]]:
        routes: list[list[int]] = [[] for _ in range(vehicles)]
        loads, depot = np.zeros(vehicles), len(self._encoded.ways)
        for band in self._cut(streets, np.ones(max(len(streets) // (CELL * vehicles), 1))):
            shares = np.maximum((loads.sum() + self.weights[band].sum()) / vehicles - loads, 1e-9)
            cells = self._cut(band[np.argsort(self.across[band], kind="stable")], shares)
            for vehicle, (route, cell) in enumerate(zip(routes, cells, strict=True)):
                tasks, last = self._tasks[cell], route[-1] if route else depot
                _order(self._encoded.problem.tasks, self._links, self._meter, last, tasks)
                route += tasks.tolist()
                loads[vehicle] += self.weights[cell].sum()
        return routes

    def _cut(self, streets: Array, shares: Array) -> list[Array]:
        """Split some streets, in order, into parts whose weights are in these proportions."""
        weights = self.weights[streets]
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
