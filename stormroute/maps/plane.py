"""A plane in metres, centred on the town, with north along +y."""

from collections.abc import Sequence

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


def project(lines: Sequence[Line], crs: str, source: object) -> Plane:
    """Moves the points of `lines` from `crs` to a plane of their own."""
    network.set_network_enabled(False)  # type: ignore[attr-defined]
    points = np.array([point for line in lines for point in line.points])
    try:
        to_degrees = Transformer.from_crs(CRS(crs), LON_LAT, always_xy=True)
    except ProjError:
        raise InputError(
            f"{source}: the coordinate system {shown(crs)} is not known. "
            "Give one such as --crs EPSG:27700."
        ) from None
    lon, lat = map(np.atleast_1d, to_degrees.transform(*points.T.tolist()))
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
        line.points = [next(moved) for _ in line.points]
    return plane


def _refuse_strays(points: np.ndarray, placed: np.ndarray, crs: str, source: object) -> None:
    if not placed.all():
        raise InputError(
            f"{source}: the point {shown(points[placed.argmin()].tolist())} cannot be placed with "
            f"the others in {shown(crs)}. Name the coordinate system, such as --crs EPSG:27700."
        )
