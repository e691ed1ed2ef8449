"""The linear relaxation of set partitioning over the routes found so far, on HiGHS."""

from collections.abc import Sequence
from typing import NamedTuple

import highspy
import numpy as np

from solver.exact.branching import FRACTION, Branch
from solver.exact.columns import Columns
from solver.exact.cuts import Triple
from solver.exact.duals import Duals
from solver.exact.meter import Meter, StoppedError
from solver.kernels import Array

_PRIMAL, _DUAL = 4, 1


class Relaxed(NamedTuple):
    value: float
    used: Columns
    shares: Array
    duals: Duals
    short: bool
    """Whether some row is filled by paying its fine."""


class Master:
    """Each item's row may be left short at a fine, so there is always a solution."""

    def __init__(self, branch: Branch, depot: int, columns: Columns, fine: float) -> None:
        self.columns = columns[:0]
        self.cuts: list[Triple] = []
        self._cheapest: dict[bytes, float] = {}
        self._items = items = len(columns.has)
        self._unit = fine / 1000  # HiGHS's tolerances are absolute.
        self._fine = 1000.0
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        lower, upper = np.ones(items), np.ones(items)
        lower[depot], upper[depot] = branch.fewest, branch.most
        highs.addRows(items, lower, upper, *_sparse(np.zeros((items, 0))))
        self._add_columns(np.full(items, self._fine), np.eye(items))
        self.add(columns)
        self._strategy = _DUAL

    def add(self, columns: Columns) -> int:
        """Returns how many were new, or cheaper than a route with the same items."""
        new = []
        for index, (name, cost) in enumerate(zip(columns.names(), columns.cost, strict=True)):
            if cost < self._cheapest.get(name, np.inf):
                self._cheapest[name] = cost
                new.append(index)
        if new:
            columns = columns[new]
            rows = np.vstack([columns.has, *map(columns.crossing, self.cuts)])
            self._add_columns(columns.cost / self._unit, rows.T)
            self.columns += columns
            self._strategy = _PRIMAL
        return len(new)

    def cut(self, triples: Sequence[Triple]) -> None:
        if not triples:
            return
        rows = np.array([self.columns.crossing(triple) for triple in triples])
        count, starts, columns, ones = _sparse(rows)
        lower, upper = np.full(len(rows), -np.inf), np.ones(len(rows))
        self._highs.addRows(len(rows), lower, upper, count, starts, columns + self._items, ones)
        self.cuts += triples
        self._strategy = _DUAL

    def raise_fine(self) -> None:
        self._fine *= 10
        rows = np.arange(self._items, dtype=np.int32)
        self._highs.changeColsCost(self._items, rows, np.full(self._items, self._fine))

    def solve(self, meter: Meter) -> Relaxed:
        meter.spend(30_000 + 3 * self._highs.getNumNz())
        self._run(meter)
        solution = self._highs.getSolution()
        values, prices = np.array(solution.col_value), np.array(solution.row_dual) * self._unit
        fined, shares = values[: self._items], values[self._items :]
        paid = zip(self.cuts, prices[self._items :].tolist(), strict=True)
        duals = Duals(prices[: self._items], {cut: -dual for cut, dual in paid if dual < 0})
        used = shares > FRACTION / 100
        value = self._highs.getObjectiveValue() * self._unit
        return Relaxed(value, self.columns[used], shares[used], duals, fined.sum() > FRACTION / 10)

    def trial(self, branch: Branch, meter: Meter) -> float:
        """The value within a narrower branch, with no new routes: a guess at its bound."""
        barred = np.flatnonzero(~branch.allows(self.columns.has)).astype(np.int32) + self._items
        highs, basis, zeros = self._highs, self._highs.getBasis(), np.zeros(len(barred))
        highs.changeColsBounds(len(barred), barred, zeros, zeros)
        self._strategy = _DUAL
        self._run(meter)
        value: float = highs.getObjectiveValue() * self._unit
        highs.changeColsBounds(len(barred), barred, zeros, zeros + np.inf)
        highs.setBasis(basis)
        return value

    def _run(self, meter: Meter) -> None:
        highs = self._highs
        for strategy in (self._strategy, _DUAL):
            highs.setOptionValue("simplex_strategy", strategy)
            highs.run()
            meter.spend(highs.getInfo().simplex_iteration_count * (500 + highs.getNumNz() / 10))
            if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                return
            highs.clearSolver()
        raise StoppedError

    def _add_columns(self, cost: Array, entries: Array) -> None:
        zeros = np.zeros(len(cost))
        self._highs.addCols(len(cost), cost, zeros, zeros + np.inf, *_sparse(entries))


def _sparse(ones: Array) -> tuple[int, Array, Array, Array]:
    lines, places = np.nonzero(ones)
    starts = np.searchsorted(lines, np.arange(len(ones))).astype(np.int32)
    return len(places), starts, places.astype(np.int32), np.ones(len(places))
