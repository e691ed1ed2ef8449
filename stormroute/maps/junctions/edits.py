"""Changes to the vertices of lines, which are gathered and then made at once."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import groupby

import numpy as np

from stormroute.maps.junctions.sketch import Sketch, positions
from stormroute.maps.lines import Point


class Edits:
    def __init__(self, sketch: Sketch) -> None:
        self._sketch = sketch
        self.moved: dict[int, Point] = {}
        """Where vertices go, by their number."""
        self._added: dict[int, list[tuple[float, Point]]] = defaultdict(list)

    def add(self, segment: int, share: float, point: Point) -> None:
        """Makes a segment pass through a point."""
        self._added[segment].append((share, point))

    def move_all(self, moves: Mapping[Point, Point]) -> None:
        """Moves every vertex that is at one of these points, unless it has been moved already."""
        for vertex in np.flatnonzero(np.isin(self._sketch.xy, positions(moves))).tolist():
            self.moved.setdefault(vertex, moves[self._sketch.point(vertex)])

    def preview(self, marks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The positions that `apply` would leave now, and which of them are marked vertices."""
        sketch = self._sketch
        xy = sketch.xy.copy()
        xy[list(self.moved)] = positions(self.moved.values())
        added = sorted((s + 1, *each) for s, some in self._added.items() for each in some)
        places = np.array([place for place, _, _ in added], dtype=int)
        xy = np.insert(xy, places, positions(point for _, _, point in added))
        marks = np.insert(marks, places, False)
        owner = np.insert(sketch.owner, places, sketch.owner[places])
        new = np.append(True, (xy[1:] != xy[:-1]) | (owner[1:] != owner[:-1]))
        return xy[new], np.logical_or.reduceat(marks, np.flatnonzero(new))

    def apply(self) -> None:
        """Also drops each point that repeats the one before it."""
        sketch = self._sketch
        repeats = np.flatnonzero(sketch.xy[1:] == sketch.xy[:-1])
        repeats = repeats[sketch.owner[repeats] == sketch.owner[repeats + 1]]
        for index in set(sketch.owner[[*self.moved, *self._added, *repeats]].tolist()):
            line, points = sketch.lines[index], []
            for vertex, point in enumerate(line.points, int(sketch.first[index])):
                points.append(self.moved.get(vertex, point))
                points += [added for _, added in sorted(self._added.get(vertex, ()))]
            line.points = [point for point, _ in groupby(points)]


class Moves:
    """Points that become other points, which may move on in their turn."""

    def __init__(self) -> None:
        self._next: dict[Point, Point] = {}

    def place_of(self, point: Point) -> Point:
        while point in self._next:
            point = self._next[point]
        return point

    def link(self, point: Point, target: Point) -> bool:
        """Takes a point, and all that it has joined, to a target. False if it is there already."""
        point, target = self.place_of(point), self.place_of(target)
        if point != target:
            self._next[point] = target
        return point != target

    def final(self) -> dict[Point, Point]:
        return {point: self.place_of(point) for point in self._next}
