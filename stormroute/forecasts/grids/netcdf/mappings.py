"""The projection of a NetCDF variable's x and y."""

import json
from functools import lru_cache

import numpy as np
import xarray as xr
from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError

from stormroute.errors import InputError
from stormroute.forecasts.grids.geometry import projection
from stormroute.forecasts.grids.netcdf.opening import attribute

_DEFINITIONS = (
    *("crs_wkt", "spatial_ref", "proj4", "proj4_params", "proj4string", "proj4_string"),
    *("proj4text", "projection", "proj", "crs", "epsg_code"),
)
"""The attributes that may hold WKT, a PROJ string or an EPSG code."""


def projection_of(dataset: xr.Dataset, variable: xr.DataArray, metres: float) -> Transformer | None:
    """That of its grid mapping, or else of its own attributes or the file's.

    `metres` is the unit of x and y, in which CF also gives the false origin.
    """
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
            for key in {"false_easting", "false_northing"} & set(plain):
                plain[key] = float(plain[key]) * metres
            return projection(_from_cf(json.dumps(plain)))
    return None


@lru_cache(maxsize=8)
def _from_cf(mapping: str) -> str:
    attributes = json.loads(mapping)
    try:
        # Without a meridian, pyproj makes a slow search of its database for Greenwich.
        return CRS.from_cf({"longitude_of_prime_meridian": 0} | attributes).to_wkt()
    except (CRSError, KeyError, ValueError, TypeError) as error:
        raise InputError(
            f'its grid mapping "{attributes["grid_mapping_name"]}" is unknown or incomplete '
            f"({str(error)[:100]}). Correct it, or add the cells' longitude and latitude."
        ) from None
