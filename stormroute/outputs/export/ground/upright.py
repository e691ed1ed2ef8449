"""A town as a driver sees it: north up, east to the right, and in metres where that is known.

A scenario's own plane may be turned, mirrored, or in feet or degrees.
"""

import math
from pathlib import Path
from statistics import median
from typing import NamedTuple

from msgspec.structs import replace

from stormroute.geometry import length_of
from stormroute.outputs.export.earth import unprojected
from stormroute.outputs.replay.geometry import in_metres, projected
from stormroute.outputs.replay.model import Point, Town


class Axes(NamedTuple):
    """How far east and north one unit of x goes, and one of y."""

    x: Point = (1.0, 0.0)
    y: Point = (0.0, 1.0)
    metres: bool = False
    compass: bool = False
    """Whether north is known. If not, y stands for it."""
    made_up: bool = False
    """Whether the plane was laid out from driving times, and so has no left or right."""

    def point(self, point: Point) -> Point:
        x, y = point
        return x * self.x[0] + y * self.y[0], x * self.x[1] + y * self.y[1]

    def town(self, town: Town) -> Town:
        if self.made_up:
            links = tuple(replace(link, placed=False) for link in town.links)
            return replace(town, links=links, schematic=True)
        roads = (replace(road, points=tuple(map(self.point, road.points))) for road in town.roads)
        town = town if self.compass else replace(town, crs=None, lon_lat=())
        return replace(town, roads=tuple(roads), metres=self.metres)


def axes_of(town: Town, source: Path) -> Axes:
    if town.schematic or not town.roads:
        return Axes()
    if town.crs and in_metres(town.crs) and "+lon_0" in town.crs and "+axis" not in town.crs:
        return Axes(metres=True, compass=True)  # The plane of `import` needs no pyproj.
    earth = dict(town.lon_lat)
    if town.crs:
        x, y = town.roads[0].points[0]
        step = length_of(town.roads[0].points) or 1e-3
        earth = unprojected([(x, y), (x + step, y), (x, y + step)], town.crs, source)
    return _fitted(projected(earth)) or _scaled(town)


def _fitted(places: dict[Point, Point]) -> Axes | None:
    """The axes that take three points, far apart and not in line, to their true places."""
    if len(places) < 3:
        return None
    first = next(iter(places))
    second = max(places, key=lambda point: math.dist(first, point))
    ax, ay = _less(second, first)
    third = max(places, key=lambda p: abs(ax * (p[1] - first[1]) - ay * (p[0] - first[0])))
    bx, by = _less(third, first)
    if abs(area := ax * by - ay * bx) < 1e-3 * (ax * ax + ay * ay):
        return None
    a, b = _less(places[second], places[first]), _less(places[third], places[first])
    if a[0] * b[1] == a[1] * b[0]:
        return None
    x = ((a[0] * by - b[0] * ay) / area, (a[1] * by - b[1] * ay) / area)
    y = ((b[0] * ax - a[0] * bx) / area, (b[1] * ax - a[1] * bx) / area)
    return Axes(x, y, metres=True, compass=True)


def _less(a: Point, b: Point) -> Point:
    return a[0] - b[0], a[1] - b[1]


def _scaled(town: Town) -> Axes:
    """For a plane that is not placed on Earth, the streets' lengths may give the scale."""
    pairs = zip(town.links, town.roads, strict=False)
    drawn = [(link.metres, length_of(road.points)) for link, road in pairs]
    scales = [metres / units for metres, units in drawn if metres and units]
    scale = median(scales or [1.0])
    to_scale = sum(abs(each / scale - 1) < 0.05 for each in scales) > 0.8 * len(drawn)
    if not to_scale and _looks_laid_out(town):
        return Axes(made_up=True)
    return Axes((scale, 0.0), (0.0, scale), metres=bool(scales))


def _looks_laid_out(town: Town) -> bool:
    """A scenario does not record that its x and y came from `formats.coordinates`.

    Those have no bends, lie around 0, 0, and are not the round numbers that people write.
    """
    if town.crs or town.lon_lat or any(len(road.points) > 2 for road in town.roads):
        return False
    xs, ys = zip(*{point for road in town.roads for point in road.points}, strict=True)
    centred = all(min(each) < 0 < max(each) for each in (xs, ys))
    return centred and sum(float(f"{x:.2g}") != x for x in xs) > len(xs) / 2
