"""With several types: which vehicles to call out first, and which streets each type gets."""

from collections.abc import Sequence

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.search.segments.strips import CELL, DRIVING, FULL, Strips
from solver.jit.kernels import Array
from solver.model import ROUNDING

SIDEWAYS = 0.3
"""How much a street's place across the storm's path counts, beside its distance from the depots.
It parts the types that share a depot."""
SWEEPS = 12
"""How often each type's price is adjusted, to bring it to its share of the streets."""


class Territories:
    """Shares some streets among the types. `strips` holds all of them, for each type."""

    def __init__(self, encoded: Encoded, strips: Sequence[Strips], streets: Sequence[int]) -> None:
        self._encoded, self._strips, self._streets = encoded, strips, np.array(streets, np.int64)
        self._weights = strips[0].weights / strips[0].weights.sum()
        self._homeward = np.array([each.homeward for each in strips])
        """By type and street. It is infinite where a type may not serve."""
        self._shares = np.array(list(map(_share, encoded.views, strips)))

    def call_out(self) -> tuple[list[int], int]:
        """The spare slots, the most useful first, and how many of them the streets seem to need.

        Each in turn is the one that would serve the streets still left at the least cost for each.
        Streets that few types may serve are seen to first.
        """
        encoded, left = self._encoded, self._weights.copy()
        spare, order = list(range(len(encoded.current), encoded.shape.slots)), list[int]()
        choices = np.isfinite(self._homeward).sum(axis=0)
        if len(left) == encoded.streets:
            for kind in encoded.kinds[: len(encoded.current)]:
                left -= self._offer(kind, left, choices)[1]
        needed = None
        while spare and (needed is None or len(order) < 2 * needed + 4):
            firsts = {encoded.kinds[slot]: slot for slot in reversed(spare)}
            able = np.isfinite(self._homeward[list(firsts)])
            if not able.any():
                break
            wanted = able.any(axis=0) & (left > ROUNDING * self._weights)
            if not wanted.any():  # Further vehicles are ranked as if they began again.
                needed, left = len(order) if needed is None else needed, self._weights.copy()
                continue
            hardest = int(np.where(wanted, choices, len(self._strips) + 1).argmin())
            kinds = [kind for kind, may in zip(firsts, able[:, hardest], strict=True) if may]
            offers = {kind: self._offer(kind, left, choices) for kind in kinds}
            best = min(kinds, key=lambda kind: offers[kind][0])
            left -= offers[best][1]
            order.append(firsts[best])
            spare.remove(firsts[best])
        return order, len(order) if needed is None else needed

    def divide(self, kinds: Sequence[int], *, compact: bool) -> Array:
        """The type of each street, for vehicles of these types. It is -1 if none may serve it.

        Each type has its share of every hour's work, unless the territories are to be `compact`.
        """
        first, owners = self._strips[0], np.full(len(self._streets), -1)
        shares = np.bincount(kinds, minlength=len(self._strips)) * self._shares
        costs = np.where(shares[:, None] > 0, self._homeward, np.inf)
        nearest = first.across[self._homeward.argmin(axis=1)]
        ranks = np.argsort(np.argsort(nearest, kind="stable")) / len(shares)
        costs -= SIDEWAYS * ranks[:, None] * first.across * first.per_unit
        servable = np.flatnonzero(np.isfinite(costs).any(axis=0))
        by_time = servable[np.argsort(first.due[servable], kind="stable")]
        in_bands = first.follows_windows and not compact
        bands = max(len(by_time) // (2 * CELL * len(kinds)), 1) if in_bands else 1
        # What only one type may serve is counted at once, so that it keeps room for all of that.
        forced = np.isfinite(costs).sum(axis=0) == 1
        owners[forced] = costs[:, forced].argmin(axis=0)
        rooms = shares / max(shares.sum(), ROUNDING) * self._weights[servable].sum()
        rooms -= np.bincount(owners[forced], self._weights[forced], len(shares))
        for band in np.array_split(by_time[~forced[by_time]], bands):
            weights, wanted = self._weights[band], np.maximum(rooms, 0) + ROUNDING * shares
            if len(band):
                owners[band] = _auction(costs[:, band], weights, wanted / wanted.sum())
                rooms -= np.bincount(owners[band], weights, len(shares))
        return owners

    def _offer(self, kind: int, left: Array, choices: Array) -> tuple[float, Array]:
        """What one more vehicle would cost for each unit of work, and the work that it would do."""
        homeward, view = self._homeward[kind], self._encoded.views[kind]
        order = np.lexsort((homeward, choices))
        work = np.where(np.isfinite(homeward), left, 0)[order]
        taken = np.zeros(len(left))
        taken[order] = np.clip(self._shares[kind] - (np.cumsum(work) - work), 0, work)
        if not (done := taken.sum()):
            return np.inf, taken
        drives = view.problem.tasks["drive"][2 * self._streets]
        cost = (
            view.problem.rules["fixed_cost"][0] + DRIVING * (drives * taken / self._weights).sum()
        )
        trips = max(done * self._strips[kind].load / view.problem.rules["trip_capacity"][0], 1)
        cost += 2 * trips * np.average(homeward[taken > 0], weights=taken[taken > 0])
        return float(cost / done), taken


def _share(view: Encoded, strips: Strips) -> float:
    """How much of the work one vehicle of a type has the time and the salt for."""
    tasks, share = view.problem.tasks, 1 / max(strips.at_once, 1)
    if tasks["allowed"][view.first_refill :].any():
        return share
    return min(
        share, FULL * float(view.problem.rules["trip_capacity"][0]) / (strips.load or 1e-300)
    )


def _auction(costs: Array, weights: Array, shares: Array) -> Array:
    """For each column, the row with the least cost, once prices give each row about its share."""
    far = 4 * np.abs(costs[np.isfinite(costs)]).max() + 1
    costs = np.where(np.isfinite(costs), costs, 1e3 * far)
    prices = np.zeros((len(costs), 1))
    for kind in np.tile(np.flatnonzero(shares), SWEEPS):
        prices[kind] = np.inf
        leads = np.clip((costs + prices).min(axis=0) - costs[kind], -far, far)
        order = np.argsort(-leads, kind="stable")
        last = np.searchsorted(np.cumsum(weights[order]), shares[kind] * weights.sum())
        prices[kind] = leads[order[min(last, len(order) - 1)]]
    return (costs + prices).argmin(axis=0)
