"""A street's geometry as well-known text, which GraphML and CSV files hold."""

import math

import numpy as np
import shapely

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown
from stormroute.maps.lines import Point


def points_of(text: str, where: str) -> list[Point]:
    """None at all, for an empty geometry."""
    geometry = None
    if "LINESTRING" in text[:20].upper():
        with np.errstate(all="ignore"):
            geometry = shapely.from_wkt(text, on_invalid="ignore")
    if geometry is not None and shapely.get_num_geometries(geometry) > 1:
        geometry = shapely.line_merge(geometry, directed=True)
    if geometry is not None and shapely.get_num_geometries(geometry) <= 1:
        points = shapely.get_coordinates(geometry)
        if (abs(points) <= limits.LARGEST_NUMBER).all():
            return [(x, y) for x, y in points.tolist()]
    raise InputError(f"{where}: the geometry {shown(text)} is not one LINESTRING.")


def joining(start: Point, end: Point, points: list[Point]) -> list[Point]:
    """A line from `start` to `end` through the bends of `points`, whichever way those run."""
    if points and math.dist(points[0], start) > math.dist(points[-1], start):
        points = points[::-1]
    return [start, *points[1:-1], end]
