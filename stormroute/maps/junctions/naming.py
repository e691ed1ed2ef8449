"""Ids for the ends of lines that have only geometry, and for the points where they meet."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from stormroute.maps.junctions.heights import are_apart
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
    lowest = np.full(len(uses), np.inf)
    np.fmin.at(lowest, spot, sketch.heights)
    doubtful |= np.isin(spot[vertices], spot[are_apart(sketch.heights, lowest[spot])])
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


def numbers_as_drawn(xy: np.ndarray, sure: np.ndarray) -> dict[complex, int]:
    """Numbers the positions that repeat or are `sure` to be nodes, in the order of the lines."""
    _, first, spot, uses = np.unique(xy, return_index=True, return_inverse=True, return_counts=True)
    uses[spot[sure]] += 1
    return {place: n for n, place in enumerate(xy[np.sort(first[uses > 1])].tolist(), 1)}


def name_nodes(sketch: Sketch, nodes: Nodes, numbers: Mapping[complex, int]) -> set[str]:
    """Gives the names of the nodes that had none of these `numbers`, and so come after them.

    Thus a junction that is made or merged changes no other node's id.
    """
    names: dict[int, str] = {}
    free, added = dict(numbers), set[str]()
    owners, firsts = sketch.owner[list(nodes.of_vertex)].tolist(), sketch.first.tolist()
    places = sketch.xy[list(nodes.of_vertex)].tolist()
    for line, place, (vertex, node) in zip(owners, places, nodes.of_vertex.items(), strict=True):
        if node not in names and place in free:
            names[node] = f"n{free.pop(place)}"
        elif node not in names:
            names[node] = f"n{len(numbers) + len(added) + 1}"
            added.add(names[node])
        sketch.lines[line].nodes[vertex - firsts[line]] = names[node]
    return added if numbers else set()


def share_in_one_network(sketch: Sketch, nodes: Nodes) -> float:
    """The share of the length that the largest network has."""
    owners = sketch.owner[list(nodes.of_vertex)].tolist()
    network = networks(sketch.lines, list(zip(owners, nodes.of_vertex.values(), strict=True)))
    lengths = np.bincount(np.array(network)[sketch.owner], abs(sketch.step))
    return float(lengths.max() / lengths.sum())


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
