"""Ids for the ends of lines that have only geometry, and for the points where they meet."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stormroute.maps.junctions.levels import Visit, meetings
from stormroute.maps.junctions.sketch import Sketch
from stormroute.maps.lines import Line


class Nodes(NamedTuple):
    of_vertex: dict[int, int]
    """The node at each vertex that is an end or a junction, in the order of the vertices."""
    overpasses: int
    """How many points have lines that do not meet, being at different levels."""


def find_nodes(sketch: Sketch) -> Nodes:
    _, spot, uses = np.unique(sketch.xy, return_inverse=True, return_counts=True)
    vertices = np.flatnonzero((uses[spot] > 1) | ~sketch.inner)
    nodes = dict(zip(vertices.tolist(), spot[vertices].tolist(), strict=True))
    raised = np.array([bool(line.level.along or line.level.ends) for line in sketch.lines])
    doubtful = np.isin(spot[vertices], spot[raised[sketch.owner] & (uses[spot] > 1)])
    visits: dict[int, dict[Visit, int]] = defaultdict(dict)
    for vertex in vertices[doubtful].tolist():
        line = sketch.owner[vertex]
        visits[nodes[vertex]][Visit(sketch.lines[line], vertex - int(sketch.first[line]))] = vertex
    overpasses = 0
    for numbers in visits.values():
        groups = meetings(list(numbers))
        overpasses += len(groups) > 1
        for group in groups:
            for visit in group:
                nodes[numbers[visit]] = len(uses) + numbers[group[0]]
            if len(group) == 1 and not group[0].is_end:
                del nodes[numbers[group[0]]]
    return Nodes(nodes, overpasses)


def name_nodes(sketch: Sketch, nodes: Nodes) -> None:
    names: dict[int, str] = {}
    owners, firsts = sketch.owner[list(nodes.of_vertex)].tolist(), sketch.first.tolist()
    for line, (vertex, node) in zip(owners, nodes.of_vertex.items(), strict=True):
        name = names.setdefault(node, f"n{len(names) + 1}")
        sketch.lines[line].nodes[vertex - firsts[line]] = name


def networks(lines: Sequence[Line], visits: Sequence[tuple[int, object]]) -> list[int]:
    """For each line, a number that its whole network shares. A visit is (line, node)."""
    leaders = list(
        range(len(lines))
    )  # A union-find: networkx takes longer to load than this to run.

    def leader(line: int) -> int:
        while leaders[line] != line:
            leaders[line] = leaders[leaders[line]]
            line = leaders[line]
        return line

    first: dict[object, int] = {}
    for line, node in visits:
        if first.setdefault(node, line) != line:
            leaders[leader(line)] = leader(first[node])
    return list(map(leader, range(len(lines))))
