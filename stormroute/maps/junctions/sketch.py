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

    @cached_property
    def heights(self) -> np.ndarray:
        """Of each vertex, or NaN where that is not known."""
        heights = np.full(len(self.xy), np.nan)
        for line, first in zip(self.lines, self.first.tolist(), strict=True):
            if known := line.heights:
                own = [known.get(point, np.nan) for point in line.points]
                heights[first : first + len(own)] = own
        return heights

    def height_at(self, segments: np.ndarray, shares: np.ndarray) -> np.ndarray:
        start, end = self.heights[segments], self.heights[segments + 1]
        heights: np.ndarray = start + shares * (end - start)
        return heights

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

    def near(self, spots: np.ndarray, reach: float | np.ndarray) -> Contacts:
        """The segments within `reach`, which is one for all the spots or one for each."""
        starts, sizes, tree = self.chains
        point, found = tree.query(shapely.points(spots.real, spots.imag), "dwithin", reach)
        order = np.lexsort((found, point))
        point, found = point[order], found[order]
        point, segment = point.repeat(sizes[found]), ranges(starts[found], sizes[found])
        real = self.step[segment] != 0
        point, segment = point[real], segment[real]
        share, gap = self.nearest(spots[point], segment)
        within = gap <= np.broadcast_to(reach, len(spots))[point]
        return Contacts(*(column[within] for column in (point, segment, share, gap)))

    @cached_property
    def chains(self) -> tuple[np.ndarray, np.ndarray, shapely.STRtree]:
        """Short runs of segments: the first of each, how many it has, and an index of them."""
        vertices = np.arange(len(self.xy))
        left = self.last[self.owner] - vertices
        starts = vertices[((vertices - self.first[self.owner]) % _CHAIN == 0) & (left > 0)]
        sizes = np.minimum(left[starts], _CHAIN)
        points = self.xy[ranges(starts, sizes + 1)].view(float).reshape(-1, 2)
        numbers = np.arange(len(starts)).repeat(sizes + 1)
        chains = shapely.linestrings(points, indices=numbers) if len(starts) else []
        return starts, sizes, shapely.STRtree(chains)


def positions(points: Iterable[Point]) -> np.ndarray:
    return np.fromiter(chain.from_iterable(points), float).view(complex)


def as_point(position: complex) -> Point:
    return float(position.real), float(position.imag)


def ranges(starts: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """The numbers of several ranges, one after another."""
    numbers: np.ndarray = (starts - sizes.cumsum() + sizes).repeat(sizes) + np.arange(sizes.sum())
    return numbers
