"""Roundabouts, which a scenario does not mark: small, round rings of one-way streets."""

import math
from collections.abc import Sequence
from itertools import pairwise

from stormroute.geometry import length_of
from stormroute.outputs.export.ground.streets import Ground, Way

Ring = tuple[Way, ...]
_LONGEST = 450.0  # Metres around.
_MOST_STREETS = 24
_ROUNDNESS = 0.9  # A circle has 1, a hexagon 0.91, and a square block of one-way streets 0.79.
_SMALL, _SMALL_ROUNDNESS = 130.0, 0.78  # A ring this short is no block, however it is drawn.
_SHARPEST = 100.0  # Degrees, between two streets of a ring.
_MOST_TRIES = 200  # Of paths from one street, so that a mesh of tiny streets takes no time.


def ring_of(ground: Ground, way: Way) -> Ring:
    """The streets of the roundabout that a way is part of, or none."""
    if not ground.axes.metres or not _may_circle(ground, way):
        return ()
    paths: list[Ring] = [(way,)]
    for _ in range(_MOST_TRIES):
        if not paths:
            break
        path = paths.pop(0)
        node = ground.target(path[-1])
        if node == ground.origin(way):
            if _is_round(ground, path) and exits_passed(ground, path, path) > 1:
                return path
        elif (
            len(path) < _MOST_STREETS and sum(length_of(ground.points(w)) for w in path) < _LONGEST
        ):
            onward = (w for w in ground.exits(node) if w not in path and _may_circle(ground, w))
            paths += [(*path, each) for each in onward if _bend(ground, path[-1], each) < _SHARPEST]
    return ()


def exits_passed(ground: Ground, ring: Ring, driven: Sequence[Way]) -> int:
    """How many ways lead off a ring at the ends of the streets that were driven on it."""
    return sum(way not in ring for each in driven for way in ground.exits(ground.target(each)))


def _bend(ground: Ground, before: Way, after: Way) -> float:
    return abs(ground.angle(before, after) or 0.0)


def _may_circle(ground: Ground, way: Way) -> bool:
    link = ground.town.links[way.road]
    return link.placed and not link.two_way


def _is_round(ground: Ground, ring: Ring) -> bool:
    points = [point for way in ring for point in ground.points(way)]
    area = abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in pairwise(points))) / 2
    around = length_of(points)
    least = _SMALL_ROUNDNESS if around <= _SMALL and len(ring) > 3 else _ROUNDNESS
    return 0 < around <= _LONGEST and 4 * math.pi * area / around**2 >= least
