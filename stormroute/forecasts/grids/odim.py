"""Radar composites in ODIM HDF5, the format of EUMETNET's OPERA."""

import re
from datetime import UTC, datetime
from typing import Any

import h5py
import numpy as np

from stormroute.errors import InputError
from stormroute.forecasts.grids.geometry import (
    Rectilinear,
    covering,
    in_degrees,
    only_missing,
    projection,
)
from stormroute.forecasts.grids.reflectivity import MARSHALL_PALMER, rain_rate
from stormroute.forecasts.grids.series import Field, Heading, gather
from stormroute.forecasts.grids.variables import Variable, choose
from stormroute.forecasts.model import Floats, Request, Series

_RAIN = {"RATE": "mm/h", "ACRR": "mm", "DBZH": "dBZ", "DBZV": "dBZ", "DBZ": "dBZ", "TH": "dBZ"}
"""The quantities that tell of rain, the best first, with their units."""
_NO_MAPS = {"PVOL": "a polar volume", "SCAN": "a polar scan", "VP": "a vertical profile"}


def is_odim(file: h5py.File) -> bool:
    conventions = str(_plain(file.attrs.get("Conventions", "")))
    return conventions.startswith("ODIM") or ("what" in file and "dataset1" in file)


def read_odim(file: h5py.File, source: str, request: Request) -> list[Series]:
    kind = _find(file, "what", "object", "COMP")
    if kind not in ("COMP", "IMAGE"):
        raise InputError(
            f"it is {_NO_MAPS.get(kind, 'no map')} (ODIM object {kind}). "
            "Give a composite or an image (COMP or IMAGE)."
        )
    layers: dict[str, list[h5py.Group]] = {}
    for dataset in _numbered(file, "dataset"):
        for layer in _numbered(dataset, "data"):
            layers.setdefault(str(_find(layer, "what", "quantity")), []).append(layer)
    variables = [
        Variable(name, _RAIN[name], "precipitation", (list(_RAIN).index(name),))
        if name in _RAIN
        else Variable(name, "", None)
        for name in layers
    ]
    (quantity, (name, *_)), *_ = choose(variables, request).items()

    heading = Heading(
        source, name, quantity, _RAIN.get(name), "amount" if name == "ACRR" else "rate"
    )
    if heading.unit == "dBZ":
        heading = heading._replace(unit="mm/h", notes=(MARSHALL_PALMER,))
    # Layers of one time are heights or products, of which the first is taken.
    frames = {_find(each, "what", "endtime", ""): each for each in reversed(layers[name])}
    fields = []
    for layer in frames.values():
        grid = _grid(layer)
        stored, stencil = covering(grid, request.town).cut(lambda y, x: layer["data"][y, x])  # noqa: B023
        start, end = _period(layer, name, alone=len(frames) == 1)
        fields.append(Field(None, 0, start, end, stencil.sample(_decoded(stored, layer, name))))
    series = gather(heading, fields)
    if not series:
        raise only_missing(name, grid.outline(), request.town)
    return series


def _decoded(stored: np.ndarray, layer: h5py.Group, name: str) -> Floats:
    gain, offset = _find(layer, "what", "gain", 1), _find(layer, "what", "offset", 0)
    values: Floats = stored.astype(float) * float(gain) + float(offset)
    if _RAIN.get(name) == "dBZ":
        values = rain_rate(values)
    values[stored == float(_find(layer, "what", "undetect", np.nan))] = 0
    values[stored == float(_find(layer, "what", "nodata", np.nan))] = np.nan
    return values


def _period(layer: h5py.Group, name: str, alone: bool) -> tuple[float | None, float]:
    """The period of an amount. A rate holds at the frame's nominal time, amid its scans."""
    nominal = _time(layer.file, "")
    end = _time(layer, "end") if name == "ACRR" or not alone or nominal is None else None
    end = end or nominal
    if end is None:
        raise InputError("it has no what/date and what/time. Save the frame again.")
    if name != "ACRR":
        return end, end
    start = _time(layer, "start")
    return (start if start is not None and start < end else None), end


def _time(group: h5py.Group, which: str) -> float | None:
    day, time = (str(_find(group, "what", which + key, "")) for key in ("date", "time"))
    if not day or not time:
        return None
    try:
        moment = datetime.strptime(f"{day} {time:0<6}", "%Y%m%d %H%M%S")
    except ValueError:
        raise InputError(
            f'what/{which}date "{day}" and {which}time "{time}" should be YYYYMMDD and HHMMSS.'
        ) from None
    return moment.replace(tzinfo=UTC).timestamp()


def _grid(layer: h5py.Group) -> Rectilinear:
    """The pixels' centres. The file gives their outer corners, and rows run north to south."""
    plane = projection(str(_find(layer, "where", "projdef")))
    height, width = layer["data"].shape

    def corner(name: str) -> tuple[float, float]:
        lon, lat = (float(_find(layer, "where", f"{name}_{key}")) for key in ("lon", "lat"))
        return plane.transform(lon, lat)

    across, down, upper = (_find(layer, "where", key, "") for key in ("xscale", "yscale", "UL_lon"))
    if across and down and upper != "" and not in_degrees(plane):
        assert plane.target_crs is not None
        metres = plane.target_crs.axis_info[0].unit_conversion_factor
        (west, north), across, down = corner("UL"), float(across) / metres, float(down) / metres
    else:
        (west, south), (east, north) = corner("LL"), corner("UR")
        across, down = (east - west) / width, (north - south) / height
    columns, rows = np.arange(width) + 0.5, np.arange(height) + 0.5
    return Rectilinear(west + across * columns, north - down * rows, plane)


def _numbered(group: h5py.Group, stem: str) -> list[h5py.Group]:
    names = [name for name in group if re.fullmatch(rf"{stem}\d+", name)]
    return [group[name] for name in sorted(names, key=lambda name: (len(name), name))]


def _find(group: h5py.Group, section: str, key: str, default: Any = None) -> Any:
    """An attribute, from the nearest level that has it. Without a default it is required."""
    while True:
        if section in group and key in group[section].attrs:
            return _plain(group[section].attrs[key])
        if group.name == "/":
            break
        group = group.parent
    if default is None:
        raise InputError(f"it has no {section}/{key}, which ODIM requires. Save the frame again.")
    return default


def _plain(attribute: Any) -> Any:
    value = np.asarray(attribute).ravel()[:1].item()
    return value.decode(errors="replace").strip("\0 ") if isinstance(value, bytes) else value
