"""Which of the plans that were found stands for each size of fleet.

A fleet can drive any plan that needs no more trucks of any type than it has. So each size chooses
among the plans made for all sizes, and the luck of one search cannot make a larger fleet dearer.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from stormroute.sizing.mix import Counts
from stormroute.sizing.trials import Night

COST_NOISE = 0.015
"""The share by which two searches for one fleet commonly differ in cost."""
SHARE_NOISE = 0.01
"""The same for the share of passes that are on time."""


class Row(NamedTuple):
    """A size of fleet, with its plan or the `reason` that it has none."""

    size: int
    counts: Counts
    night: Night | None
    reason: str | None = None
    worst: Night | None = None
    """The night on which the worst truck to lose breaks down."""


def chosen(nights: Sequence[Night], smaller: Night | None) -> Night | None:
    """The cheapest plan that is as punctual as the `smaller` fleet's, which is among `nights`.

    Only a saving that is too large to be noise is taken at the price of punctuality.
    """
    cheapest = min(nights, key=_price, default=None)
    if cheapest is None or smaller is None:
        return cheapest
    steady = min((each for each in nights if each.on_time >= smaller.on_time), key=_price)
    return steady if steady.cost <= cheapest.cost * (1 + COST_NOISE) else cheapest


def dips(rows: Sequence[Row]) -> list[int]:
    """The sizes whose plan is cheaper than the one before it, but less punctual."""
    pairs = pairwise(rows)
    return [b.size for a, b in pairs if a.night and b.night and b.night.on_time < a.night.on_time]


def _price(night: Night) -> tuple[float, float, int]:
    return night.cost, -night.on_time, len(night.routes)
