"""Routes in bulk, as the master problem sees them, and the branches that split them in two."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.problem import Problem, Workspace
from solver.gritting.timing.evaluate import evaluate
from solver.jit.kernels import Array, entry


@dataclass(frozen=True)
class Columns:
    tasks: Array
    """A row for each route: its source and its services, filled up with the depot."""
    cost: Array
    has: Array
    """A row for each item: which routes have it."""

    def __len__(self) -> int:
        return len(self.cost)

    def __getitem__(self, chosen: Array) -> "Columns":
        has = np.ascontiguousarray(self.has[:, chosen])
        return Columns(self.tasks[chosen], self.cost[chosen], has)

    def __add__(self, other: "Columns") -> "Columns":
        return Columns(
            np.concatenate([self.tasks, other.tasks]),
            np.concatenate([self.cost, other.cost]),
            np.concatenate([self.has, other.has], axis=1),
        )

    @property
    def memory(self) -> int:
        return int(self.tasks.nbytes + self.cost.nbytes + self.has.nbytes)

    def along(self, drives: Array) -> Array:
        """For each route, the sum of a value for each drive from one task to the next."""
        total = np.zeros(len(self))
        for before, after in pairwise(self.tasks.T):
            total += drives[before, after]
        return total

    def distinct(self) -> "Columns":
        """The cheapest route for each set of items."""
        order = np.argsort(self.cost, kind="stable")
        return self[order[np.unique(self.has[:, order], axis=1, return_index=True)[1]]]


def columns_of(encoded: Encoded, routes: Array) -> Columns:
    """Those of the routes that keep the rules, priced by the evaluator that all methods share."""
    streets, depot = encoded.streets, 2 * encoded.streets
    tasks = np.full((len(routes), encoded.shape.width), depot, np.int16)
    tasks[:, : routes.shape[1]] = routes
    cost = np.empty(len(tasks))
    _price_all(
        encoded.problem, encoded.workspace(), tasks, np.empty(encoded.shape.width, np.int64), cost
    )
    has = np.zeros((streets + 1 + encoded.shape.underway, len(tasks)), np.bool_)
    each = np.arange(len(tasks))
    for services in tasks.T[1 : routes.shape[1]]:
        has[services // 2, each] = True
    has[streets] = False
    has[tasks[:, 0] - streets, each] = True
    return Columns(tasks, cost, has)[np.isfinite(cost)]


@entry
def _price_all(problem: Problem, work: Workspace, tasks: Array, route: Array, cost: Array) -> None:
    for index in range(len(tasks)):
        size = 0
        for position in range(len(route)):
            route[position] = tasks[index, position]
            size += route[position] < problem.rules[0].depot
        found = evaluate(problem, work, route, size)
        cost[index] = found.value if found.feasible else np.inf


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
