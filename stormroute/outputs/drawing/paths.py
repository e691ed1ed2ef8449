"""Many short streets as few, short SVG paths."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from stormroute.outputs.replay.model import Point

Line = Sequence[Point]

_TOLERANCE = 0.35  # Pixels by which a drawn line may stray from the true one.


def chained(lines: Iterable[Line]) -> list[list[Point]]:
    """The lines, each once, joined end to end. At a fork a chain goes on as straight as it can."""
    left = dict.fromkeys(min(tuple(line), tuple(line)[::-1]) for line in lines if len(line) > 1)
    ends = defaultdict(list)
    for line in left:
        ends[line[0]].append((line, line))
        ends[line[-1]].append((line, line[::-1]))
    chains = []
    while left:
        chain = list(left.popitem()[0])
        for _ in range(2):
            while ways := [way for way in ends[chain[-1]] if way[0] in left]:
                line, onward = min(ways, key=lambda way: _turn(chain[-2], chain[-1], way[1][1]))
                del left[line]
                chain += onward[1:]
            chain.reverse()
        chains.append(chain)
    return chains


def _turn(before: Point, corner: Point, after: Point) -> float:
    into = math.atan2(corner[1] - before[1], corner[0] - before[0])
    out = math.atan2(after[1] - corner[1], after[0] - corner[0])
    return abs(math.remainder(out - into, math.tau))


def distance_from(point: Point, start: Point, end: Point) -> float:
    """How far a point is from the straight piece between two others."""
    dx, dy, x, y = end[0] - start[0], end[1] - start[1], point[0] - start[0], point[1] - start[1]
    part = max(0.0, min(1.0, (x * dx + y * dy) / (dx * dx + dy * dy or 1)))
    return math.hypot(x - part * dx, y - part * dy)


def simplified(line: Line, tolerance: float = _TOLERANCE) -> list[Point]:
    """The points that matter to a line's shape, by Douglas and Peucker's method."""
    kept, spans = {0, len(line) - 1}, [(0, len(line) - 1)]
    while spans:
        first, last = spans.pop()
        between = range(first + 1, last)
        away = ((distance_from(line[i], line[first], line[last]), i) for i in between)
        furthest, index = max(away, default=(0.0, first))
        if furthest > tolerance:
            kept.add(index)
            spans += [(first, index), (index, last)]
    return [line[index] for index in sorted(kept)]


def path_data(lines: Iterable[Line]) -> str:
    """The `d` of a path through lines of pixels, to a tenth of a pixel."""
    parts = []
    for chain in chained(lines):
        tenths = [(round(x * 10), round(y * 10)) for x, y in simplified(chain)]
        moves = (_pair(x - from_x, y - from_y) for (from_x, from_y), (x, y) in pairwise(tenths))
        parts.append(f"M{_pair(*tenths[0])}l{' '.join(moves)}")
    return "".join(parts).replace(" -", "-")


def _pair(x: int, y: int) -> str:
    return f"{x / 10:.1f} {y / 10:.1f}".replace(".0", "")
