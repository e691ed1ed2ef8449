"""Where lines meet, and the streets between those places."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import shapely
from shapely.ops import substring

from stormroute.formats import limits
from stormroute.maps.lines import Line, Point, length_of

NEAR = 0.5
"""Metres by which a line may miss another, and still meet it."""


def name_points(lines: Sequence[Line]) -> None:
    """Gives ids to the ends of lines that have only geometry, and to the points that they share."""
    _close_gaps(lines)
    uses = Counter(point for line in lines for point in line.points)
    names: dict[Point, str] = {}
    for line in lines:
        for index, point in enumerate(line.points):
            if uses[point] > 1 or index in (0, len(line.points) - 1):
                line.nodes[index] = names.setdefault(point, f"n{len(names) + 1}")


def join_crossings(lines: Sequence[Line], source: object) -> None:
    """Gives two lines a shared point wherever they cross."""
    shapes = [shapely.LineString(line.points) for line in lines]
    tree, crossings = shapely.STRtree(shapes), []
    for one, shape in enumerate(shapes):
        for other in sorted(tree.query(shape, "crosses").tolist()):
            if one < other:
                spots = shapely.get_coordinates(shape.intersection(shapes[other])).tolist()
                crossings += [(one, other, (x, y)) for x, y in spots]
        limits.STREETS.enforce(len(crossings), source)
    for one, other, spot in crossings:
        # Where three lines cross, all must take the same point.
        known = (p for p in lines[one].points + lines[other].points if math.dist(p, spot) <= NEAR)
        point = next(known, spot)
        for index in (one, other):
            _pass_through(lines[index].points, point)


def _close_gaps(lines: Sequence[Line]) -> None:
    ends = list(dict.fromkeys(line.points[end] for line in lines for end in (0, -1)))
    spots = shapely.points(ends)
    leaders: dict[Point, Point] = {}
    for one, other in sorted(shapely.STRtree(spots).query(spots, "dwithin", NEAR).T.tolist()):
        if leaders.setdefault(ends[one], ends[one]) == ends[one]:
            leaders.setdefault(ends[other], ends[one])
    for line in lines:
        line.points[0], line.points[-1] = leaders[line.points[0]], leaders[line.points[-1]]
    tree = shapely.STRtree([shapely.LineString(line.points) for line in lines])
    for end, index in sorted(tree.query(spots, "dwithin", NEAR).T.tolist()):
        if leaders[ends[end]] == ends[end]:
            _pass_through(lines[index].points, ends[end])
    for line in lines:
        line.points = [point for point, _ in groupby(line.points)]


def _pass_through(points: list[Point], end: Point) -> None:
    points[1:-1] = [end if math.dist(point, end) <= NEAR else point for point in points[1:-1]]
    if end not in points:
        gaps = shapely.distance(shapely.linestrings(list(pairwise(points))), shapely.Point(end))
        points.insert(int(gaps.argmin()) + 1, end)


def between_junctions(lines: Sequence[Line]) -> Iterator[Line]:
    """The pieces of each line, which keep its id."""
    uses = Counter(node for line in lines for node in line.nodes.values())
    for line in lines:
        last = len(line.points) - 1
        cuts = sorted(i for i, node in line.nodes.items() if uses[node] > 1 or i in (0, last))
        for start, end in pairwise(cuts):
            ends = line.nodes[start], line.nodes[end]
            yield line.part(line.points[start : end + 1], ends, line.stated_length)


def in_parts(line: Line, names: Sequence[str]) -> Iterator[Line]:
    """Equal parts of a line, which meet at new nodes with these names."""
    nodes, parts = [line.origin, *names, line.target], len(names) + 1
    geometry, step = shapely.LineString(line.points), length_of(line.points) / parts
    for index, (origin, target) in enumerate(pairwise(nodes)):
        points = line.points
        if step:
            points = list(substring(geometry, index * step, (index + 1) * step).coords)
        yield line.part(points, (origin, target), line.length / parts)
