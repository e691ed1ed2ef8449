"""A town of concentric zones, and the polygon that floods a town."""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise
from random import Random

from solver.model import Street
from stormroute.scenario import Node

Point = tuple[float, float]

DEPOT = "base"

# Figure 4 of Dubois and others: the outer radius in metres, nodes a square kilometre, and degree.
_ZONES = ((1000, 10, 3), (2000, 5, 2), (4000, 2, 1))
_METRES_A_SECOND = 30 / 3.6
_CORNERS = 12  # Of the flooded polygon.


def zoned_town(random: Random) -> tuple[tuple[Node, ...], tuple[Street, ...]]:
    """Each node is joined to its nearest, and then the islands by their shortest gaps."""
    points, degrees, inner = [(0.0, 0.0)], [_ZONES[0][2]], 0
    for radius, density, degree in _ZONES:
        for _ in range(round(density * math.pi * (radius**2 - inner**2) / 1e6)):
            distance = math.sqrt(random.uniform(inner**2, radius**2))
            points.append(_towards((0, 0), random.uniform(0, math.tau), distance))
            degrees.append(degree)
        inner = radius
    pairs = combinations(range(len(points)), 2)
    gaps = sorted((math.dist(points[a], points[b]), a, b) for a, b in pairs)
    names = [DEPOT, *(f"n{number}" for number in range(1, len(points)))]
    islands = list(range(len(points)))
    streets: list[Street] = []
    for length, a, b in gaps:
        if degrees[a] > 0 or degrees[b] > 0 or islands[a] != islands[b]:
            time = max(round(length / _METRES_A_SECOND), 1)
            streets.append(Street(f"s{len(streets) + 1}", names[a], names[b], time, two_way=True))
            islands = [islands[a] if island == islands[b] else island for island in islands]
        degrees[a] -= 1
        degrees[b] -= 1
    nodes = (Node(name, *point) for name, point in zip(names, points, strict=True))
    return tuple(nodes), tuple(streets)


def flooded_polygon(random: Random, points: Sequence[Point]) -> tuple[Point, ...]:
    """A ragged oval about one of the points, grown until it holds half of them."""
    centre, heading = random.choice(points), random.uniform(0, math.tau)
    angles = [math.tau * corner / _CORNERS for corner in range(_CORNERS)]
    radii = [random.uniform(0.75, 1.25) / math.hypot(math.cos(a), 2 * math.sin(a)) for a in angles]
    size = max(sorted(math.dist(centre, point) for point in points)[len(points) // 2], 10.0)
    while True:
        corners = zip(angles, radii, strict=True)
        polygon = tuple(_towards(centre, heading + a, size * radius) for a, radius in corners)
        if 2 * sum(inside(polygon, point) for point in points) >= len(points):
            return polygon
        size *= 1.1


def inside(polygon: Sequence[Point], point: Point) -> bool:
    x, y = point
    crossings = sum(
        (y0 > y) != (y1 > y) and x < x0 + (x1 - x0) * (y - y0) / (y1 - y0)
        for (x0, y0), (x1, y1) in pairwise([*polygon, polygon[0]])
    )
    return crossings % 2 == 1


def _towards(origin: Point, angle: float, distance: float) -> Point:
    x, y = origin[0] + distance * math.cos(angle), origin[1] + distance * math.sin(angle)
    return round(x, 1), round(y, 1)
