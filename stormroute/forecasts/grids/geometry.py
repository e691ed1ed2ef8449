"""The shapes of grid, each of which finds the cells round a town, and what to say if it misses."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from stormroute.errors import InputError
from stormroute.forecasts.grids.axes import along, round_the_earth
from stormroute.forecasts.grids.stencil import Stencil
from stormroute.forecasts.model import Floats, OutageError, Places


class Grid(Protocol):
    def stencil(self, town: Places) -> Stencil: ...

    def outline(self) -> Places:
        """Enough of its cells to show its extent."""


@lru_cache(maxsize=8)
def projection(definition: str) -> Transformer:
    """From longitude and latitude to the x and y of a PROJ string, WKT or EPSG code."""
    try:
        return Transformer.from_crs("EPSG:4326", CRS(definition), always_xy=True)
    except ProjError:
        raise InputError(
            f'its projection "{definition[:200]}" is not one that PROJ knows. '
            "Correct it, or save the grid in longitude and latitude."
        ) from None


@dataclass(frozen=True)
class Rectilinear:
    """Columns at `x` and rows at `y`, in degrees or in the units of a projection."""

    x: Floats
    y: Floats
    plane: Transformer | None = None

    def stencil(self, town: Places) -> Stencil:
        x, y = self.plane.transform(*town) if self.plane else town
        across = round_the_earth if in_degrees(self.plane) else along
        return Stencil.between(along(self.y, y), across(self.x, x))

    def outline(self) -> Places:
        x, y = (axis[spread(len(axis))] for axis in (self.x, self.y))
        x, y = (each.ravel() for each in np.meshgrid(x, y))
        return (
            Places(*self.plane.transform(x, y, direction="INVERSE")) if self.plane else Places(x, y)
        )


def in_degrees(plane: Transformer | None) -> bool:
    """Whether x and y are a longitude and a latitude, true or about a rotated pole."""
    return plane is None or plane.target_crs is None or plane.target_crs.is_geographic


def spread(count: int) -> list[int]:
    """Up to 100 evenly spaced indices, with the first and the last."""
    return [round(index) for index in np.linspace(0, count - 1, min(count, 100))]


def covering(grid: Grid, town: Places) -> Stencil:
    """The cells round the town. A grid that leaves any of it out is refused."""
    stencil = grid.stencil(town)
    if not stencil.inside.all():
        share = int(100 * stencil.inside.mean())
        verdict = f"covers only {share}% of" if stencil.inside.any() else "misses"
        raise InputError(
            f"its grid ({extent(grid.outline())}) {verdict} the town ({extent(town)}). "
            "Save a forecast that covers the whole town."
        )
    return stencil


def only_missing(variable: str, outline: Places, town: Places) -> OutageError:
    return OutageError(
        f'"{variable}" has only missing values at the town ({extent(town)}), though the file '
        f"spans {extent(outline)}. Save a forecast that has values there."
    )


def extent(places: Places) -> str:
    """The bounds of some places, such as "43.72°N to 43.75°N, 7.41°E to 7.44°E"."""
    known = np.isfinite(places.lon) & np.isfinite(places.lat)
    if not known.any():
        return "nowhere on Earth"
    lat, lon = places.lat[known], np.unique(places.lon[known] % 360)
    gaps = np.diff(lon, append=lon[0] + 360)
    latitudes = f"{_degrees(lat.min(), 'NS')} to {_degrees(lat.max(), 'NS')}"
    if gaps.max() < 10:
        return f"{latitudes}, all longitudes"
    east = int(gaps.argmax())
    ends = (lon[[(east + 1) % len(lon), east]] + 180) % 360 - 180
    return f"{latitudes}, {_degrees(ends[0], 'EW')} to {_degrees(ends[1], 'EW')}"


def _degrees(angle: float, sides: str) -> str:
    return f"{abs(angle):.2f}°{sides[int(angle < 0)]}"
