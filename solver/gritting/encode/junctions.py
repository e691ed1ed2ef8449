"""Where the streets meet, for a search that keeps each vehicle to a territory."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.jit.kernels import Array
from solver.model import Pass
from solver.roads.network import Network


class Junctions(NamedTuple):
    """Street `s` has the ends `2s` and `2s + 1`. By default there are none, and no price."""

    price: float = 0.0
    """Of each vehicle beyond the first that serves streets at a junction."""
    of_end: Array = np.zeros(0, np.int64)
    """The junction of each end, by number."""
    next_end: Array = np.zeros(0, np.int32)
    """Leads round the ends at each junction. A loop's second end stands alone."""

    def sharing(self, slots: Array) -> int:
        """The vehicles beyond the first at all junctions, given the slot of each street."""
        if not len(self.of_end):
            return 0
        visits = np.unique(self.of_end * (int(slots.max()) + 1) + slots.repeat(2))
        return len(visits) - int(self.of_end.max()) - 1


def junctions_of(network: Network, ways: Sequence[Pass], price: float) -> Junctions:
    """For one of the ways of each street."""
    numbers: dict[object, int] = {}
    of_end = np.zeros(2 * len(ways), np.int64)
    for street, way in enumerate(ways):
        target = network.target(way)
        for side, node in enumerate((way.origin, street if target == way.origin else target)):
            of_end[2 * street + side] = numbers.setdefault(node, len(numbers))
    order = np.argsort(of_end, kind="stable")
    firsts = np.searchsorted(of_end[order], of_end[order])
    is_last = firsts != np.append(firsts[1:], -1)
    next_end = np.zeros(len(order), np.int32)
    next_end[order] = np.where(is_last, order[firsts], np.roll(order, -1))
    return Junctions(price, of_end, next_end)
