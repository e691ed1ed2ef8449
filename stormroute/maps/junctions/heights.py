"""Z coordinates, which tell a bridge from a junction where a map is drawn in three dimensions."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from stormroute.maps.lines import Line, Point

HEADROOM = 3.0
"""Lines whose heights differ by less are on one road."""
_TALLEST = 50.0  # A larger difference is that between a height and a 0 that stands for none.
_MOST_BRIDGES = 0.3  # Heights that disagree at a larger share of the shared points are noise.


def are_apart(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Whether one passes over the other. An unknown height, which is NaN, is apart from none."""
    apart: np.ndarray = (abs(one - other) >= HEADROOM) & (abs(one - other) <= _TALLEST)
    return apart


def trust_heights(lines: Sequence[Line]) -> None:
    """Gives lines their `heights`, if those mostly agree where the lines meet."""
    raised = [line for line in lines if line.z]
    if not any(any(line.z) for line in raised):
        return
    found: dict[Point, list[float]] = defaultdict(list)
    for line in raised:
        for point, height in zip(line.points, line.z, strict=True):
            found[point].append(height)
    spreads = [max(each) - min(each) for each in found.values() if len(each) > 1]
    if sum(spread >= HEADROOM for spread in spreads) <= max(1, _MOST_BRIDGES * len(spreads)):
        for line in raised:
            line.heights = dict(zip(line.points, line.z, strict=True))
