"""Whether precipitation without time bounds is a rate, an amount a step, or a running total."""

import re

import numpy as np
import xarray as xr

from stormroute.forecasts.grids.netcdf.opening import attribute
from stormroute.forecasts.grids.variables import is_rate
from stormroute.forecasts.model import Floats, Series

_NOISE = 0.01
"""The share of its greatest value by which packing may make a running total fall."""
_RISES = 6
"""Rises without a fall that show a running total, where the file does not name it one."""


def holds_rates(variable: xr.DataArray) -> bool:
    unit = attribute(variable, "units")
    if unit:
        return is_rate(unit)
    names = f"{variable.name} {attribute(variable, 'standard_name')}"
    return re.search("rate|flux", names) is not None


def is_averaged(variable: xr.DataArray) -> bool:
    """Whether a rate is the mean over a period, and not that of a moment."""
    mean = re.search(r"time\w*: *(mean|sum)", attribute(variable, "cell_methods"))
    return mean is not None or attribute(variable, "GRIB_stepType") in ("avg", "accum")


def is_running_total(variable: xr.DataArray, issues: list[Series]) -> bool:
    """Whether amounts count from the start. The values decide if they can, and else the names."""
    if any(_falls(series.values) for series in issues):
        return False
    keys = ("standard_name", "long_name", "description", "comment")
    words = " ".join([str(variable.name), *(attribute(variable, key) for key in keys)]).lower()
    if re.search(r"(since|from) (the )?(\w+ )?(start|beginning|init)", words):
        return True
    if re.search(r"hourly|\d[ _-]?(h|hr|hours?|min|minutes?)(?![a-z])|previous|preceding", words):
        return False
    if re.search(r"(?<![a-z])(acc(?![a-z])|accum|cumulat|integral_of)", words):
        return True
    if re.search(r"time\w*: *sum", attribute(variable, "cell_methods")):
        return False
    if variable.name in ("tp", "sf") or attribute(variable, "GRIB_stepType") == "accum":
        # Forecasts count from their start, but ERA5's analyses have the same names.
        return all(series.issued is not None for series in issues)
    return any(
        (np.diff(series.values, axis=1) > 0).sum(axis=1).max() >= _RISES for series in issues
    )


def _falls(values: Floats) -> bool:
    return bool((np.diff(values, axis=1) < -_NOISE * np.nanmax(np.abs(values))).any())
