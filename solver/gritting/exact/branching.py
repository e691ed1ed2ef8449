"""Splitting the plans in two: by the size of the fleet, or by whether two items share a route."""

import math
from dataclasses import dataclass, replace

import numpy as np

from solver.gritting.exact.columns import Columns
from solver.jit.kernels import Array

FRACTION = 1e-6
"""Closer than this to a whole number is whole."""

Pair = tuple[int, int]


@dataclass(frozen=True)
class Branch:
    """What has been decided."""

    fewest: int
    most: int
    """Routes from the depot."""
    together: tuple[Pair, ...] = ()
    apart: tuple[Pair, ...] = ()

    def allows(self, has: Array) -> Array:
        """For routes whose items are given as in `Columns.has`."""
        allowed = np.ones(has.shape[1], np.bool_)
        for one, other in self.together:
            allowed &= has[one] == has[other]
        for one, other in self.apart:
            allowed &= ~(has[one] & has[other])
        return allowed

    def by_fleet(self, routes: float) -> list["Branch"]:
        """Two halves, or none if the number of routes is whole."""
        if abs(routes - round(routes)) < 100 * FRACTION:
            return []
        return [replace(self, most=math.floor(routes)), replace(self, fewest=math.ceil(routes))]

    def by_pair(self, pair: Pair) -> list["Branch"]:
        return [
            replace(self, together=(*self.together, pair)),
            replace(self, apart=(*self.apart, pair)),
        ]


def sharing(used: Columns, shares: Array) -> Array:
    """For each two items, the sum of the shares of the routes that have both."""
    return np.einsum("ir,jr->ij", used.has * shares, used.has)


def undecided(used: Columns, shares: Array, depot: int, count: int) -> list[Pair]:
    """The pairs that are nearest to half together. With none, the routes make a plan."""
    both = np.triu(sharing(used, shares), 1)
    both[depot] = both[:, depot] = 0
    doubt = np.minimum(both, 1 - both).ravel()
    best = np.argsort(-doubt.round(9), kind="stable")[:count]
    return [divmod(int(pair), len(both)) for pair in best if doubt[pair] > FRACTION]
