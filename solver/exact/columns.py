"""Routes in bulk, as the master problem sees them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.evaluate import evaluate
from solver.kernels import Array, entry
from solver.posing import Posed
from solver.problem import Desk, Problem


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

    def names(self) -> list[bytes]:
        """Equal for routes with the same items."""
        return [row.tobytes() for row in np.packbits(self.has, axis=0).T]

    def crossing(self, triple: Sequence[int]) -> Array:
        """Which routes have at least two of three items. A plan has at most one such route."""
        first, second, third = (self.has[item] for item in triple)
        return (first & second) | (third & (first | second))


def columns_of(posed: Posed, routes: Array) -> Columns:
    """Those of the routes that keep the rules, priced by the evaluator that all methods share."""
    streets, depot = posed.streets, 2 * posed.streets
    tasks = np.full((len(routes), posed.shape.width), depot, np.int16)
    tasks[:, : routes.shape[1]] = routes
    cost = np.empty(len(tasks))
    _price_all(posed.problem, posed.desk(), tasks, np.empty(posed.shape.width, np.int64), cost)
    has = np.zeros((streets + 1 + posed.shape.underway, len(tasks)), np.bool_)
    each = np.arange(len(tasks))
    for services in tasks.T[1 : routes.shape[1]]:
        has[services // 2, each] = True
    has[streets] = False
    has[tasks[:, 0] - streets, each] = True
    return Columns(tasks, cost, has)[np.isfinite(cost)]


@entry
def _price_all(problem: Problem, desk: Desk, tasks: Array, route: Array, cost: Array) -> None:
    for index in range(len(tasks)):
        size = 0
        for position in range(len(route)):
            route[position] = tasks[index, position]
            size += route[position] < problem.rules[0].depot
        found = evaluate(problem, desk, route, size)
        cost[index] = found.value if found.lawful else np.inf
