"""Ends that stop a little short of a street, or run a little past it."""

import math
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from stormroute.maps.junctions.edits import Edits, Moves
from stormroute.maps.junctions.levels import may_end_on
from stormroute.maps.junctions.naming import Nodes, networks
from stormroute.maps.junctions.sketch import NEAR, Sketch, as_point
from stormroute.maps.lines import GROUND, Point

SNAP = 2.0
"""Metres by which a loose end may miss, by default: less than the width of a lane."""
_HINT = 10.0  # A piece that is lost by up to this many metres, or twice --snap, earns a hint.
_BACK = 10.0  # How far back from its end a line is checked for running beside the other.


class Miss(NamedTuple):
    """An end, and the nearest spot on a line that it might meet."""

    gap: float
    end: int
    segment: int
    share: float


class LooseEnds:
    """An end is loose if it meets nothing, or nothing that leads to the line that it misses."""

    def __init__(self, sketch: Sketch, nodes: Nodes, snap: float) -> None:
        self._sketch, self._nodes, self._snap = sketch, nodes.of_vertex, snap
        self._uses = Counter(self._nodes.values())
        self._vertices = list(self._nodes)
        visits = zip(sketch.owner[self._vertices].tolist(), self._nodes.values(), strict=True)
        self._network = np.array(networks(sketch.lines, list(visits)))
        self._main = int(np.bincount(self._network[sketch.owner], abs(sketch.step)).argmax())
        self._edits = Edits(sketch)
        self._moves = Moves()
        self._firm: set[Point] = set()  # Where ends have met something that was not loose.
        self._made: dict[int, list[Point]] = defaultdict(list)  # New junctions, by segment.
        self.joined = 0
        self.too_wide: list[float] = []
        """For each network that stays apart from the largest, its narrowest gap."""

    def join(self) -> None:
        sketch, misses = self._sketch, self._misses()
        # Ends go to firm lines first, so that two loose ones do not settle for each other.
        close = sorted((self._is_loose(self._corner(m)), m) for m in misses if m.gap <= self._snap)
        for _, miss in close:
            if self._moves.place_of(sketch.point(miss.end)) not in self._firm:
                self._join(miss)
        self._edits.move_all(self._moves.final())
        self._edits.apply()
        gaps: dict[int, float] = {}
        for gap, end, segment, _ in sorted(misses):
            own, other = self._network[sketch.owner[[end, segment]]].tolist()
            if own != other:
                gaps.setdefault(other if own == self._main else own, gap)
        self.too_wide = [gap for gap in gaps.values() if gap > self._snap]

    def _misses(self) -> list[Miss]:
        sketch, network = self._sketch, self._network[self._sketch.owner]
        ends = np.flatnonzero(~sketch.inner)
        alone = np.array([self._is_loose(end) for end in ends.tolist()])
        keep = alone | (network[ends] != self._main)
        ends, alone = ends[keep], alone[keep]
        firsts = np.sort(np.unique(sketch.xy[ends], return_index=True)[1])
        ends, alone = ends[firsts], alone[firsts]
        point, segment, share, gap = sketch.near(sketch.xy[ends], max(_HINT, 2 * self._snap))
        end = ends[point]
        along = sketch.measure[segment] + share * abs(sketch.step[segment]) - sketch.measure[end]
        keep = (network[end] != network[segment]) | (alone[point] & (gap <= self._snap))
        keep &= abs(along) > np.maximum(2 * _BACK, 6 * gap)
        found = map(Miss, *(column[keep].tolist() for column in (gap, end, segment, share)))
        by_line = groupby(found, lambda miss: (miss.end, sketch.owner[miss.segment]))
        misses = [miss for _, group in by_line if self._levels_agree(miss := min(group))]
        beside = self._running_beside(misses)
        return [miss for index, miss in enumerate(misses) if index not in beside]

    def _is_loose(self, vertex: int | None) -> bool:
        return vertex is not None and self._uses[self._nodes[vertex]] == 1

    def _corner(self, miss: Miss) -> int | None:
        """The end or junction of the missed line that is within reach, if any."""
        sketch = self._sketch
        after = bisect(self._vertices, miss.segment)
        spot, corners = sketch.xy[miss.end], self._vertices[after - 1 : after + 1]
        gap, corner = min((abs(sketch.xy[each] - spot), each) for each in corners)
        # A wide --snap must not drag an end sideways to a corner that it does not point at.
        reach = min(self._snap, miss.gap + SNAP)
        return corner if gap <= reach and corner != miss.end else None

    def _levels_agree(self, miss: Miss) -> bool:
        sketch = self._sketch
        line, target = sketch.owner[miss.end], sketch.owner[miss.segment]
        own, other = sketch.lines[line].level, sketch.lines[target].level
        if own == other == GROUND:
            return True
        corner, at_start = self._corner(miss), miss.end == sketch.first[line]
        if corner is None or sketch.inner[corner]:
            return may_end_on(own, at_start, other)
        if own.ends and other.ends and not own.heights:
            return bool(own.ends[not at_start] == other.ends[int(corner != sketch.first[target])])
        return self._is_loose(corner) or may_end_on(own, at_start, other)

    def _running_beside(self, misses: Sequence[Miss]) -> set[int]:
        """The misses whose lines are no further apart some way back: carriageways, and stubs."""
        if not misses:
            return set()
        sketch, spots = self._sketch, []
        for miss in misses:
            start, finish = sketch.span(line := sketch.owner[miss.end])
            back = min(max(_BACK, 3 * miss.gap), finish - start)
            spots.append(
                sketch.at(start + back if miss.end == sketch.first[line] else finish - back)
            )
        gaps, ends, missed, _ = map(np.array, zip(*misses, strict=True))
        index, segment, _, _ = sketch.near(np.array(spots), gaps + NEAR)
        own, target = sketch.owner[ends[index]], sketch.owner[missed[index]]
        beside = (sketch.owner[segment] == target) & (own != target)
        return set(index[beside].tolist())

    def _join(self, miss: Miss) -> None:
        sketch, corner = self._sketch, self._corner(miss)
        own = sketch.point(miss.end)
        point = (
            self._on_side(miss) if corner is None else self._moves.place_of(sketch.point(corner))
        )
        if not self._is_loose(corner):
            self._firm.add(point)
        if math.dist(own, point) > 2 * self._snap or not self._moves.link(own, point):
            return
        self.joined += 1
        # The vertices of an overshoot go with its end.
        inward = -1 if miss.end == sketch.last[sketch.owner[miss.end]] else 1
        vertex, reach = miss.end + inward, math.dist(own, point) + NEAR
        while sketch.inner[vertex] and vertex not in self._nodes:
            if abs(sketch.measure[vertex] - sketch.measure[miss.end]) > reach:
                break
            self._moves.link(sketch.point(vertex), point)
            vertex += inward

    def _on_side(self, miss: Miss) -> Point:
        sketch = self._sketch
        spot = as_point(sketch.xy[miss.segment] + miss.share * sketch.step[miss.segment])
        for segment in range(miss.segment - 1, miss.segment + 2):
            for point in self._made[segment]:
                if math.dist(point, spot) <= SNAP:
                    return point
        bend = miss.segment + (miss.share > 0.5)
        if sketch.inner[bend] and math.dist(sketch.point(bend), spot) <= NEAR:
            spot = sketch.point(bend)
        else:
            self._edits.add(miss.segment, miss.share, spot)
        self._made[miss.segment].append(spot)
        return spot
