"""The best start for one block of services with windows."""

from typing import NamedTuple

import numpy as np

from solver.jit.kernels import Array, inlined

FLAT = 1e-9
"""A slope this small, as a share of all the slopes, is rounding error."""


class Best(NamedTuple):
    """The least cost, and the interval of shifts that have it."""

    cost: float
    first: float
    last: float


@inlined
def window_cost(window: Array, time: float) -> float:
    early, late = max(window.opens - time, 0.0), max(time - window.closes, 0.0)
    cost: float = window.early * early + window.late * late
    return cost


@inlined
def best_shift(chain: Array, size: int, earliest: float, latest: float) -> Best:
    """Find the weighted median of the windows' edges.

    Each pass takes the slope at a guess and narrows the bracket to the next edge beyond it. A few
    passes without branches beat both sorting and quickselect.
    """
    falling = rising = centre = 0.0
    low, high = np.inf, -np.inf
    for index in range(size):
        link = chain[index]
        falling += link.early
        rising += link.late
        centre += link.early * link.opens + link.late * link.closes
        low, high = min(low, link.opens), max(high, link.closes)
    if falling + rising == 0:
        return Best(0.0, earliest, latest)
    flat = FLAT * (falling + rising)
    high = min(max(high, earliest), latest)
    low = min(max(low, earliest), latest) if falling > 0 else earliest
    shift = centre / (falling + rising)
    while True:
        shift = min(max(shift, low), high)
        cost = left = right = 0.0
        below, above = -np.inf, np.inf
        for index in range(size):
            link = chain[index]
            opens, closes = link.opens, link.closes
            cost += window_cost(link, shift)
            left += link.late * (shift > closes) - link.early * (shift <= opens)
            right += link.late * (shift >= closes) - link.early * (shift < opens)
            below = max(below, closes if closes < shift else opens if opens < shift else -np.inf)
            above = min(above, opens if opens > shift else closes if closes > shift else np.inf)
        if right < -flat and shift < high:
            low, falling = min(above, high), -right
        elif left >= -flat and shift > low:
            high, rising = max(below, low), max(left, 0.0)
        else:
            return Best(cost, shift, min(above, latest) if abs(right) <= flat else shift)
        shift = low + (high - low) * (falling / (falling + rising + flat))
        if rising <= flat:
            shift = high


@inlined
def choose(first: float, last: float, centred: bool) -> float:
    """One of several equally good times. The middle is the safest when forecasts change."""
    return (first + last) / 2 if centred and -np.inf < first < last < np.inf else first
