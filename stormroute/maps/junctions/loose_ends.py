"""Ends that stop a little short of a street, or run a little past it."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from stormroute.maps.junctions.edits import Edits
from stormroute.maps.junctions.levels import may_end_on
from stormroute.maps.junctions.naming import Nodes, networks
from stormroute.maps.junctions.sketch import NEAR, Sketch, as_point
from stormroute.maps.lines import Point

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
        self._vertices = np.array(list(self._nodes), dtype=int)
        visits = zip(sketch.owner[self._vertices].tolist(), self._nodes.values(), strict=True)
        self._network = np.array(networks(sketch.lines, list(visits)))
        self._main = int(np.bincount(self._network[sketch.owner], abs(sketch.step)).argmax())
        self._edits = Edits(sketch)
        self._moves: dict[Point, Point] = {}
        self._made: dict[int, list[Point]] = defaultdict(list)  # New junctions, by segment.
        self.joined = 0
        self.too_wide: list[float] = []
        """For each network that stays apart from the largest, its narrowest gap."""

    def join(self) -> None:
        sketch, misses = self._sketch, list(self._misses())
        # Ends go to firm lines first, so that two loose ones do not settle for each other.
        close = sorted((self._is_loose(self._corner(m)), m) for m in misses if m.gap <= self._snap)
        for _, miss in close:
            if sketch.point(miss.end) not in self._moves:
                self._join(miss)
        self._edits.move_all(self._moves)
        self._edits.apply()
        gaps: dict[int, float] = {}
        for gap, end, segment, _ in sorted(misses):
            own, other = self._network[sketch.owner[[end, segment]]].tolist()
            if own != other:
                gaps.setdefault(other if own == self._main else own, gap)
        self.too_wide = [gap for gap in gaps.values() if gap > self._snap]

    def _misses(self) -> Iterator[Miss]:
        sketch, network = self._sketch, self._network[self._sketch.owner]
        ends = self._vertices[~sketch.inner[self._vertices]]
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
        for _, group in groupby(found, lambda miss: (miss.end, sketch.owner[miss.segment])):
            miss = min(group)
            if self._levels_agree(miss) and not self._runs_beside(miss):
                yield miss

    def _is_loose(self, vertex: int | None) -> bool:
        return vertex is not None and self._uses[self._nodes[vertex]] == 1

    def _corner(self, miss: Miss) -> int | None:
        """The end or junction of the missed line that is within reach, if any."""
        sketch = self._sketch
        after = int(self._vertices.searchsorted(miss.segment, "right"))
        corners = self._vertices[after - 1 : after + 1].tolist()
        gap, corner = min((abs(sketch.xy[c] - sketch.xy[miss.end]), c) for c in corners)
        # A wide --snap must not drag an end sideways to a corner that it does not point at.
        reach = min(self._snap, miss.gap + SNAP)
        return corner if gap <= reach and corner != miss.end else None

    def _levels_agree(self, miss: Miss) -> bool:
        sketch, corner = self._sketch, self._corner(miss)
        line, target = sketch.owner[[miss.end, miss.segment]]
        own, other = sketch.lines[line].level, sketch.lines[target].level
        at_start = miss.end == sketch.first[line]
        if corner is None or sketch.inner[corner]:
            return may_end_on(own, at_start, other)
        if own.ends and other.ends and not own.heights:
            return bool(own.ends[not at_start] == other.ends[int(corner != sketch.first[target])])
        return self._is_loose(corner) or may_end_on(own, at_start, other)

    def _runs_beside(self, miss: Miss) -> bool:
        """Whether the line is no further from the other some way back: a carriageway, or a stub."""
        sketch = self._sketch
        line, target = sketch.owner[[miss.end, miss.segment]]
        start, finish = sketch.span(line)
        back = min(max(_BACK, 3 * miss.gap), finish - start)
        spot = sketch.at(start + back if miss.end == sketch.first[line] else finish - back)
        beside = sketch.near(np.array([spot]), miss.gap + NEAR).segment
        return bool(line != target and target in sketch.owner[beside])

    def _join(self, miss: Miss) -> None:
        sketch, corner = self._sketch, self._corner(miss)
        own = sketch.point(miss.end)
        if corner is None:
            point = self._on_side(miss)
        else:
            point = self._moves.setdefault(sketch.point(corner), sketch.point(corner))
        if point == own:
            return
        self._moves[own] = point
        self.joined += 1
        # The vertices of an overshoot go with its end.
        inward = -1 if miss.end == sketch.last[sketch.owner[miss.end]] else 1
        vertex, reach = miss.end + inward, math.dist(own, point) + NEAR
        while sketch.inner[vertex] and vertex not in self._nodes:
            if abs(sketch.measure[vertex] - sketch.measure[miss.end]) > reach:
                break
            self._edits.moved[vertex] = point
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
