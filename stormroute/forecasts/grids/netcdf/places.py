"""Where a NetCDF variable's values lie: on which grid, or at which stations."""

import json
from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import xarray as xr
from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError

from stormroute.errors import InputError
from stormroute.forecasts.grids.curvilinear import Curvilinear
from stormroute.forecasts.grids.geometry import Grid, Rectilinear, in_degrees, projection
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
_DEFINITIONS = ("crs_wkt", "spatial_ref", "proj4", "proj4_params", "proj4string", "proj4_string",
                "proj4text", "projection", "proj", "crs", "epsg_code")  # fmt: skip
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
    if x is not None and y is not None and x.ndim == y.ndim == 1 and x.dims != y.dims:
        try:
            plane = _plane(dataset, variable)
        except InputError:
            if lon is None or lat is None:
                raise
            plane = None
        # Without a unit, x and y may only count the cells.
        trusted = lon is None or lat is None or "units" in x.attrs
        if plane and trusted and min(x.size, y.size) > 1:
            grid = Rectilinear(_scaled(x, plane), _scaled(y, plane), plane)
            return Gridded(grid, y.dims[0], x.dims[0])
    if x is not None and y is not None and (lon is None or lat is None):
        plane = _plane(dataset, variable)
        if plane:
            x, y = xr.broadcast(x, y)
            lon, lat = plane.transform(_scaled(x, plane), _scaled(y, plane), direction="INVERSE")
            return Scattered(Places(np.ravel(lon), np.ravel(lat)), x.dims)
    if lon is None or lat is None:
        raise InputError(
            f'"{variable.name}" has no longitude and latitude, nor x and y with a grid_mapping or '
            "a proj4 attribute. Add one of these, so that the town can be found."
        )
    return _in_degrees(lon, lat)


def marked(candidates: list[xr.DataArray], role: str) -> xr.DataArray | None:
    """The first that is a "lon", "lat", "x" or "y"."""
    standard, units, names = (marks.split() for marks in _MARKS[role])
    key = "units" if role in ("lon", "lat") else "axis"
    for each in candidates:
        own = attribute(each, "standard_name")
        if key == "units" and own.startswith(("grid_", "projection_")):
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
    metres = _METRES.get(attribute(axis, "units").lower()[:3])
    if metres is None or plane.target_crs is None or in_degrees(plane):
        return degrees(axis)
    return degrees(axis) * metres / plane.target_crs.axis_info[0].unit_conversion_factor


def _plane(dataset: xr.Dataset, variable: xr.DataArray) -> Transformer | None:
    """The projection of its grid mapping, or else of its own attributes or the file's."""
    named = attribute(variable, "grid_mapping").partition(":")[0]
    names = [named] if named in dataset.variables else list(dataset.variables)
    mappings = [dataset[name] for name in names if name == named or not dataset[name].ndim]
    owners: list[xr.DataArray | xr.Dataset] = [*mappings, variable, dataset]
    for owner in owners:
        for key in _DEFINITIONS:
            text = attribute(owner, key)
            if "proj=" in text or "[" in text or "epsg:" in text.lower():
                return projection(text)
        if "grid_mapping_name" in owner.attrs:
            plain = {key: np.asarray(value).tolist() for key, value in owner.attrs.items()}
            if attribute(owner, "grid_mapping_name") != "rotated_latitude_longitude":
                plain |= _false_origin(dataset, variable, plain)
            return projection(_from_cf(json.dumps(plain)))
    return None


def _false_origin(
    dataset: xr.Dataset, variable: xr.DataArray, mapping: dict[str, float]
) -> dict[str, float]:
    """In metres. CF gives it in the unit of x and y."""
    x = marked(companions(dataset, variable), "x")
    metres = 1 if x is None else _METRES.get(attribute(x, "units").lower()[:3], 1)
    keys = ("false_easting", "false_northing")
    return {key: float(mapping[key]) * metres for key in keys if key in mapping}


@lru_cache(maxsize=8)
def _from_cf(mapping: str) -> str:
    attributes = json.loads(mapping)
    try:
        # Without a named meridian, pyproj searches its database for a third of a second.
        return CRS.from_cf({"longitude_of_prime_meridian": 0} | attributes).to_wkt()
    except (CRSError, KeyError, ValueError, TypeError) as error:
        raise InputError(
            f'its grid mapping "{attributes["grid_mapping_name"]}" is unknown or incomplete '
            f"({str(error)[:100]}). Correct it, or add the cells' longitude and latitude."
        ) from None
