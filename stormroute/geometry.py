"""Lengths and bearings of lines on a plane. Points are east and north."""

import math
from collections.abc import Sequence
from itertools import pairwise

Point = tuple[float, float]

METRES_PER_DEGREE = 111_195
"""Along a meridian, on a round Earth."""


def length_of(points: Sequence[Point]) -> float:
    return sum(map(math.dist, points, points[1:]))


def point_along(points: Sequence[Point], distance: float) -> Point:
    """The point that lies `distance` along a line, or its end if the line is shorter."""
    for a, b in pairwise(points):
        if 0 < (piece := math.dist(a, b)) >= distance:
            share = distance / piece
            return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])
        distance -= piece
    return points[-1]


def bearing(points: Sequence[Point], reach: float) -> float | None:
    """Degrees clockwise from north over a line's first `reach`, or None if it goes nowhere."""
    # A loop comes back to where it began, so it is followed for no more than a third.
    if points[0] == points[-1]:
        reach = min(reach, length_of(points) / 3)
    (x, y), (far_x, far_y) = points[0], point_along(points, reach)
    return None if (x, y) == (far_x, far_y) else math.degrees(math.atan2(far_x - x, far_y - y))


def change(before: float, after: float) -> float:
    """From one bearing to another, between -180 and 180 degrees. A turn to the right is above 0."""
    return (after - before + 180) % 360 - 180
