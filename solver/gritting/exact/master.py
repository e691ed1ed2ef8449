"""The linear relaxation of set partitioning over the routes found so far, on HiGHS."""

from collections.abc import Sequence
from typing import NamedTuple

import highspy
import numpy as np

from solver.gritting.exact.columns import FRACTION, Branch, Columns
from solver.gritting.exact.cuts import Cut, Duals
from solver.gritting.exact.meter import Meter, StoppedError
from solver.jit.kernels import Array

_PRIMAL, _DUAL = 4, 1


class Relaxed(NamedTuple):
    value: float
    used: Columns
    shares: Array
    duals: Duals
    short: bool
    """Whether some row is filled by paying its penalty."""


class Master:
    """An item's row or a border may be left short at a penalty, so there is always a solution."""

    def __init__(self, branch: Branch, depot: int, columns: Columns, penalty: float) -> None:
        self.columns = columns[:0]
        self.cuts: list[Cut] = []
        self._known: set[bytes] = set()
        self._items = items = len(columns.has)
        self._penalties = items + 1
        self._unit = penalty / 1000  # HiGHS's tolerances are absolute.
        self._penalty = 1000.0
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        lower, upper = np.ones(items), np.ones(items)
        lower[depot], upper[depot] = branch.fewest, branch.most
        highs.addRows(items, lower, upper, *_sparse(np.zeros((items, 0))))
        self._add_columns(np.full(self._penalties, self._penalty), np.eye(self._penalties, items))
        self.add(columns)
        self._strategy = _DUAL

    def add(self, columns: Columns) -> bool:
        """Returns whether any was new."""
        names = {tasks.tobytes(): index for index, tasks in enumerate(columns.tasks)}
        new = [index for name, index in names.items() if name not in self._known]
        self._known.update(names)
        if new:
            columns = columns[new]
            rows = np.vstack([columns.has, *(cut.row(columns) for cut in self.cuts)])
            self._add_columns(columns.cost / self._unit, rows.T)
            self.columns += columns
            self._strategy = _PRIMAL
        return bool(new)

    def cut(self, cuts: Sequence[Cut]) -> None:
        if not cuts:
            return
        limits = np.array([cut.limit for cut in cuts], float)
        slacks = np.zeros((len(cuts), self._penalties))
        slacks[:, -1] = np.minimum(limits, 0)
        rows = np.hstack([slacks, [cut.row(self.columns) for cut in cuts]])
        self._highs.addRows(len(cuts), np.full(len(cuts), -np.inf), limits, *_sparse(rows))
        self.cuts += cuts
        self._strategy = _DUAL

    def raise_penalty(self) -> None:
        self._penalty *= 10
        penalties = np.arange(self._penalties, dtype=np.int32)
        self._highs.changeColsCost(
            self._penalties, penalties, np.full(self._penalties, self._penalty)
        )

    def solve(self, meter: Meter) -> Relaxed:
        meter.spend(30_000 + 3 * self._highs.getNumNz())
        self._run(meter)
        solution = self._highs.getSolution()
        values, prices = np.array(solution.col_value), np.array(solution.row_dual) * self._unit
        slacks, shares = values[: self._penalties], values[self._penalties :]
        paid = zip(self.cuts, prices[self._items :].tolist(), strict=True)
        duals = Duals(prices[: self._items], {cut: -dual for cut, dual in paid if dual < 0})
        used = shares > FRACTION / 100
        value = self._highs.getObjectiveValue() * self._unit
        return Relaxed(value, self.columns[used], shares[used], duals, slacks.sum() > FRACTION / 10)

    def trial(self, branch: Branch, meter: Meter) -> float:
        """The value within a narrower branch, with no new routes: a guess at its bound."""
        barred = np.flatnonzero(~branch.allows(self.columns.has)).astype(np.int32) + self._penalties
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


def _sparse(entries: Array) -> tuple[int, Array, Array, Array]:
    lines, places = np.nonzero(entries)
    starts = np.searchsorted(lines, np.arange(len(entries))).astype(np.int32)
    return len(places), starts, places.astype(np.int32), entries[lines, places].astype(float)
