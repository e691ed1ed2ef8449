"""A NetCDF file as a dataset whose values are read only when asked for."""

import mmap
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray as xr

from stormroute.errors import InputError

_LEFT_ALONE: dict[str, Any] = dict.fromkeys(
    ("decode_times", "decode_timedelta", "decode_coords", "concat_characters"), False
)


@contextmanager
def opened(path: Path) -> Iterator[xr.Dataset]:
    """With scales, offsets and fill values applied, and times left as numbers."""
    with _dataset(path) as file:
        if file.data_model.startswith("NETCDF3"):
            _check_length(file, path.stat().st_size)
        # xarray.open_dataset would import every plug-in that is installed, ecCodes among them.
        dataset = xr.backends.StoreBackendEntrypoint().open_dataset(
            xr.backends.NetCDF4DataStore(file), mask_and_scale=False, **_LEFT_ALONE
        )
        for variable in dataset.variables.values():
            # What was never written holds the library's own fill value, which xarray ignores.
            stored = variable.dtype
            if stored.kind in "if" and stored.itemsize > 1:
                variable.attrs.setdefault(
                    "_FillValue", stored.type(netCDF4.default_fillvals[stored.str[1:]])
                )
        yield xr.decode_cf(dataset, **_LEFT_ALONE)


def _dataset(path: Path) -> netCDF4.Dataset:
    if sys.platform == "win32" and not str(path).isascii():
        # There, the library finds no file by such a path. A map of it is still read as needed.
        with path.open("rb") as file:
            content: Any = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        return netCDF4.Dataset("grid", memory=content)
    return netCDF4.Dataset(path)


def attribute(variable: xr.DataArray | xr.Dataset, name: str) -> str:
    """An attribute as text, which is empty if there is none."""
    return str(variable.attrs.get(name, "")).strip()


def companions(dataset: xr.Dataset, variable: xr.DataArray) -> list[xr.DataArray]:
    """The numeric variables that could be its coordinates: its own first, then any that fit."""
    own = [*attribute(variable, "coordinates").split(), *variable.dims]
    return [
        dataset[name]
        for name in dict.fromkeys([*own, *dataset.variables])
        if name in dataset.variables
        and name != variable.name
        and dataset.variables[name].dtype.kind in "iuf"
        and all(dim in variable.dims or size == 1 for dim, size in dataset[name].sizes.items())
    ]


def _check_length(file: netCDF4.Dataset, length: int) -> None:
    """Refuses a short file of version 3, whose lost values the library would give as zeros."""

    def padded(size: int) -> int:
        return size + -size % 4

    def attributes(owner: Any) -> int:
        values = {name: owner.getncattr(name) for name in owner.ncattrs()}
        return 8 + sum(
            12
            + padded(len(name))
            + padded(len(value) if isinstance(value, str) else np.asarray(value).nbytes)
            for name, value in values.items()
        )

    least = 24 + attributes(file) + sum(8 + padded(len(name)) for name in file.dimensions)
    for name, variable in file.variables.items():
        least += 20 + padded(len(name)) + 4 * variable.ndim + attributes(variable)
        least += int(variable.size) * variable.dtype.itemsize
    if length < least:
        raise InputError(
            f"it is cut short: it has {length} bytes of at least {least}. Download it again."
        )
