"""A NetCDF file as series."""

import re
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import xarray as xr

from stormroute.errors import InputError
from stormroute.forecasts.grids.geometry import covering, only_missing
from stormroute.forecasts.grids.netcdf.levels import level
from stormroute.forecasts.grids.netcdf.names import variables
from stormroute.forecasts.grids.netcdf.opening import attribute, companions, opened
from stormroute.forecasts.grids.netcdf.places import Gridded, Scattered, whereabouts
from stormroute.forecasts.grids.netcdf.sampling import holds_rates, is_averaged, is_running_total
from stormroute.forecasts.grids.netcdf.stations import tabulated, within_reach
from stormroute.forecasts.grids.netcdf.times import Times, step_before, times
from stormroute.forecasts.grids.reflectivity import MARSHALL_PALMER, rain_rate
from stormroute.forecasts.grids.series import Field, Heading, gather
from stormroute.forecasts.grids.variables import choose, is_temperature
from stormroute.forecasts.model import Floats, Places, Quantity, Request, Series

_MEMBERS = re.compile(r"number|(ens|realization|realisation|member|perturbation|scenario)\w*")
_VERSIONS = "expver"
"""ERA5's dimension of final and preliminary values, of which each time has one."""


def read_netcdf(path: Path, source: str, request: Request) -> list[Series]:
    with opened(path) as dataset:
        chosen = choose(variables(dataset), request)
        series = []
        for quantity, (name, *_) in chosen.items():
            table = tabulated(dataset, name)
            where = whereabouts(table, table[name])
            series += _series(table, name, quantity, where, source, request.town)
        if not series:
            outline = where.grid.outline() if isinstance(where, Gridded) else where.places
            raise only_missing(name, outline, request.town)
        return series


def _series(
    dataset: xr.Dataset,
    name: str,
    quantity: Quantity,
    where: Gridded | Scattered,
    source: str,
    town: Places,
) -> list[Series]:
    lowest = level(dataset, dataset[name])
    variable = dataset[name].isel(lowest.selection)
    when = times(dataset, variable, periods=not is_temperature(quantity))
    unit = attribute(variable, "units") or None
    notes = (lowest.note,) if lowest.note else ()
    heading = Heading(source, name, quantity, unit, "instant", notes=notes)

    place_dims = (where.rows, where.columns) if isinstance(where, Gridded) else where.dims
    sizes = {dim: size for dim, size in variable.sizes.items() if dim not in place_dims}
    members = _members(dataset, variable, sizes, when)
    sample: Callable[[Floats], Floats]
    if isinstance(where, Gridded):
        block, stencil = covering(where.grid, town).cut(
            lambda rows, columns: _load(variable, sizes, {where.rows: rows, where.columns: columns})
        )
        sample = stencil.sample
    else:
        block, stations = _at_stations(variable, sizes, where, town)
        heading, sample = heading._replace(stations=stations), lambda row: row.astype(float)

    if not is_temperature(quantity):
        if (unit or "").lower() == "dbz":
            block = rain_rate(block.astype(float))
            heading = heading._replace(
                unit="mm/h", sampling="rate", notes=(*notes, MARSHALL_PALMER)
            )
        else:
            heading = heading._replace(sampling="rate" if holds_rates(variable) else "amount")
    if heading.sampling == "rate" and when.start is None:
        when = when._replace(start=step_before(when) if is_averaged(variable) else when.end)
    issues = gather(heading, _fields(map(sample, block), sizes, members, when))
    if heading.sampling != "amount" or when.start is not None:
        return issues
    if is_running_total(variable, issues):
        note = f'"{name}" has no time bounds, and was taken as a total from the start.'
        return [replace(each, sampling="accumulated", notes=(*notes, note)) for each in issues]
    note = f'"{name}" has no time bounds, and was taken as the amount of the step before its time.'
    return [replace(each, notes=(*notes, note)) for each in issues]


def _load(
    variable: xr.DataArray, sizes: dict[Hashable, int], part: dict[Hashable, slice]
) -> np.ndarray:
    """Some rows and columns, by field, row and column."""
    values = variable.variable.isel(part).load().transpose(*sizes, *part).values
    return values.reshape(-1, *values.shape[len(sizes) :])


def _at_stations(
    variable: xr.DataArray, sizes: dict[Hashable, int], where: Scattered, town: Places
) -> tuple[np.ndarray, Places]:
    """The values near the town by field and station, and where those stations are."""
    near = within_reach(where.places, town)
    dims = [dim for dim in where.dims if dim in variable.dims]
    long = [dim for dim in dims if variable.sizes[dim] > 1]
    values = (
        variable.variable.isel(dict.fromkeys(long, near)).load().transpose(*sizes, *dims).values
    )
    return values.reshape(-1, len(near)), Places(where.places.lon[near], where.places.lat[near])


def _members(
    dataset: xr.Dataset, variable: xr.DataArray, sizes: dict[Hashable, int], when: Times
) -> xr.Variable:
    """The number of each member. A dimension that is neither of time nor of members is refused."""
    timed = {dim for each in when if each is not None for dim in each.dims}
    left = [dim for dim, size in sizes.items() if size > 1 and dim not in {*timed, _VERSIONS}]
    numbered = {
        dim
        for each in companions(dataset, variable)
        if attribute(each, "standard_name") == "realization"
        for dim in each.dims
    }
    for dim in left:
        if dim not in numbered and not _MEMBERS.fullmatch(str(dim).lower()):
            raise InputError(
                f'"{variable.name}" has a dimension "{dim}" of {sizes[dim]}, which is not of '
                'times, heights or members. Select one, or name it "realization" for members.'
            )
    shape = [sizes[dim] for dim in left]
    return xr.Variable(left, np.arange(np.prod(shape, dtype=int)).reshape(shape))


def _fields(
    rows: Iterator[Floats], sizes: dict[Hashable, int], members: xr.Variable, when: Times
) -> Iterator[Field]:
    def each(labels: xr.Variable | None) -> list[float]:
        labels = xr.Variable((), np.nan) if labels is None else labels
        return list(labels.set_dims(sizes).values.ravel().tolist())

    labels = zip(each(when.issued), each(members), each(when.start), each(when.end), strict=True)
    for (issued, member, start, end), values in zip(labels, rows, strict=True):
        if np.isfinite(end):
            yield Field(_known(issued), int(member), _known(start), end, values)


def _known(time: float) -> float | None:
    return time if np.isfinite(time) else None
