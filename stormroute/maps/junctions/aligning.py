"""Gives lines that overlap the same cuts, and moves junctions from a copy to its host."""

from bisect import bisect_left, bisect_right, insort
from collections import Counter
from collections.abc import Sequence
from itertools import chain

from stormroute.maps.junctions.copies import Copies, Copy
from stormroute.maps.junctions.overlaps import Overlap
from stormroute.maps.junctions.sketch import Sketch, as_point
from stormroute.maps.lines import Line, Point


class _Ruler:
    """A line's points by their measure, to which more can be added."""

    def __init__(self, sketch: Sketch, line: int, uses: Counter[Point]) -> None:
        self._sketch, self._uses = sketch, uses
        self.line = sketch.lines[line]
        self.measures = sketch.measure[sketch.first[line] : sketch.last[line] + 1].tolist()
        self.points = dict(zip(self.measures, self.line.points, strict=True))

    def between(self, start: float, end: float) -> list[float]:
        return self.measures[bisect_left(self.measures, start) : bisect_right(self.measures, end)]

    def mark(self, measure: float, slack: float, like: Point | None = None) -> float:
        """The measure of a point within `slack`: `like`, an end, a junction, or else any."""
        ends = self.measures[0], self.measures[-1]
        measure = min(max(measure, ends[0]), ends[1])

        def rank(other: float) -> tuple[bool, bool, bool, float]:
            point = self.points[other]
            return point != like, other not in ends, self._uses[point] < 2, abs(other - measure)

        if known := self.between(measure - slack, measure + slack):
            return min(known, key=rank)
        insort(self.measures, measure)
        self.points[measure] = as_point(self._sketch.at(measure))
        return measure

    def segments(self, one: float, other: float) -> range:
        return range(*sorted(bisect_left(self.measures, each) for each in (one, other)))


def align(
    sketch: Sketch, runs: Sequence[Overlap], lines: Sequence[Line], copies: Copies
) -> dict[Point, Point]:
    """Notes the overlaps in `copies`. Gives the moves that then keep all of `lines` joined."""
    uses = Counter(chain.from_iterable(line.points for line in lines))
    numbers = {number for run in runs for number in (run.line, run.host)}
    rulers = {number: _Ruler(sketch, number, uses) for number in numbers}
    marked, links = [], []
    for run in runs:
        own, host = rulers[run.line], rulers[run.host]
        start, end = own.mark(run.start, run.slack), own.mark(run.end, run.slack)
        host_start = host.mark(run.host_start, run.slack, own.points[start])
        host_end = host.mark(run.host_end, run.slack, own.points[end])
        marked.append(run._replace(start=start, end=end, host_start=host_start, host_end=host_end))
        links += [(own.points[start], host.points[host_start])]
        links += [(own.points[end], host.points[host_end])]
    for run in marked:
        own = rulers[run.line]
        uses.subtract(own.points[measure] for measure in own.between(run.start, run.end)[1:-1])
    for run in runs:
        own, host = rulers[run.line], rulers[run.host]
        scale = (run.host_end - run.host_start) / run.length
        for measure in own.between(run.start, run.end):
            if uses[point := own.points[measure]] > 0:
                there = host.mark(run.host_start + (measure - run.start) * scale, run.slack, point)
                links.append((point, host.points[there]))
    for run in marked:
        own, host = rulers[run.line], rulers[run.host]
        copies.repeats[own.line].update(own.segments(run.start, run.end))
        segments = host.segments(run.host_start, run.host_end)
        copies.add(Copy(own.line, run.same_way), host.line, segments)
    for ruler in rulers.values():
        ruler.line.points = [ruler.points[measure] for measure in ruler.measures]
    return _moves(links)


def _moves(links: Sequence[tuple[Point, Point]]) -> dict[Point, Point]:
    """Takes all the points that are linked, at any remove, to one of the hosts' points."""
    moves: dict[Point, Point] = {}

    def last(point: Point) -> Point:
        while point in moves:
            point = moves[point]
        return point

    for point, target in links:
        if last(point) != last(target):
            moves[last(point)] = last(target)
    return {point: last(point) for point in moves}
