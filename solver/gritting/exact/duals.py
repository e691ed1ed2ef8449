"""The master problem's prices, and the bound that follows from them."""

from dataclasses import dataclass
from functools import cached_property

from solver.gritting.exact.branching import Branch
from solver.gritting.exact.columns import Columns
from solver.gritting.exact.cuts import Border, Triple
from solver.jit.kernels import Array

Cut = Triple | Border


@dataclass(frozen=True)
class Duals:
    items: Array
    cuts: dict[Cut, float]
    """The price of each cut that binds, above 0."""

    @cached_property
    def tolls(self) -> dict[Triple, float]:
        return {cut: price for cut, price in self.cuts.items() if isinstance(cut, Triple)}

    @cached_property
    def rebates(self) -> Array | None:
        """What the borders take off the drive from each task to each other, if any binds."""
        parts = [p * cut.crossings() for cut, p in self.cuts.items() if isinstance(cut, Border)]
        return sum(parts) if parts else None

    def reduced(self, columns: Columns) -> Array:
        cost = columns.cost.copy()
        for has, dual in zip(columns.has, self.items, strict=True):
            cost -= has * dual
        for triple, toll in self.tolls.items():
            cost += triple.row(columns) * toll
        return cost if self.rebates is None else cost - columns.along(self.rebates)

    def bound(self, branch: Branch, depot: int, least: float) -> float:
        """No plan of the branch costs less, if no route's reduced cost is below `least`.

        This is the Lagrangian bound. It holds for any prices, so HiGHS need not be trusted.
        """
        fleet, least = self.items[depot], min(least, 0.0)
        rows = self.items.sum() - fleet - sum(cut.limit * p for cut, p in self.cuts.items())
        fresh = min(routes * (fleet + least) for routes in (branch.fewest, branch.most))
        return float(rows + fresh + (len(self.items) - depot - 1) * least)
