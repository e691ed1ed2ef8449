"""A check of maps whose lines name their nodes, and so meet nowhere else."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from stormroute.formats.error_text import shown, warn
from stormroute.maps.junctions.naming import networks
from stormroute.maps.junctions.sketch import NEAR, Sketch, positions
from stormroute.maps.lines import Line, length_of


def warn_of_missed_nodes(lines: Sequence[Line], source: object) -> None:
    """Warns of lines that run through a dead end, or through a node of another network."""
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
    point, segment, _, _ = sketch.near(spots, NEAR)
    owner = sketch.owner[segment]
    clear = np.minimum(
        *(abs(sketch.xy[e[owner]] - spots[point]) for e in (sketch.first, sketch.last))
    )
    missed: dict[str, Line] = {}
    for index, number in zip(point[clear > NEAR], owner[clear > NEAR], strict=True):
        node, line = names[index], lines[number]
        own = ends[node][1]
        apart = uses[node] == 1 or network[own] != network[number]
        # A row that is not as long as it is drawn has no true course.
        true = abs(line.length - length_of(line.points)) <= 0.02 * line.length
        if apart and true and line.level.along == lines[own].level.along:
            missed.setdefault(node, line)
    if missed:
        node, line = next(iter(missed.items()))
        warn(
            source,
            f"lines run through {len(missed):,} of the junctions without ending there, as "
            f"{line.id} does at node {shown(node)}, and are not joined there. Split them there, or "
            "remove the columns of nodes so that the geometry decides.",
        )
