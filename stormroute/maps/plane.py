"""A plane in metres, centred on the town, with north along +y."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, islice

import numpy as np
from pyproj import CRS, Transformer, network
from pyproj.exceptions import ProjError

from stormroute.errors import InputError
from stormroute.formats.error_text import shown
from stormroute.maps.lines import LON_LAT, Line, Point


class Plane:
    def __init__(self, crs: str) -> None:
        self.crs = crs
        self.transformer = Transformer.from_crs(LON_LAT, crs, always_xy=True)

    def place(self, lon: float, lat: float) -> Point:
        x, y = self.transformer.transform(lon, lat)
        return x, y

    def lon_lat(self, point: Point) -> Point:
        lon, lat = self.transformer.transform(*point, direction="INVERSE")
        return round(lon, 7), round(lat, 7)


def to_degrees(points: np.ndarray, crs: str, source: object) -> np.ndarray:
    """The longitude and latitude of each (east, north) along the last axis of `points`."""
    try:
        transformer = _to_lon_lat(crs)
    except (ProjError, UnicodeError):
        raise InputError(
            f"{source}: the coordinate system {shown(crs)} is not known. "
            "Give one such as --crs EPSG:27700."
        ) from None
    lon, lat = transformer.transform(*points.reshape(-1, 2).T.tolist())
    return np.column_stack([lon, lat]).reshape(points.shape)


@lru_cache(8)
def _to_lon_lat(crs: str) -> Transformer:
    network.set_network_enabled(False)  # type: ignore[attr-defined]
    system = CRS(crs).to_2d()
    if not (system.is_geographic or system.is_projected):
        raise ProjError("It places nothing on a map.")
    return Transformer.from_crs(system, LON_LAT, always_xy=True)


def project(lines: Sequence[Line], crs: str, source: object) -> Plane:
    """Moves the points of `lines` from `crs` to a plane of their own."""
    points = np.fromiter(chain.from_iterable(p for line in lines for p in line.points), float)
    points = points.reshape(-1, 2)
    lon, lat = to_degrees(points, crs, source).T
    _refuse_strays(points, (abs(lon) <= 180) & (abs(lat) <= 90), crs, source)
    # A mean of angles, so that a town on the 180th meridian stays in one piece.
    middle = np.angle(np.exp(1j * np.radians(lon)).sum(), deg=True)
    plane = Plane(
        f"+proj=tmerc +lat_0={np.median(lat):.4f} +lon_0={middle:.4f} +datum=WGS84 +units=m"
    )
    x, y = map(np.atleast_1d, plane.transformer.transform(lon.tolist(), lat.tolist()))
    _refuse_strays(points, np.isfinite(x + y), crs, source)
    moved = zip(x.tolist(), y.tolist(), strict=True)
    for line in lines:
        line.points = list(islice(moved, len(line.points)))
    return plane


def _refuse_strays(points: np.ndarray, placed: np.ndarray, crs: str, source: object) -> None:
    if crs == LON_LAT and (abs(points).max(axis=1) > 360).all():
        raise InputError(
            f"{source}: the point {shown(points[0].tolist())} cannot be placed, since it is not in "
            "degrees and the map names no projected coordinate system (as a Shapefile does in its "
            ".prj file). Name it, such as --crs EPSG:27700."
        )
    if not placed.all():
        raise InputError(
            f"{source}: the point {shown(points[placed.argmin()].tolist())} cannot be placed with "
            f"the others in {shown(crs)}. Name the coordinate system, such as --crs EPSG:27700."
        )
