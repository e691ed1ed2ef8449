"""Station series: which stations to read, and CF's ragged layouts as a table."""

import numpy as np
import xarray as xr

from stormroute.errors import InputError
from stormroute.forecasts.earth import REACH, in_space, nearest
from stormroute.forecasts.grids.geometry import extent
from stormroute.forecasts.grids.netcdf.opening import attribute, companions
from stormroute.forecasts.grids.netcdf.places import degrees, marked
from stormroute.forecasts.grids.netcdf.times import is_dated
from stormroute.forecasts.grids.stencil import Indices
from stormroute.forecasts.model import Places


def within_reach(stations: Places, town: Places) -> Indices:
    """The stations near enough to say something of the town, in the file's order."""
    space, streets = in_space(stations), in_space(town)
    # A mesh has millions of cells, of which few need measuring against every point of the town.
    radius = np.linalg.norm(streets - streets[0], axis=1).max()
    near = np.flatnonzero(np.linalg.norm(space - streets[0], axis=1) <= radius + REACH)
    if len(near):
        near = near[nearest(space[near], streets)[1] <= REACH]
    if not len(near):
        raise InputError(
            f"it misses the town ({extent(town)}), since its places ({extent(stations)}) are all "
            f"over {REACH / 1000:.0f} km away. Give a file with one that is nearer."
        )
    return near


def tabulated(dataset: xr.Dataset, name: str) -> xr.Dataset:
    """A ragged or incomplete array of CF as an ordinary one. Any other dataset is left as it is."""
    variable = dataset[name]
    near = companions(dataset, variable)
    time = max(filter(is_dated, near), key=lambda each: each.ndim, default=None)
    owners = _owners(dataset, variable)
    if owners is not None:
        near = [dataset[each] for each in dataset.variables if dataset[each].ndim == 1]
    lon, lat = marked(near, "lon"), marked(near, "lat")
    if time is None or lon is None or lat is None or lon.ndim != 1 or lon.dims != lat.dims:
        return dataset
    if owners is None:
        if lon.dims[0] not in time.dims or lon.size == 1:
            return dataset
        owners = xr.Variable(lon.dims, np.arange(lon.size))

    # Samples that each carry a position belong to one station if they share it.
    places, merged = np.unique(np.stack([degrees(lon), degrees(lat)]), axis=1, return_inverse=True)
    samples = dict(time.sizes)
    owner, moment = owners.set_dims(samples).values.ravel(), time.values.ravel()
    real = np.isfinite(moment) & np.isfinite(owner)
    moments, firsts, rows = np.unique(moment[real], return_index=True, return_inverse=True)
    rest = [dim for dim in variable.dims if dim not in samples]
    values = variable.transpose(*rest, *samples).values
    values = values.reshape(*values.shape[: len(rest)], -1)
    table = np.full((*values.shape[:-1], len(moments), places.shape[1]), np.nan)
    table[..., rows, merged.ravel()[owner[real].astype(int)]] = values[..., real]

    kept = dataset.drop_dims([*samples, *lon.dims])
    bounds = attribute(time, "bounds")
    if bounds in dataset.variables:
        kept[bounds] = ("time", "bound"), dataset[bounds].values.reshape(-1, 2)[real][firsts]
    return kept.assign(
        {
            name: ((*rest, "time", "station"), table, variable.attrs),
            "time": ("time", moments, time.attrs),
            "lon": ("station", places[0]),
            "lat": ("station", places[1]),
        }
    )


def _owners(dataset: xr.Dataset, variable: xr.DataArray) -> xr.Variable | None:
    """The station of each sample of a ragged array."""
    for each in dataset.variables.values():
        if (samples := each.attrs.get("sample_dimension")) in variable.dims:
            counts = np.nan_to_num(each.values).astype(int)
            return xr.Variable(samples, np.repeat(np.arange(each.size), counts))
        if "instance_dimension" in each.attrs and set(each.dims) <= set(variable.dims):
            return each
    return None
