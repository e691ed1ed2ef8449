"""Small NetCDF, GRIB and ODIM files round a town at 60°N, 25°E.

Most hold `slope`, a field that interpolation gives back wherever the cells lie, so a reader that
misplaces them answers with other numbers.
"""

from datetime import UTC, datetime

import h5py
import numpy as np
import pyproj
import pytest
import xarray as xr

from stormroute.errors import InputError
from stormroute.forecasts import grids
from stormroute.forecasts.model import Places, Request

TOWN = Places(np.array([24.93, 25.02, 25.11]), np.array([60.04, 59.97, 60.08]))
MIDNIGHT = datetime(2024, 1, 15, tzinfo=UTC)
SINCE = "hours since 2024-01-15 00:00"
FROST = ("road temperature", "air temperature")
RAIN = ("precipitation",)
SNOW = ("snowfall", "precipitation", "air temperature")
RADAR_PLANE = "+proj=laea +lat_0=55 +lon_0=10 +x_0=1950000 +y_0=-2100000 +units=m +ellps=WGS84"


def slope(lon, lat):
    """270 at 60°N, 25°E, and 2 more for a degree east and 3 for a degree north."""
    return 270 + 2 * ((lon - 25 + 180) % 360 - 180) + 3 * (lat - 60)


def read(path, quantities=FROST, variable=None, town=TOWN):
    return grids.read(path, Request(town, quantities, variable))


def refusal(path, *arguments, **options):
    with pytest.raises(InputError) as caught:
        read(path, *arguments, **options)
    assert str(caught.value).startswith(f"{path}: ")
    return str(caught.value).removeprefix(f"{path}: ")


def hours(times):
    return None if times is None else ((times - MIDNIGHT.timestamp()) / 3600).tolist()


def at(lon, lat):
    return Places(np.atleast_1d(lon).astype(float), np.atleast_1d(lat).astype(float))


def lon_lat(lon=(24.0, 25.0, 26.0), lat=(59.0, 60.0, 61.0)):
    """A dataset whose `t2m` is the slope at midnight."""
    lon, lat = np.array(lon), np.array(lat)
    values = slope(*np.meshgrid(lon, lat))[None]
    return xr.Dataset(
        {"t2m": (("time", "lat", "lon"), values, {"units": "K"})},
        {"time": ("time", [0], {"units": SINCE}), "lat": lat, "lon": lon},
    )


def even(dims, values, **attributes):
    """A variable for `lon_lat`'s grid that is the same everywhere."""
    everywhere = np.asarray(values, float)[..., None, None] * np.ones((3, 3))
    return (*dims.split(), "lat", "lon"), everywhere, attributes


def netcdf(path, variables, coordinates=None, **attributes):
    """Saves some variables from `even` or any others. Times are hourly unless they are given."""
    dataset = xr.Dataset(variables, attrs=attributes).assign_coords(coordinates or {})
    if "time" in dataset.dims and "time" not in dataset.variables:
        dataset["time"] = ("time", np.arange(dataset.sizes["time"]), {"units": SINCE})
    if "lat" in dataset.dims:
        dataset = dataset.assign_coords(lon=lon_lat().lon, lat=lon_lat().lat)
    return saved(path, dataset)


def saved(path, dataset, **options):
    dataset.to_netcdf(path, engine="netcdf4", **options)
    return path


