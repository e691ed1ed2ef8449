"""What a NetCDF variable holds, by its standard name or by a name in common use."""

import re

import xarray as xr

from stormroute.forecasts.grids.netcdf.levels import level
from stormroute.forecasts.grids.netcdf.opening import attribute
from stormroute.forecasts.grids.variables import (
    HIGHEST,
    SCREEN_HEIGHT,
    Variable,
    height_rank,
    is_temperature,
)
from stormroute.forecasts.model import Quantity

_MEASURE = r"(amount|rate|flux)"
_STANDARD: list[tuple[Quantity, str]] = [
    ("air temperature", "air_temperature"),
    ("precipitation", rf"(lwe_)?(thickness_of_)?precipitation_{_MEASURE}"),
    ("snowfall", rf"(lwe_thickness_of_|lwe_)?snowfall_{_MEASURE}"),
    ("snowfall", "thickness_of_snowfall_amount"),
]
_TAIL = rf"(_?{_MEASURE}|_acc\w*|_surface\w*|_\d+h)*"
_COMMON: list[tuple[Quantity, str]] = [
    ("road temperature", r"(road|pavement)_?(surface_?)?(t|temp|temperature)|t_?road|rst"),
    ("air temperature", r"t_?2m?|2t|var_2t|2_?m(etre|eter)?_(air_)?temperature|tas|t_?air"),
    ("air temperature", r"(air_?)?(temperature|temp|tmp)(_+(at_)?2_?m\w*|_height_above_ground)?"),
    ("air temperature", r"ta|air|t|tt"),
    ("precipitation", rf"(total_|tot_)?(precipitation|precip|prec|prcp|apcp){_TAIL}"),
    ("precipitation", r"tp|pr|prate|tprate|mtpr|avg_tprate|rr"),
    ("snowfall", rf"(total_)?snow_?fall{_TAIL}|sf|prsn|asnow|tsrwe"),
    ("precipitation", rf"(thickness_of_)?rain(fall)?{_TAIL}"),
    ("precipitation", r"equivalent_reflectivity_factor|reflectivity|dbzh?"),
]
"""In order of preference: rain alone, and then reflectivity, come after all precipitation."""
_STATISTIC = re.compile(
    r"(?<![a-z])(min|max|minimum|maximum|spread|std|stdev|standard_deviation|variance|error"
    r"|anomaly|probability|percentile|mn2t\d*|mx2t\d*|tasmin|tasmax|tmin|tmax)(?![a-z])"
)


def variables(dataset: xr.Dataset) -> list[Variable]:
    """Those that could be weather: numbers with a dimension, which describe no other variable."""
    describing = {
        name
        for each in dataset.variables.values()
        for key in ("coordinates", "bounds", "grid_mapping")
        for name in str(each.attrs.get(key, "")).split()
    }
    return [
        _described(dataset, each)
        for name, each in dataset.data_vars.items()
        if each.ndim and each.dtype.kind in "iuf" and name not in describing
    ]


def _described(dataset: xr.Dataset, variable: xr.DataArray) -> Variable:
    name = str(variable.name)
    standard, long = attribute(variable, "standard_name"), attribute(variable, "long_name")
    quantity, order = _quantity(name.lower(), standard, re.sub(r"\W+", "_", long.lower()))
    height = level(dataset, variable).height if quantity else None
    # "10 min" in a long name is a period, and a comment in cell_methods is free text.
    methods = re.sub(r"\(.*?\)", "", attribute(variable, "cell_methods"))
    words = re.sub(r"\d[ _-]?min", "", f"{name} {long} {methods}".lower())
    warmth = is_temperature(quantity)
    return Variable(
        name=name,
        description=", ".join(filter(None, [long or standard, attribute(variable, "units")])),
        quantity=quantity,
        rank=(
            height_rank(SCREEN_HEIGHT if height is None else height) if warmth else 0,
            order,
            len(name),
        ),
        aliases=(standard, long, attribute(variable, "GRIB_shortName")),
        suitable=(height or 0) <= HIGHEST and not _STATISTIC.search(words),
    )


def _quantity(name: str, standard: str, long: str) -> tuple[Quantity | None, int]:
    """What the names say that it is, and how far down the lists that was found."""
    road = _COMMON[0]
    # CF has no name for a road's temperature, so such a variable's standard name says less.
    tests = [
        (road, name),
        (road, long),
        (road, standard),
        *((each, standard) for each in _STANDARD),
    ]
    tests += [(each, standard) for each in _COMMON]
    if standard in ("", "unknown") or any(re.fullmatch(each[1], standard) for each in _COMMON):
        tests += [(each, text) for each in _COMMON for text in (name, long)]
    for order, ((quantity, pattern), text) in enumerate(tests):
        if re.fullmatch(pattern, text):
            return quantity, order
    return None, len(tests)
