"""When an event begins at each place, from one member's temperatures and rates."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stormroute.forecasts.choices import Event
from stormroute.forecasts.model import Floats, Quantity
from stormroute.forecasts.times import HOUR

LONGEST_GAP = 6 * HOUR
"""Temperatures further apart than this are not joined by a line."""
_TRACE = 0.01  # The least that counts as falling, in mm/h. Less is the noise of a packed grid.
_ROUNDING = 1e-6


class Steps(NamedTuple):
    """One member of a `Field`. Its `values` are by step and place."""

    starts: Floats
    ends: Floats
    values: Floats


def onsets(event: Event, member: Mapping[Quantity, Steps], start: float) -> Floats:
    """For each place, the first time from `start`. Never is infinity."""
    heat = member.get("road temperature") or member.get("air temperature")
    if event.name == "rain":
        return _first_wet(member["precipitation"], event.threshold, start)
    if event.name == "frost":
        assert heat is not None
        return _first_cold(heat, event.threshold, start, None)
    found = []
    if "snowfall" in member:
        found.append(_first_wet(member["snowfall"], _TRACE, start))
    if heat and "precipitation" in member:
        found.append(_first_cold(heat, event.threshold, start, member["precipitation"]))
    earliest: Floats = np.min(found, axis=0)
    return earliest


def _first_wet(falling: Steps, least: float, start: float) -> Floats:
    wet = (falling.values >= least - _ROUNDING) & (falling.values > 0)
    wet &= (falling.ends > start)[:, None]
    first: Floats = np.where(wet, np.maximum(falling.starts, start)[:, None], np.inf).min(axis=0)
    return first


def _first_cold(heat: Steps, threshold: float, start: float, falling: Steps | None) -> Floats:
    """With `falling`, only the times count at which something does."""
    marks = [np.array([start]), heat.ends, *((falling.starts, falling.ends) if falling else ())]
    times = np.unique(np.concatenate(marks))
    times = times[times >= start]
    above, joined = _interpolated(heat, times)
    above -= threshold
    following = np.vstack([above[1:], above[-1:]])
    lengths = np.append(np.diff(times), 0.0)[:, None]
    with np.errstate(invalid="ignore", divide="ignore"):
        crossing = times[:, None] + lengths * above / (above - following)
    cold = np.where(joined & (following <= 0), crossing, np.inf)
    cold = np.where(above <= 0, times[:, None], cold)
    if falling:
        wet = np.zeros(cold.shape, bool)
        for begins, ends, rates in zip(*falling, strict=True):
            wet[slice(*np.searchsorted(times, [begins, ends]))] |= rates >= _TRACE - _ROUNDING
        cold[~wet] = np.inf
    first: Floats = cold.min(axis=0)
    return first


def _interpolated(heat: Steps, times: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """The temperatures at `times`, or NaN, and whether a line joins each to the next reading."""
    clock = np.concatenate([[-np.inf], heat.ends, [np.inf]])
    values = np.pad(heat.values, ((1, 1), (0, 0)), constant_values=np.nan)
    steps, known = np.arange(len(clock))[:, None], ~np.isnan(values)
    last = np.maximum.accumulate(np.where(known, steps, 0))
    coming = np.minimum.accumulate(np.where(known, steps, len(clock) - 1)[::-1])[::-1]
    step = np.searchsorted(clock, times, "right")
    before, after = last[step - 1], coming[step]
    low, high = (np.take_along_axis(values, each, axis=0) for each in (before, after))
    gap, since = clock[after] - clock[before], times[:, None] - clock[before]
    joined = gap <= LONGEST_GAP
    with np.errstate(invalid="ignore"):
        between = np.where(joined, low + (high - low) * since / gap, np.nan)
    return np.where(since == 0, low, between), joined
