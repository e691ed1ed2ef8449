"""Positions that are written north first: how that shows, and putting it right."""

import numpy as np
from numpy.typing import NDArray
from pyproj import Geod

from stormroute.formats.error_text import warn
from stormroute.maps.choices import Choices
from stormroute.maps.depot import FAR_METRES, lon_lat_of
from stormroute.maps.lines import Point, StreetMap
from stormroute.maps.plane import to_degrees

_Points = NDArray[np.float64]

_ANTARCTIC = -60  # No town lies south of this latitude.
_WIDEST = 10  # Degrees. Numbers that range further are not those of a town.
_SAMPLE = 2000  # Points that are enough to tell where a map is.


def put_east_first(street_map: StreetMap, choices: Choices, source: object) -> None:
    """Swaps the axes if --swap-axes says so, or with a warning if the map only fits that way."""
    if street_map.axes_settled:
        return
    street_map.axes_settled = True
    if choices.swap_axes:
        street_map.assumed.append("positions: north first, then east (--swap-axes)")
    elif sign := _sign(street_map, choices, source):
        warn(source, f"the map seems to have latitude first, so its axes were swapped: {sign}")
        street_map.assumed.append("positions: latitude first (--swap-axes)")
    else:
        return
    for line in (*street_map.lines, *(each.line for each in street_map.left_out)):
        line.points = [(x, y) for y, x in line.points]


def _sign(street_map: StreetMap, choices: Choices, source: object) -> str | None:
    points = [point for line in street_map.lines for point in line.points]
    if not points or street_map.crs is None:
        return None
    sample = np.array(points[:: len(points) // _SAMPLE + 1])
    as_given, swapped = to_degrees(np.stack([sample, sample[:, ::-1]]), street_map.crs, source)
    if not _on_earth(swapped) or np.ptp(swapped[:, 1]) > _WIDEST:
        return None
    texts = [("--depot", choices.depot or ""), *(("--refill", text) for text in choices.refill)]
    places = [(flag, place) for flag, text in texts if (place := lon_lat_of(text))]
    if _on_earth(as_given) and any(_near(place, as_given) for _, place in places):
        return None
    cure = "Add --swap-axes to confirm it."
    in_degrees = np.allclose(swapped, sample[:, ::-1], atol=0.1)
    if in_degrees and abs(sample[:, 1]).max() > 90 and np.ptp(abs(sample[:, 1])) < _WIDEST:
        return f"no latitude is beyond 90. {cure}"
    if in_degrees and sample[:, 1].max() < _ANTARCTIC < swapped[:, 1].min():
        return f"otherwise it lies in Antarctica. {cure}"
    for flag, place in places:
        if _near(place, swapped):
            return f"only then is {flag} on it. {cure} If the map is right, give {flag} as LAT,LON."
    return None


def _on_earth(points: _Points) -> bool:
    return bool((abs(points) <= (180, 90)).all())


def _near(place: Point, points: _Points) -> bool:
    lon, lat = np.broadcast_to(place, points.shape).T.tolist()
    metres = Geod(ellps="WGS84").inv(lon, lat, *points.T.tolist())[2]
    return any(gap <= FAR_METRES for gap in metres)
