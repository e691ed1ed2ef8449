"""When a NetCDF variable's values hold, and when they were issued."""

import re
from collections.abc import Hashable
from datetime import UTC, datetime
from typing import NamedTuple

import cftime
import numpy as np
import xarray as xr

from stormroute.errors import InputError
from stormroute.forecasts.grids.netcdf.opening import attribute, companions

_SECONDS = {"nanos": 1e-9, "micro": 1e-6, "milli": 1e-3, "s": 1, "min": 60, "h": 3600, "d": 86400}
"""By the first letters of a unit."""
_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")
_ISSUE = re.compile(
    r"(forecast_)?ref(erence)?_?time\d*|(init|initial|issue|analysis|base|run)_?time|init|run"
)
_VALID = re.compile(r"valid(ity)?(_?time)?")
_LEAD = re.compile(
    r"step|lead(_?time)?|forecast_(period|hour|time)|time_offset|prediction_timedelta"
)


class Times(NamedTuple):
    """In seconds since 1970, each over the dimensions that it varies with."""

    end: xr.Variable
    start: xr.Variable | None
    issued: xr.Variable | None


def times(dataset: xr.Dataset, variable: xr.DataArray, periods: bool) -> Times:
    """Without `periods`, as for a temperature, the bounds of each time are ignored."""
    near = companions(dataset, variable)
    dated = [each for each in near if is_dated(each)]
    issue = next((each for each in dated if _is(_ISSUE, each)), None)
    lead = next((each for each in near if _is(_LEAD, each) and not is_dated(each)), None)
    others = [each for each in dated if not _is(_ISSUE, each)]
    # In a file of one step nothing varies, and only its name tells `valid_time` from `time`.
    valid = max(others, key=lambda each: (len(_varying(each)), _is(_VALID, each)), default=None)
    if lead is not None and valid is not None and set(_varying(lead)) - set(valid.dims):
        # A `time` beside a dimension of steps is the issue's.
        issue, valid = valid, None
    elif issue is None and valid is not None and len(_varying(valid)) > 1:
        issue = next((each for each in others if set(each.dims) < set(valid.dims)), None)

    issued = _stated_issue(dataset) if issue is None else _seconds(issue, issue)
    if valid is not None:
        axis, origin = valid, xr.Variable((), 0.0)
    elif lead is not None and issued is not None:
        axis, origin = lead, issued
    elif issue is not None:
        axis, origin = issue, xr.Variable((), 0.0)
    else:
        raise InputError(
            f'"{variable.name}" has no time. Add a coordinate with units such as '
            '"hours since 2024-01-15 00:00".'
        )
    end = origin + _seconds(axis, axis)
    if issued is None and lead is not None:
        issued = end - _seconds(lead, lead)
    name = attribute(axis, "bounds")
    if not periods or re.search(r"time\w*: *point", attribute(variable, "cell_methods")):
        return Times(end, None, issued)
    if name not in dataset.variables or dataset[name].size != 2 * axis.size:
        return Times(end, None, issued)
    bounds = origin + _seconds(dataset[name], axis)
    pair = [dim for dim in dataset[name].dims if dim not in axis.dims and dim in bounds.dims]
    return Times(bounds.max(pair), bounds.min(pair), issued)


def step_before(when: Times) -> xr.Variable | None:
    """The time before each in its issue. The first step is as long as the second."""
    issue_dims = () if when.issued is None else when.issued.dims
    steps = [dim for dim in when.end.dims if dim not in issue_dims] or when.end.dims
    if len(steps) != 1:
        return None
    axis = when.end.get_axis_num(steps[0])
    lengths = np.abs(np.diff(when.end.values, axis=axis))
    return when.end - np.concatenate([lengths.take([0], axis), lengths], axis)


def is_dated(coordinate: xr.DataArray) -> bool:
    return " since " in attribute(coordinate, "units").lower()


def _is(pattern: re.Pattern[str], coordinate: xr.DataArray) -> bool:
    names = (str(coordinate.name).lower(), attribute(coordinate, "standard_name"))
    return any(map(pattern.fullmatch, names))


def _varying(coordinate: xr.DataArray) -> list[Hashable]:
    return [dim for dim, size in coordinate.sizes.items() if size > 1]


def _seconds(numbers: xr.DataArray, axis: xr.DataArray) -> xr.Variable:
    """Numbers in the units of `axis`, as seconds since 1970 or as a length of time."""
    units, calendar = attribute(axis, "units"), attribute(axis, "calendar").lower() or "standard"
    if calendar not in _CALENDARS:
        raise InputError(
            f'"{axis.name}" has the calendar "{calendar}", whose days are not real ones. '
            "Save it with the standard calendar."
        )
    step, *epoch = re.split(r"\s+since\s+", units, maxsplit=1, flags=re.IGNORECASE)
    try:
        size = next(size for stem, size in _SECONDS.items() if step.lower().startswith(stem))
        zero = _epoch(epoch[0], calendar) if epoch else 0
    except (StopIteration, ValueError, TypeError):
        raise InputError(
            f'"{axis.name}" has the units "{units}". Give it units such as "hours", or '
            '"hours since 2024-01-15 00:00".'
        ) from None
    seconds = np.round(zero + np.asarray(numbers.values, float) * size)
    # The least 64-bit integer is how xarray saves a missing time.
    seconds = np.where(np.asarray(numbers.values, float) <= -(2.0**63), np.nan, seconds)
    return xr.Variable(_varying(numbers), seconds.squeeze())


def _epoch(text: str, calendar: str) -> float:
    # cftime silently drops an offset whose hour has one digit, as in CF's own "-6:00".
    text = re.sub(r"(:\d\d(?:\.\d*)?)\s*([+-])(\d)(:\d\d)?$", r"\1 \g<2>0\3\4", text)
    unix = cftime.datetime(1970, 1, 1, calendar=calendar)
    return -float(cftime.date2num(unix, f"seconds since {text}", calendar))


def _stated_issue(dataset: xr.Dataset) -> xr.Variable | None:
    """The issue time among the file's attributes, where it is in ISO 8601."""
    for key in dataset.attrs:
        if _ISSUE.fullmatch(key.lower()):
            try:
                moment = datetime.fromisoformat(attribute(dataset, key))
            except ValueError:
                continue
            return xr.Variable((), moment.replace(tzinfo=moment.tzinfo or UTC).timestamp())
    return None