def message(values=270.0, sample="regular_ll_sfc_grib2", grid=None, **keys):
    """The bytes of a GRIB message: by default 2 m temperature at midnight, on 3 by 3 degrees."""
    import eccodes  # After pyproj, as in the reader.

    handle = eccodes.codes_grib_new_from_samples(sample)
    grid = degrees_grid(24, 61, 26, 59, 3, 3) if grid is None else grid
    if not {"paramId", "parameterNumber", "indicatorOfParameter"} & set(keys):
        keys = {"paramId": 167} | keys
    for key, value in {**grid, "dataDate": 20240115, "dataTime": 0, **keys}.items():
        eccodes.codes_set(handle, key, value)
    if callable(values):
        if grid:
            eccodes.codes_set_values(handle, np.zeros(grid["Ni"] * grid["Nj"]))
        places = (eccodes.codes_get_array(handle, key) for key in ("longitudes", "latitudes"))
        values = values(*places)
    values = np.full(9, float(values)) if np.isscalar(values) else np.ravel(values)
    eccodes.codes_set(handle, "bitsPerValue", 24)
    if np.isnan(values).any():
        eccodes.codes_set(handle, "bitmapPresent", 1)
    eccodes.codes_set_values(handle, np.nan_to_num(values, nan=9999))
    try:
        return eccodes.codes_get_message(handle)
    finally:
        eccodes.codes_release(handle)


def degrees_grid(first_lon, first_lat, last_lon, last_lat, width, height):
    return {
        "Ni": width,
        "Nj": height,
        "iScansNegatively": int(last_lon < first_lon),
        "jScansPositively": int(last_lat > first_lat),
        "longitudeOfFirstGridPointInDegrees": float(first_lon),
        "latitudeOfFirstGridPointInDegrees": float(first_lat),
        "longitudeOfLastGridPointInDegrees": float(last_lon),
        "latitudeOfLastGridPointInDegrees": float(last_lat),
        "iDirectionIncrementInDegrees": abs(last_lon - first_lon) / (width - 1),
        "jDirectionIncrementInDegrees": abs(last_lat - first_lat) / (height - 1),
    }


def grib(path, *messages):
    path.write_bytes(b"".join(messages))
    return path


def odim(path, values, quantity="RATE", level="dataset1/data1", size=20, kind="COMP", **what):
    """A frame of 2 km pixels centred on the town, for 20:30 and scanned from 20:20 to 20:35."""
    plane = pyproj.Proj(RADAR_PLANE)
    x, y = plane(25, 60)
    offsets = 2000 * (np.arange(size) - (size - 1) / 2)
    if callable(values):
        values = values(*plane(*np.meshgrid(x + offsets, y - offsets), inverse=True))
    where = {"projdef": RADAR_PLANE, "xscale": 2000.0, "yscale": 2000.0}
    for name, east, north in [("UL", -1, 1), ("UR", 1, 1), ("LL", -1, -1), ("LR", 1, -1)]:
        corner = plane(x + east * size * 1000, y + north * size * 1000, inverse=True)
        where[f"{name}_lon"], where[f"{name}_lat"] = corner
    period = {
        "startdate": "20240115",
        "starttime": "202000",
        "enddate": "20240115",
        "endtime": "203500",
    }
    with h5py.File(path, "w") as file:
        file.attrs["Conventions"] = np.bytes_("ODIM_H5/V2_2")
        data = np.broadcast_to(values, (size, size))
        file.create_dataset("dataset1/data1/data", data=data, chunks=(10, 10), compression="gzip")
        for name, attributes in [
            ("what", {"object": kind, "date": "20240115", "time": "203000"}),
            ("where", where),
            ("dataset1/what", period),
            (f"{level}/what", {"quantity": quantity, **what}),
        ]:
            for key, value in attributes.items():
                file.require_group(name).attrs[key] = (
                    np.bytes_(value) if isinstance(value, str) else value
                )
    return path


def spoil_chunks(path, name, keep):
    """Overwrites each compressed chunk whose first cell `keep` rejects. Returns how many."""
    with h5py.File(path) as file:
        dataset = file[name].id
        chunks = [dataset.get_chunk_info(index) for index in range(dataset.get_num_chunks())]
    spoilt = [chunk for chunk in chunks if not keep(*chunk.chunk_offset[-2:])]
    with path.open("r+b") as file:
        for chunk in spoilt:
            file.seek(chunk.byte_offset)
            file.write(b"\xff" * chunk.size)
    return len(spoilt)
