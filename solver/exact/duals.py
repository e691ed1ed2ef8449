"""The master problem's prices, and the bound that follows from them."""

from dataclasses import dataclass

from solver.exact.branching import Branch
from solver.exact.columns import Columns
from solver.exact.cuts import Triple
from solver.kernels import Array


@dataclass(frozen=True)
class Duals:
    items: Array
    tolls: dict[Triple, float]
    """What a route pays for crossing each cut that binds."""

    def reduced(self, columns: Columns) -> Array:
        cost = columns.cost.copy()
        for has, dual in zip(columns.has, self.items, strict=True):
            cost -= has * dual
        for triple, toll in self.tolls.items():
            cost += columns.crossing(triple) * toll
        return cost

    def bound(self, branch: Branch, depot: int, least: float) -> float:
        """No plan of the branch costs less, if no route's reduced cost is below `least`.

        This is the Lagrangian bound. It holds for any prices, so HiGHS need not be trusted.
        """
        fleet, least = self.items[depot], min(least, 0.0)
        rows = self.items.sum() - fleet - sum(self.tolls.values())
        fresh = min(routes * (fleet + least) for routes in (branch.fewest, branch.most))
        return float(rows + fresh + (len(self.items) - depot - 1) * least)
