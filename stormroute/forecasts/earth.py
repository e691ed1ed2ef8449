"""Distances on the Earth, and how far a station may be from a town."""

import numpy as np
from numpy.typing import NDArray

from stormroute.forecasts.model import Floats, Places

REACH = 50_000.0
"""A station further than this from every street, in metres, says nothing of the town."""
_RADIUS = 6_371_000.0
_BATCH = 4_000_000  # How many distances are held at once.


def in_space(places: Places) -> Floats:
    """Each place as x, y and z from the Earth's centre, in metres. No meridian splits these."""
    lon, lat = np.radians(places.lon), np.radians(places.lat)
    axes = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    return np.asarray(_RADIUS * np.column_stack(axes), float)


def on_ground(space: Floats) -> Places:
    """The places below or above points in space."""
    x, y, z = space.T
    return Places(np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y))))


def nearest(points: Floats, among: Floats) -> tuple[NDArray[np.intp], Floats]:
    """For each of `points`, the first of the nearest `among` the others, and how far that is."""
    found = np.concatenate(
        [
            ((batch[:, None] - among) ** 2).sum(axis=2).argmin(axis=1)
            for batch in np.array_split(points, len(points) * len(among) // _BATCH + 1)
        ]
    )
    return found, np.linalg.norm(points - among[found], axis=1)


def over_ground(chord: float) -> float:
    """The length of the way round the Earth between two places so far apart through it."""
    return float(2 * _RADIUS * np.arcsin(min(chord / (2 * _RADIUS), 1.0)))
