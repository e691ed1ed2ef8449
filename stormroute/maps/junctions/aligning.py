"""Gives lines that overlap the same cuts, and moves junctions from a copy to its host."""

from bisect import bisect_left, bisect_right, insort
from collections import Counter
from collections.abc import Sequence
from itertools import chain, pairwise

from stormroute.maps.junctions.copies import Copies, Copy
from stormroute.maps.junctions.edits import Moves
from stormroute.maps.junctions.overlaps import Overlap
from stormroute.maps.junctions.sketch import Sketch, as_point
from stormroute.maps.lines import Line, Point


class _Ruler:
    """A line's points by their measure, to which more can be added."""

    def __init__(self, sketch: Sketch, line: int, uses: Counter[Point]) -> None:
        self._sketch, self._uses = sketch, uses
        self.line = sketch.lines[line]
        self.measures: list[float] = sketch.measure[
            sketch.first[line] : sketch.last[line] + 1
        ].tolist()
        self._marks: set[float] = set()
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
            measure = min(known, key=rank)
        else:
            insort(self.measures, measure)
            self.points[measure] = as_point(self._sketch.at(measure))
        self._marks.add(measure)
        return measure

    def gather(self, start: float, end: float, slack: float, moves: Moves) -> None:
        """Makes one of the junctions within `slack` of each other, which only noise has parted."""
        nearby = self.between(start - slack, end + slack)
        ends = self.measures[0], self.measures[-1]
        cuts = (
            m for m in nearby if m in self._marks or m in ends or self._uses[self.points[m]] > 1
        )
        for one, other in pairwise(cuts):
            if other - one <= slack:
                for each in self.between(one, other):
                    moves.link(self.points[each], self.points[one])

    def segments(self, one: float, other: float) -> range:
        return range(*sorted(bisect_left(self.measures, each) for each in (one, other)))


def align(
    sketch: Sketch, runs: Sequence[Overlap], lines: Sequence[Line], copies: Copies
) -> dict[Point, Point]:
    """Notes the overlaps in `copies`. Gives the moves that then keep all of `lines` joined."""
    uses = Counter(chain.from_iterable(line.points for line in lines))
    numbers = {number for run in runs for number in (run.line, run.host)}
    rulers = {number: _Ruler(sketch, number, uses) for number in numbers}
    marked, moves = [], Moves()
    for run in runs:
        own, host = rulers[run.line], rulers[run.host]
        start, end = own.mark(run.start, run.slack), own.mark(run.end, run.slack)
        host_start = host.mark(run.host_start, run.slack, own.points[start])
        host_end = host.mark(run.host_end, run.slack, own.points[end])
        marked.append(run._replace(start=start, end=end, host_start=host_start, host_end=host_end))
        moves.link(own.points[start], host.points[host_start])
        moves.link(own.points[end], host.points[host_end])
    for run in marked:
        own = rulers[run.line]
        uses.subtract(own.points[measure] for measure in own.between(run.start, run.end)[1:-1])
    for run in runs:
        own, host = rulers[run.line], rulers[run.host]
        scale = (run.host_end - run.host_start) / run.length
        for measure in own.between(run.start, run.end):
            if uses[point := own.points[measure]] > 0:
                there = host.mark(run.host_start + (measure - run.start) * scale, run.slack, point)
                moves.link(point, host.points[there])
    for run in marked:
        own, host = rulers[run.line], rulers[run.host]
        copies.repeats[own.line].update(own.segments(run.start, run.end))
        segments = host.segments(run.host_start, run.host_end)
        copies.add(Copy(own.line, run.same_way), host.line, segments)
        if not run.exact:
            start, end = sorted((run.host_start, run.host_end))
            host.gather(start, end, run.slack, moves)
            own.gather(run.start, run.end, run.slack, moves)
    for ruler in rulers.values():
        ruler.line.points = [ruler.points[measure] for measure in ruler.measures]
    return moves.final()
