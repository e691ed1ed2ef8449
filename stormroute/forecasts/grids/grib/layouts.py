"""Where a GRIB message's values lie on the Earth, and in which order they come."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stormroute.errors import InputError
from stormroute.forecasts.grids.axes import along, round_the_earth
from stormroute.forecasts.grids.curvilinear import Curvilinear
from stormroute.forecasts.grids.geometry import Grid, Rectilinear, covering, projection, spread
from stormroute.forecasts.grids.grib.messages import Message
from stormroute.forecasts.grids.stencil import Bracket, Indices, Stencil
from stormroute.forecasts.model import Floats, Places

_IN_DEGREES = ("regular_ll", "regular_gg", "rotated_ll")
_PROJECTED = ("lambert", "polar_stereographic", "mercator")
_BY_CELL = ("lambert_lam", "lambert_azimuthal_equal_area")
"""Grids whose cells are placed by ecCodes, which follows only their usual scanning mode."""
_REDUCED = ("reduced_gg", "reduced_ll")


class Layout(NamedTuple):
    grid: Grid
    stencil: Stencil
    cells: Indices
    """Where the stencil's cells are among the message's values."""


@dataclass(frozen=True)
class Reduced:
    """Rows of latitude that have fewer cells towards the poles. Arrays are in the file's order."""

    lon: Floats
    lat: Floats

    def stencil(self, town: Places) -> Stencil:
        """Its columns count from the start of the message, and not of their row."""
        bounds = np.array([0, *(np.flatnonzero(np.diff(self.lat)) + 1), len(self.lat)])
        rows = along(self.lat[bounds[:-1]], town.lat)
        first, second = (self._columns(bounds, each, town.lon) for each in rows[:2])
        return Stencil.between(rows, first, second)

    def outline(self) -> Places:
        cells = [*spread(len(self.lon)), int(self.lon.argmin()), int(self.lon.argmax())]
        return Places(self.lon[cells], self.lat[cells])

    def _columns(self, bounds: Indices, rows: Indices, lon: Floats) -> Bracket:
        found = Bracket(*(np.empty(len(lon), kind) for kind in (np.intp, np.intp, float, bool)))
        for row in np.unique(rows):
            here, start = rows == row, bounds[row]
            part = round_the_earth(self.lon[start : bounds[row + 1]], lon[here])
            found.before[here], found.after[here] = start + part.before, start + part.after
            found.share[here], found.inside[here] = part.share, part.inside
        return found


def layout(message: Message, town: Places) -> Layout:
    kind, points = message.text("gridType"), message.points()
    if kind in _REDUCED:
        reduced = Reduced(message.array("longitudes"), message.array("latitudes"))
        stencil = covering(reduced, town)
        return Layout(reduced, stencil, stencil.columns)
    if kind not in (*_IN_DEGREES, *_PROJECTED, *_BY_CELL):
        raise InputError(
            f'its grid is of the type "{kind}", which is not read. '
            "Save the forecast on a grid of longitude and latitude."
        )
    width, height = message.integer("Ni"), message.integer("Nj")
    if width * height != points:
        raise ValueError(f"a grid of {width} by {height} has another number of points")
    if kind in _BY_CELL:
        cells = (message.array(key).reshape(height, width) for key in ("longitudes", "latitudes"))
        stencil = covering(curved := Curvilinear(*cells), town)
        return Layout(curved, stencil, stencil.rows * width + stencil.columns)
    grid = (_in_degrees if kind in _IN_DEGREES else _projected)(message, width, height)
    stencil = covering(grid, town)
    line, place, length = stencil.rows, stencil.columns, width
    if message.integer("jPointsAreConsecutive", 0):
        line, place, length = place, line, height
    if message.integer("alternativeRowScanning", 0):
        place = np.where(line % 2, length - 1 - place, place)
    return Layout(grid, stencil, line * length + place)


def _in_degrees(message: Message, width: int, height: int) -> Rectilinear:
    (x, y), (last_x, last_y) = _point(message, "FirstGridPoint"), _point(message, "LastGridPoint")
    sign = -1 if message.integer("iScansNegatively") else 1
    span = (sign * (last_x - x)) % 360 or 360
    columns, rows = np.linspace(x, x + sign * span, width), np.linspace(y, last_y, height)
    if message.text("gridType") == "regular_gg":
        rows = np.sort(message.array("distinctLatitudes"))[:: 1 if y < last_y else -1]
    if message.text("gridType") != "rotated_ll":
        return Rectilinear(columns, rows)
    lon, lat = _point(message, "SouthernPole")
    if angle := message.number("angleOfRotationInDegrees"):
        raise InputError(
            f"its rotated grid has an angleOfRotation of {angle:g}, and only 0 is read. "
            "Save the forecast on a grid of longitude and latitude."
        )
    pole = f"+o_lat_p={-lat} +o_lon_p=0 +lon_0={lon}"
    return Rectilinear(
        columns, rows, projection(f"+proj=ob_tran +o_proj=longlat {pole} +R=6371229")
    )


def _projected(message: Message, width: int, height: int) -> Rectilinear:
    plane = projection(message.text("projString"))
    x, y = plane.transform(*_point(message, "FirstGridPoint"))
    keys = (
        ("DxInMetres", "DyInMetres") if message.has("DxInMetres") else ("DiInMetres", "DjInMetres")
    )
    across = abs(message.number(keys[0])) * (-1 if message.integer("iScansNegatively") else 1)
    up = abs(message.number(keys[1])) * (1 if message.integer("jScansPositively") else -1)
    return Rectilinear(x + across * np.arange(width), y + up * np.arange(height), plane)


def _point(message: Message, name: str) -> tuple[float, float]:
    return (
        message.number(f"longitudeOf{name}InDegrees"),
        message.number(f"latitudeOf{name}InDegrees"),
    )
