"""Lines as arrays with a spatial index. A position is a complex number, east + north * 1j."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
import shapely

from stormroute.maps.lines import Line, Point

NEAR = 0.5
"""Metres by which any end may miss a line, and still meet it."""
EXACT = 0.05
"""Metres by which rounding alone may part two positions."""
NOISE = 1.5
"""Metres by which two drawings of one street may differ. Two carriageways are further apart."""

_CHAIN = 16  # Segments in one entry of the index, so that a long line is no slower than many.
_BETWEEN_LINES = 1000.0  # Added to `Sketch.measure`, so that no two lines seem to run on.
_BATCH = 256
_MOST_NEIGHBOURS = 60  # Of an average segment. Real maps have about five.


class Contacts(NamedTuple):
    """Segments that pass near points, in the order of the points and then of the segments."""

    point: np.ndarray
    segment: np.ndarray
    share: np.ndarray
    """How far along the segment its nearest spot is, from 0 to 1."""
    gap: np.ndarray


class Sketch:
    """Vertices are numbered through all the lines, and a segment has the number of its first."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines = lines
        sizes = np.array([len(line.points) for line in lines], dtype=int)
        self.xy = positions(chain.from_iterable(line.points for line in lines))
        self.owner = np.repeat(np.arange(len(lines)), sizes)
        self.last = sizes.cumsum() - 1
        self.first = self.last - sizes + 1
        self.inner = np.ones(len(self.xy), dtype=bool)
        self.inner[self.first] = self.inner[self.last] = False
        self.step = np.diff(self.xy, append=0)
        self.step[self.last] = 0
        self.segments = np.flatnonzero(self.step)
        lengths = abs(self.step)
        lengths[self.last] = _BETWEEN_LINES
        self.measure = lengths.cumsum() - lengths
        """The distance to each vertex along the lines."""
        self.level = np.array([line.level.along for line in lines])[self.owner]

    def point(self, vertex: int) -> Point:
        return as_point(self.xy[vertex])

    def at(self, measure: float) -> complex:
        vertex = max(int(self.measure.searchsorted(measure, "right")) - 1, 0)
        step = self.step[vertex]
        onward = step / abs(step) * (measure - self.measure[vertex]) if step else 0
        return complex(self.xy[vertex] + onward)

    def span(self, line: int) -> tuple[float, float]:
        """The measures of a line's two ends."""
        return float(self.measure[self.first[line]]), float(self.measure[self.last[line]])

    def nearest(self, spots: np.ndarray, segments: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each spot and its segment, the `share` and the `gap` of their contact."""
        offset, step = spots - self.xy[segments], self.step[segments]
        share = (offset / step).real.clip(0, 1)
        return share, abs(offset - share * step)

    def near(self, spots: np.ndarray, reach: float) -> Contacts:
        starts, sizes, tree = self._chains
        point, found = tree.query(shapely.points(spots.real, spots.imag), "dwithin", reach)
        order = np.lexsort((found, point))
        point, found = point[order], found[order]
        point, segment = point.repeat(sizes[found]), _ranges(starts[found], sizes[found])
        real = self.step[segment] != 0
        point, segment = point[real], segment[real]
        share, gap = self.nearest(spots[point], segment)
        return Contacts(*(column[gap <= reach] for column in (point, segment, share, gap)))

    def neighbours(self) -> tuple[np.ndarray, np.ndarray] | None:
        """Segments, and earlier ones that may be within `NOISE`. None if there are too many.

        Exact repeats of a segment are never the earlier one, so that copies take linear time.
        """
        start, end = self.xy[self.segments], self.xy[self.segments + 1]
        corners = np.stack([start, end], axis=1).view(float).reshape(-1, 2, 2)
        boxes = shapely.linestrings(np.sort(corners, axis=1) + np.array([[-NOISE], [NOISE]]) / 2)
        keys = np.minimum(start, end), np.maximum(start, end), self.level[self.segments]
        order = np.lexsort(keys)
        repeats = np.logical_and.reduce([key[order[1:]] == key[order[:-1]] for key in keys])
        originals = boxes.copy()
        originals[order[1:][repeats]] = None
        tree, found = shapely.STRtree(originals), [np.empty((2, 0), dtype=int)]
        allowed = _MOST_NEIGHBOURS * len(boxes) + 1_000_000
        for first in range(0, len(boxes), _BATCH):
            pairs = tree.query(boxes[first : first + _BATCH])
            pairs[0] += first
            found.append(pairs[:, pairs[0] > pairs[1]])
            if (allowed := allowed - pairs.shape[1]) < 0:
                return None
        later, earlier = self.segments[np.concatenate(found, axis=1)]
        runs_on = (later == earlier + 1) & ((self.step[later] / self.step[earlier]).real > 0)
        return later[~runs_on], earlier[~runs_on]

    @cached_property
    def _chains(self) -> tuple[np.ndarray, np.ndarray, shapely.STRtree]:
        vertices = np.arange(len(self.xy))
        left = self.last[self.owner] - vertices
        starts = vertices[((vertices - self.first[self.owner]) % _CHAIN == 0) & (left > 0)]
        sizes = np.minimum(left[starts], _CHAIN)
        points = self.xy[_ranges(starts, sizes + 1)].view(float).reshape(-1, 2)
        numbers = np.arange(len(starts)).repeat(sizes + 1)
        chains = shapely.linestrings(points, indices=numbers) if len(starts) else []
        return starts, sizes, shapely.STRtree(chains)


def positions(points: Iterable[Point]) -> np.ndarray:
    return np.fromiter(chain.from_iterable(points), float).view(complex)


def as_point(position: complex) -> Point:
    return float(position.real), float(position.imag)


def _ranges(starts: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """The numbers of several ranges, one after another."""
    numbers: np.ndarray = (starts - sizes.cumsum() + sizes).repeat(sizes) + np.arange(sizes.sum())
    return numbers
