"""Bearings along lines, and the words for a turn. Points are east and north."""

import math
from collections.abc import Sequence
from itertools import pairwise

from stormroute.outputs.drawing.paths import length
from stormroute.outputs.replay.model import Point

STRAIGHT = 25.0
"""A change of bearing, in degrees, below which a driver goes straight on."""
_BEAR, _SHARP = 55.0, 135.0
_FORK = 40.0  # Two ways ahead that are closer than this could be taken for each other.
_COMPASS = "north north-east east south-east south south-west west north-west"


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
    reach = min(reach, length(points) / (3 if points[0] == points[-1] else 1))
    (x, y), (far_x, far_y) = points[0], point_along(points, reach)
    return None if (x, y) == (far_x, far_y) else math.degrees(math.atan2(far_x - x, far_y - y))


def change(before: float, after: float) -> float:
    """From one bearing to another, between -180 and 180 degrees. A turn to the right is above 0."""
    return (after - before + 180) % 360 - 180


def compass(degrees: float) -> str:
    return _COMPASS.split()[round(degrees / 45) % 8]


def turn_words(angle: float, others: Sequence[float] = ()) -> str:
    """Such as "bear left". `others` are the angles of the ways that are not taken."""
    rivals = [other for other in others if 0 < abs(other - angle) < _FORK and abs(other) < _BEAR]
    if abs(angle) < _BEAR and any(abs(other) < abs(angle) + STRAIGHT / 2 for other in rivals):
        if all(other > angle for other in rivals):
            return "keep left"
        if all(other < angle for other in rivals):
            return "keep right"
    if abs(angle) < STRAIGHT:
        return "straight on"
    how = "bear" if abs(angle) < _BEAR else "turn" if abs(angle) < _SHARP else "turn sharp"
    return f"{how} {'right' if angle > 0 else 'left'}"


def ordinal(number: int) -> str:
    ending = "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10)
    return f"{number}{ending or 'th'}"
