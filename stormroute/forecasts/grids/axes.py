"""Where points lie along one axis of a grid, whichever way it runs."""

import numpy as np

from stormroute.errors import InputError
from stormroute.forecasts.grids.stencil import Bracket, Indices
from stormroute.forecasts.model import Floats

_SAME = 1e-9
"""Coordinates this close are equal but for rounding."""


def along(axis: Floats, points: Floats) -> Bracket:
    """The cells on either side of each point."""
    centres, cells = np.unique(axis, return_index=True)
    return _bracket(centres, cells, points)


def round_the_earth(axis: Floats, points: Floats) -> Bracket:
    """As `along`, for longitudes: from -180 or from 0, across either seam, or all the way round."""
    centres, cells = np.unique(axis % 360, return_index=True)
    gaps = np.diff(centres, append=centres[0] + 360)
    if len(centres) > 2 and gaps.max() < 1.5 * np.median(gaps):
        centres, cells = np.append(centres, centres[0] + 360), np.append(cells, cells[0])
    else:
        west = (int(gaps.argmax()) + 1) % len(centres)
        centres = np.concatenate([centres[west:], centres[:west] + 360])
        cells = np.roll(cells, -west)
    middle = (centres[0] + centres[-1]) / 2
    return _bracket(centres, cells, points - 360 * np.round((points - middle) / 360))


def _bracket(centres: Floats, cells: Indices, points: Floats) -> Bracket:
    if len(centres) < 2 or not np.isfinite(centres).all():
        raise InputError(
            "an axis of its grid has missing coordinates, or only one. "
            "Save at least two rows and two columns round the town."
        )
    before = np.clip(np.searchsorted(centres, points, side="right") - 1, 0, len(centres) - 2)
    share = (points - centres[before]) / (centres[before + 1] - centres[before])
    inside = np.abs(share - 0.5) <= 1 + _SAME
    return Bracket(cells[before], cells[before + 1], np.clip(np.nan_to_num(share), 0, 1), inside)
