"""Where a NetCDF variable's values lie: on which grid, or at which stations."""

from collections.abc import Hashable
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import xarray as xr
from pyproj import Transformer

from stormroute.errors import InputError
from stormroute.forecasts.grids.curvilinear import Curvilinear
from stormroute.forecasts.grids.geometry import Grid, Rectilinear, in_degrees
from stormroute.forecasts.grids.netcdf.mappings import projection_of
from stormroute.forecasts.grids.netcdf.opening import attribute, companions
from stormroute.forecasts.model import Floats, Places

_MARKS = {
    # By standard name, by unit or axis, and by name.
    "lon": (
        "longitude",
        "degrees_east degree_east degrees_e degree_e",
        "lon longitude long xlong nav_lon",
    ),
    "lat": (
        "latitude",
        "degrees_north degree_north degrees_n degree_n",
        "lat latitude xlat nav_lat",
    ),
    "x": ("projection_x_coordinate grid_longitude", "x", "x xc rlon easting"),
    "y": ("projection_y_coordinate grid_latitude", "y", "y yc rlat northing"),
}
_AGREED = 0.9
"""The least weight that a cell has at its own stated position, if the projection is right."""
_ROTATED = ("rlon", "rlat")
_METRES = {"m": 1, "met": 1, "km": 1000, "kil": 1000}
"""By the first letters of a unit."""


class Gridded(NamedTuple):
    grid: Grid
    rows: Hashable
    columns: Hashable


class Scattered(NamedTuple):
    """Stations, or cells that form no grid. They are in the order of `dims`, flattened."""

    places: Places
    dims: tuple[Hashable, ...]


def whereabouts(dataset: xr.Dataset, variable: xr.DataArray) -> Gridded | Scattered:
    near = companions(dataset, variable)
    lon, lat, x, y = (marked(near, role) for role in _MARKS)
    if lon is not None and lat is not None:
        if x is not None and y is not None and lon.ndim == 2:
            with suppress(InputError):
                # The projection is quicker, and spares reading the position of every cell.
                where = _projected(dataset, variable, x, y)
                if isinstance(where, Gridded) and _agrees(where, lon, lat):
                    return where
        return _in_degrees(lon, lat)
    if x is None or y is None or (where := _projected(dataset, variable, x, y)) is None:
        raise InputError(
            f'"{variable.name}" has no longitude and latitude, nor x and y with a grid_mapping or '
            "a proj4 attribute. Add one of these, so that the town can be found."
        )
    return where


def _projected(
    dataset: xr.Dataset, variable: xr.DataArray, x: xr.DataArray, y: xr.DataArray
) -> Gridded | Scattered | None:
    plane = projection_of(dataset, variable, _metres(x) or 1)
    if plane is None:
        return None
    if x.ndim == y.ndim == 1 and x.dims != y.dims and min(x.size, y.size) > 1:
        grid = Rectilinear(_scaled(x, plane), _scaled(y, plane), plane)
        return Gridded(grid, y.dims[0], x.dims[0])
    x, y = xr.broadcast(x, y)
    lon, lat = plane.transform(_scaled(x, plane), _scaled(y, plane), direction="INVERSE")
    return _in_degrees(xr.DataArray(lon, dims=x.dims), xr.DataArray(lat, dims=x.dims))


def _agrees(where: Gridded, lon: xr.DataArray, lat: xr.DataArray) -> bool:
    """Whether a projection puts the first and last cells where the file says that they are.

    It does not if it leaves out the Earth's shape, or if x and y only count the cells.
    """
    if {*lon.dims, *lat.dims} != {where.rows, where.columns}:
        return False
    ends = Places(*(np.array([degrees(each[0, 0]), degrees(each[-1, -1])]) for each in (lon, lat)))
    stencil = where.grid.stencil(ends)
    last = lon.sizes[where.rows] - 1, lon.sizes[where.columns] - 1
    own = (stencil.rows == [0, last[0]]) & (stencil.columns == [0, last[1]])
    return bool(stencil.inside.all() and ((stencil.weights * own).sum(axis=0) > _AGREED).all())


def marked(candidates: list[xr.DataArray], role: str) -> xr.DataArray | None:
    """The first that is a "lon", "lat", "x" or "y"."""
    standard, units, names = (marks.split() for marks in _MARKS[role])
    key = "units" if role in ("lon", "lat") else "axis"
    for each in candidates:
        own = attribute(each, "standard_name")
        if key == "units" and (own.startswith(("grid_", "projection_")) or each.name in _ROTATED):
            continue
        if (
            own in standard
            or attribute(each, key).lower() in units
            or str(each.name).lower() in names
        ):
            return each
    return None


def degrees(coordinate: xr.DataArray) -> Floats:
    values = np.asarray(coordinate.values, float)
    return np.degrees(values) if attribute(coordinate, "units").startswith("rad") else values


def _in_degrees(lon: xr.DataArray, lat: xr.DataArray) -> Gridded | Scattered:
    # WRF repeats them at each time.
    lon, lat = (each[(0,) * (each.ndim - 2)] for each in (lon, lat))
    if lon.ndim == lat.ndim == 1 and lon.dims != lat.dims and min(lon.size, lat.size) > 1:
        return Gridded(Rectilinear(degrees(lon), degrees(lat)), lat.dims[0], lon.dims[0])
    lon, lat = xr.broadcast(lon, lat)
    if lon.ndim == 2 and min(lon.shape) > 1:
        return Gridded(Curvilinear(degrees(lon), degrees(lat)), *lon.dims)
    return Scattered(Places(degrees(lon).ravel(), degrees(lat).ravel()), lon.dims)


def _scaled(axis: xr.DataArray, plane: Transformer) -> Floats:
    """In the units of the projection, which an axis without a unit is taken to have."""
    metres = _metres(axis)
    if metres is None or plane.target_crs is None or in_degrees(plane):
        return degrees(axis)
    return degrees(axis) * metres / plane.target_crs.axis_info[0].unit_conversion_factor


def _metres(axis: xr.DataArray) -> float | None:
    return _METRES.get(attribute(axis, "units").lower()[:3])
