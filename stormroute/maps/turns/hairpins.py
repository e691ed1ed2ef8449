"""Turns that double back from one street into another, as where two carriageways merge."""

import heapq
from collections.abc import Iterator, Mapping, Sequence

from stormroute.geometry import bearing, change, length_of
from stormroute.maps.lines import Line, Point
from stormroute.maps.turns.graph import Edge, Links, TurnGraph

SHARPEST = 35
"""Degrees between two streets, under which a truck cannot turn from one into the other."""
LONGEST_WAY_ROUND = 5000
"""Metres. Rather than drive further, a truck shunts round the hairpin."""
_SIGHT = 20  # Metres along a street, to the point that gives its bearing.
_U_TURN = 500  # Metres that it is worth driving to save a U-turn.
_MOST_SEARCHED = 3000  # Vertices, in looking for one way round.
_TRUE_TO_LENGTH = 0.1  # A line that is further from its stated length does not show the bends.


def hairpins(graph: TurnGraph, u_turns: set[Edge]) -> set[Edge]:
    """Those to forbid. Each has a way round, so whatever was in reach stays in reach.

    Where the only way round is to turn in a two-way street, that is taken out of the forbidden
    `u_turns`.
    """
    links = graph.without(u_turns)
    looks = list(bearings(graph))
    sharp = [
        (vertex, out)
        for vertex, exits in enumerate(links)
        if len(exits) > 1 and (into := looks[vertex])
        for out in exits
        if (onward := looks[out])
        and abs(change(onward[0], into[1])) < SHARPEST
        and graph.ways[vertex].street != graph.ways[out].street
    ]
    for vertex, out in sharp:
        links[vertex] = [other for other in links[vertex] if other != out]
    lengths = [line.length for _, line in graph.roads] if sharp else []
    banned = set()
    turning = dict(sorted(u_turns)) if sharp else {}
    for edge in sharp:
        way_round = _way_round(edge, links, lengths, {}) or _way_round(
            edge, links, lengths, turning
        )
        if way_round:
            banned.add(edge)
        for vertex, out in way_round or [edge]:
            if out not in links[vertex]:
                links[vertex] = [*links[vertex], out]
                u_turns.discard((vertex, out))
    return banned


def bearings(graph: TurnGraph) -> Iterator[tuple[float, float] | None]:
    """For each vertex, in degrees: looking into its street from its start, and from its end."""
    ends = None
    for way, (street, line) in zip(graph.ways, graph.roads, strict=True):
        if way.origin != street.origin:
            yield ends and (ends[1], ends[0])  # Its other direction came just before.
        else:
            ends = _from_each_end(line.points) if _shows_its_angles(line) else None
            yield ends


def _from_each_end(points: Sequence[Point]) -> tuple[float, float]:
    return bearing(points, _SIGHT) or 0.0, bearing(points[::-1], _SIGHT) or 0.0


def _shows_its_angles(line: Line) -> bool:
    """A loop does not, since its two directions are one vertex."""
    stated, points = line.stated_length, line.points
    sketched = stated and abs(length_of(points) - stated) > _TRUE_TO_LENGTH * stated
    return not sketched and points[0] != points[-1]


def _way_round(
    edge: Edge, links: Links, lengths: Sequence[float], turning: Mapping[int, int]
) -> list[Edge]:
    """The turns that do the work of one, if any do. It may use the U-turns in `turning`."""
    start, goal = edge
    queue = [(0.0, start, start)]
    before: dict[int, int] = {}
    while queue and len(before) < _MOST_SEARCHED:
        metres, vertex, last = heapq.heappop(queue)
        if metres > LONGEST_WAY_ROUND:
            break
        if vertex in before:
            continue
        before[vertex] = last
        if vertex == goal:
            path = []
            while vertex != start:
                path.append((before[vertex], vertex))
                vertex = before[vertex]
            return path
        onward = metres + (vertex != start) * lengths[vertex]
        for out in links[vertex]:
            heapq.heappush(queue, (onward, out, vertex))
        if vertex in turning:
            heapq.heappush(queue, (onward + _U_TURN, turning[vertex], vertex))
    return []
