"""A geometry in a cell: well-known text, or PostGIS's EWKT or hexadecimal EWKB."""

import math
import re

import numpy as np
import shapely

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown
from stormroute.maps.lines import Point, Position, flat

_SRID = re.compile(r"\s*SRID=(\d{1,6});\s*", re.IGNORECASE)
_TEXT = re.compile(r"\s*(MULTI)?(LINESTRING|POINT|POLYGON)", re.IGNORECASE)
# Only these types, as a collection could be nested deeply enough to crash GEOS.
_HEX = re.compile(r"(?:\\x|0x)?((?:010[1-6]|00..00000[1-6]|01E[9A-E]03)[0-9A-F]+)", re.IGNORECASE)


def geometry_of(text: str) -> shapely.Geometry | None:
    """None for anything that is not a geometry with usable numbers."""
    if srid := _SRID.match(text):
        text = text[srid.end() :]
    geometry = None
    with np.errstate(all="ignore"):
        if _TEXT.match(text):
            geometry = shapely.from_wkt(text, on_invalid="ignore")
        elif (digits := _HEX.fullmatch(text)) and not _is_nested(digits[1]):
            geometry = shapely.from_wkb(digits[1], on_invalid="ignore")
    if not (abs(shapely.get_coordinates(geometry)) <= limits.LARGEST_NUMBER).all():
        return None
    return shapely.set_srid(geometry, int(srid[1])) if srid and geometry is not None else geometry


def _is_nested(digits: str) -> bool:
    """Whether WKB holds many headers of geometries with parts, of which a street has one."""
    headers = re.findall(r"010[4-7]0000|01E[C-F]03|00..00000[4-7]", digits, re.IGNORECASE)
    return len(headers) > 1000


def crs_of(text: str) -> str | None:
    geometry = geometry_of(text)
    srid = 0 if geometry is None else shapely.get_srid(geometry)
    return f"EPSG:{srid}" if srid > 0 else None


def parts_of(text: str, where: str) -> list[list[Position]]:
    """The lines of a geometry, joined where they can be. A point or a polygon has none."""
    geometry = geometry_of(text)
    if geometry is None:
        raise InputError(f"{where}: the geometry {shown(text)} is not one LINESTRING.")
    parts = [geometry]
    if isinstance(geometry, shapely.MultiLineString):
        merged = (
            shapely.line_merge(geometry, directed=True) if len(geometry.geoms) > 1 else geometry
        )
        parts = list(shapely.get_parts(merged))
    lines = (part for part in parts if isinstance(part, shapely.LineString) and not part.is_empty)
    return [list(map(tuple, shapely.get_coordinates(x, include_z=x.has_z).tolist())) for x in lines]


def points_of(text: str, where: str) -> list[Point]:
    """Those of a geometry that must be one line. None at all, if it is empty."""
    parts = parts_of(text, where)
    if len(parts) > 1 or not (parts or shapely.is_empty(geometry_of(text))):
        raise InputError(f"{where}: the geometry {shown(text)} is not one LINESTRING.")
    return flat(parts[0]) if parts else []


def joining(start: Point, end: Point, points: list[Point]) -> list[Point]:
    """A line from `start` to `end` through the bends of `points`, whichever way those run."""
    if points and math.dist(points[0], start) > math.dist(points[-1], start):
        points = points[::-1]
    return [start, *points[1:-1], end]
