"""The best plan so far, and what a better one would have to cost."""

import math

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.plan import Routes
from solver.gritting.exact.columns import Columns, columns_of
from solver.gritting.exact.graph import Graph

TOLERANCE = 1e-7
"""A plan is optimal when no other can be cheaper by this share of its cost."""


class Incumbent:
    def __init__(self, encoded: Encoded, graph: Graph) -> None:
        self._encoded = encoded
        self.cost = math.inf
        self.columns = columns_of(encoded, np.zeros((0, 1), np.int64))
        self._ceiling = graph.ceiling()
        costs = graph.cost[np.isfinite(graph.cost)]
        self._whole = graph.flat and bool((costs == costs.round()).all())
        self._usual = float(costs.mean()) if costs.any() else 1.0

    @property
    def scale(self) -> float:
        """About what a plan costs."""
        if not self.columns:
            return self._usual * self._encoded.streets
        return max(self.cost, 1e-6 * self._usual)

    @property
    def tolerance(self) -> float:
        return TOLERANCE * self.scale

    @property
    def cutoff(self) -> float:
        """A branch with a higher bound has no better plan."""
        if not self.columns:
            return self._ceiling
        return self.cost - max(self.tolerance, self._whole - self.tolerance)

    def rounded_up(self, bound: float) -> float:
        return max(bound, math.ceil(bound - self.tolerance)) if self._whole else bound

    def offer(self, columns: Columns) -> bool:
        """Keep these routes if they make a plan, and a better one."""
        shape, depot = self._encoded.shape, self._encoded.streets
        served = columns.has.sum(axis=1)
        whole = (np.delete(served, depot) == 1).all() and len(columns) <= shape.slots
        if whole and (cost := math.fsum(columns.cost)) < self.cost:
            self.cost, self.columns = cost, columns
        return self.columns is columns

    def offer_routes(self, routes: Routes) -> None:
        encoded = self._encoded
        tasks = np.full((len(routes), encoded.shape.width), 2 * encoded.streets)
        for slot, route in enumerate(routes):
            tasks[slot, : len(route) + 2] = encoded.whole(slot, route)
        self.offer(columns_of(encoded, tasks[(tasks != 2 * encoded.streets).any(axis=1)]))

    def routes(self) -> Routes | None:
        """The vehicles on the road come first, in their order."""
        if not self.columns:
            return None
        depot = 2 * self._encoded.streets
        rows = sorted(self.columns.tasks.tolist(), key=lambda row: (row[0] == depot, row[0]))
        return [[task for task in row if task < depot] for row in rows]
