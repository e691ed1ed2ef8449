"""Which level of a NetCDF variable is nearest to where frost is measured."""

import re
from collections.abc import Hashable
from math import inf
from typing import NamedTuple

import numpy as np
import xarray as xr

from stormroute.forecasts.grids.netcdf.opening import attribute
from stormroute.forecasts.grids.variables import height_rank

_VERTICAL = re.compile(
    r"(height|alt|lev|plev|pressure|isobaric|hybrid|sigma|surface|depth|bottom_top)\w*|z"
)
_METRES = ("m", "meter", "meters", "metre", "metres")
_PRESSURES = ("pa", "hpa", "mb", "mbar", "millibar", "millibars")


class Level(NamedTuple):
    selection: dict[Hashable, int]
    """The place in the vertical dimension, if there is one."""
    height: float | None
    """In metres above the ground: infinite for a level of pressure or of a model, or None."""
    note: str | None = None


def level(dataset: xr.Dataset, variable: xr.DataArray) -> Level:
    for name in [*variable.dims, *attribute(variable, "coordinates").split()]:
        if name in dataset.variables and dataset[name].dtype.kind in "iuf":
            axis = dataset[name]
            if axis.dims in ((), (name,)) and _is_vertical(axis):
                return _lowest(axis)
    named = re.search(r"(?<![\d.])(\d+)_?(m|hpa)(?![a-z])", str(variable.name).lower())
    if named:
        return Level({}, float(named[1]) if named[2] == "m" else inf)
    return Level({}, None)


def _is_vertical(axis: xr.DataArray) -> bool:
    name = str(axis.name).lower()
    if not axis.dims and (
        name.startswith(("alt", "elev")) or "altitude" in attribute(axis, "standard_name")
    ):
        return False  # A station's height above the sea.
    marked = attribute(axis, "axis") == "Z" or "positive" in axis.attrs
    return marked or _VERTICAL.fullmatch(name) is not None


def _lowest(axis: xr.DataArray) -> Level:
    levels, unit = np.atleast_1d(axis.values).astype(float), attribute(axis, "units")
    name = str(axis.name).lower()
    if unit.lower() in _METRES or (not unit and name.startswith(("height", "surface"))):
        index = int(np.argmin([height_rank(height) for height in levels]))
        height: float | None = levels[index]
    else:
        downward = unit.lower() in _PRESSURES or attribute(axis, "positive") == "down"
        index = int(levels.argmax() if downward else levels.argmin())
        height = inf if downward or len(levels) > 1 else None
    note = (
        f"Of {len(levels)} levels, {axis.name} = {levels[index]:g} {unit}".strip() + " was taken."
    )
    return Level(dict.fromkeys(axis.dims, index), height, note if len(levels) > 1 else None)
