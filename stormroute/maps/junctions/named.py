"""Lines that name their nodes, and run through others without ending there."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from stormroute.formats.error_text import shown, warn
from stormroute.geometry import length_of
from stormroute.maps.junctions.naming import networks
from stormroute.maps.junctions.sketch import NEAR, Sketch, positions
from stormroute.maps.lines import Line, Point


def join_missed_nodes(lines: Sequence[Line], source: object) -> None:
    """Joins lines to the nodes of another network that they run through, with a warning.

    A dead end of their own network may be under a bridge, so it only gets the warning.
    """
    visits = [(number, node) for number, line in enumerate(lines) for node in line.nodes.values()]
    uses, network = Counter(node for _, node in visits), networks(lines, visits)
    main = Counter(network).most_common(1)[0][0]
    ends = {
        node: (line.points[place], number)
        for number, line in enumerate(lines)
        for place, node in line.nodes.items()
        if uses[node] == 1 or network[number] != main
    }
    if not ends:
        return
    sketch, names = Sketch(lines), list(ends)
    spots = positions(point for point, _ in ends.values())
    point, segment, share, _ = sketch.near(spots, NEAR)
    owner = sketch.owner[segment]
    clear = np.minimum(
        *(abs(sketch.xy[e[owner]] - spots[point]) for e in (sketch.first, sketch.last))
    )
    missed: dict[str, Line] = {}
    joins: dict[int, dict[str, tuple[int, float, Point]]] = defaultdict(dict)
    for row in np.flatnonzero(clear > NEAR).tolist():
        index, number = point[row], int(owner[row])
        node, line = names[index], lines[number]
        own = ends[node][1]
        apart = uses[node] == 1 or network[own] != network[number]
        # A row that is not as long as it is drawn has no true course.
        true = abs(line.length - length_of(line.points)) <= 0.02 * line.length
        if apart and true and line.level.along == lines[own].level.along:
            missed.setdefault(node, line)
            if network[own] != network[number]:
                place = int(segment[row] - sketch.first[number]) + 1
                joins[number].setdefault(node, (place, share[row], ends[node][0]))
    for number, nodes in joins.items():
        _add_nodes(lines[number], nodes)
    if missed:
        node, line = next(iter(missed.items()))
        warn(
            source,
            f"lines run through {len(missed):,} of the junctions without ending there, as "
            f"{line.id} does at node {shown(node)}, and are joined there only where streets "
            "would otherwise be cut off. Split them there, or remove the columns of nodes so that "
            "the geometry decides.",
        )


def _add_nodes(line: Line, nodes: dict[str, tuple[int, float, Point]]) -> None:
    """Each node has the position of the point that it goes before, a share and a place."""
    for node, (place, _, point) in sorted(nodes.items(), key=lambda each: each[1], reverse=True):
        line.points = [*line.points[:place], point, *line.points[place:]]
        line.nodes = {i + (i >= place): own for i, own in line.nodes.items()} | {place: node}
