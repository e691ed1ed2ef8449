"""Lines cut into streets."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely
from shapely.ops import substring

from stormroute.geometry import length_of
from stormroute.maps.lines import Line


def between_junctions(lines: Sequence[Line]) -> Iterator[Line]:
    """The pieces of each line, which keep its id."""
    uses = Counter(node for line in lines for node in line.nodes.values())
    for line in lines:
        last = len(line.points) - 1
        cuts = sorted(i for i, node in line.nodes.items() if uses[node] > 1 or i in (0, last))
        for (start, end), length in zip(pairwise(cuts), _shares(line, cuts), strict=True):
            ends = line.nodes[start], line.nodes[end]
            yield line.part(line.points[start : end + 1], ends, length)


def stretches(line: Line, cuts: Sequence[int]) -> Iterator[Line]:
    """The line between each two of these positions, with the nodes and levels that it has there."""
    level, last = line.level, len(line.points) - 1
    for (start, end), length in zip(pairwise(cuts), _shares(line, cuts), strict=True):
        if ends := line.level.ends:
            inside = sum(ends) / 2 if level.heights else level.along
            level = level._replace(
                ends=(ends[0] if start == 0 else inside, ends[1] if end == last else inside)
            )
        nodes = {i - start: line.nodes[i] for i in range(start, end + 1) if i in line.nodes}
        points = line.points[start : end + 1]
        yield replace(line, points=points, nodes=nodes, stated_length=length, level=level)


def _shares(line: Line, cuts: Sequence[int]) -> list[float | None]:
    """A stated length, shared between the pieces in proportion to their drawn lengths."""
    if line.stated_length is None or len(cuts) < 3:
        return [line.stated_length] * (len(cuts) - 1)
    lengths = [length_of(line.points[start : end + 1]) for start, end in pairwise(cuts)]
    total = sum(lengths)
    return [line.stated_length * (each / total if total else 1 / len(lengths)) for each in lengths]


def in_parts(line: Line, names: Sequence[str]) -> Iterator[Line]:
    """Equal parts of a line, which meet at new nodes with these names."""
    nodes, parts = [line.origin, *names, line.target], len(names) + 1
    geometry, step = shapely.LineString(line.points), length_of(line.points) / parts
    for index, (origin, target) in enumerate(pairwise(nodes)):
        points = line.points
        if step:
            points = list(substring(geometry, index * step, (index + 1) * step).coords)
        yield line.part(points, (origin, target), line.length / parts)
