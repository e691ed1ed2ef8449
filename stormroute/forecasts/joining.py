"""One quantity of one issue, from the files that hold its steps, stations and members."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stormroute.errors import InputError
from stormroute.forecasts.model import Floats, Places, Series
from stormroute.forecasts.times import HOUR
from stormroute.formats import limits

_MOST_VALUES = limits.Limit(100_000_000, "values of one variable in one issue")


class Field(NamedTuple):
    """Temperatures in °C at `ends`, or what falls in mm/h from `starts` to `ends`."""

    starts: Floats
    ends: Floats
    values: Floats
    """By member, step and place."""
    stations: Places | None


def joined(pieces: Sequence[Series], issued: float | None, *, observed: bool) -> Field:
    """The pieces are converted, and are all of stations or all of a grid.

    One that repeats the steps and places of another holds further members, unless they are
    `observed`: then it corrects the other.
    """
    if any(piece.sampling == "accumulated" for piece in pieces):
        # An amount whose period is known is a total from the start of that period.
        pieces = [
            replace(p, sampling="accumulated")
            if p.sampling == "amount" and p.starts is not None
            else p
            for p in pieces
        ]
    if others := [piece for piece in pieces if piece.sampling != pieces[0].sampling]:
        raise InputError(
            f"{others[0].source}: it gives {pieces[0].quantity} as {_KINDS[others[0].sampling]}, "
            f"but {pieces[0].source} gives it as {_KINDS[pieces[0].sampling]}. Leave one out."
        )
    pieces = [_with_periods(piece) for piece in pieces]
    steps = {step: n for n, step in enumerate(sorted({s for p in pieces for s in _steps(p)}))}
    places = {at: n for n, at in enumerate(dict.fromkeys(a for p in pieces for a in _places(p)))}
    layers: list[Floats] = []
    for piece in pieces:
        rows, columns = [steps[s] for s in _steps(piece)], [places[a] for a in _places(piece)]
        cells = np.ix_(range(len(piece.values)), rows, columns)
        fitting = (each for each in layers if len(each) == len(piece.values))
        layer = next(
            (each for each in fitting if observed or _continues(each[cells], piece.values)), None
        )
        if layer is None:
            members = len(piece.values) + sum(map(len, layers))
            _MOST_VALUES.enforce(members * len(steps) * len(places), piece.source)
            layers.append(layer := np.full((len(piece.values), len(steps), len(places)), np.nan))
        layer[cells] = np.where(np.isnan(piece.values), layer[cells], piece.values)
    ends, starts = np.array(list(steps)).T
    stations = None if pieces[0].stations is None else Places(*np.array(list(places)).T)
    field = Field(starts, ends, np.concatenate(layers), stations)
    if pieces[0].sampling == "accumulated":
        return _differenced(field, issued)
    if (
        pieces[0].sampling == "rate"
        and np.isfinite(starts).all()
        and len(set(starts)) < len(starts)
    ):
        # Mean rates whose periods begin together, as GFS has in a file for each step.
        totals = field.values * ((ends - starts) / HOUR)[:, None]
        return _differenced(field._replace(values=totals), issued)
    return _as_rates(field, pieces[0].sampling)


_KINDS = {"instant": "readings", "rate": "rates", "amount": "amounts", "accumulated": "totals"}


def _steps(piece: Series) -> list[tuple[float, float]]:
    """Each end and start. A start that is not known is at minus infinity."""
    starts = np.full(len(piece.times), -np.inf) if piece.starts is None else piece.starts
    return list(zip(piece.times.tolist(), starts.tolist(), strict=True))


def _places(piece: Series) -> Sequence[object]:
    if piece.stations is None:
        return range(piece.values.shape[2])
    return list(zip(piece.stations.lon.tolist(), piece.stations.lat.tolist(), strict=True))


def _continues(held: Floats, values: Floats) -> bool:
    """Whether `values` add to those `held`, and agree with them where both have one."""
    given = ~np.isnan(values)
    both = given & ~np.isnan(held)
    return both.sum() < given.sum() and np.allclose(held[both], values[both], atol=1e-3)


def _with_periods(piece: Series) -> Series:
    if piece.sampling != "amount" or piece.starts is not None or len(piece.times) < 2:
        return piece
    return replace(piece, starts=piece.times - _periods(piece.times))


def _periods(times: Floats) -> Floats:
    """The time since the step before each. A gap longer than the steps on both sides is no step."""
    if len(times) < 2:
        return np.full(len(times), HOUR)
    gaps = np.diff(times)
    if len(gaps) > 2:
        beside = np.pad(gaps, 1, mode="reflect")
        gaps = np.minimum(gaps, np.maximum(beside[:-2], beside[2:]))
    return np.concatenate([gaps[:1], gaps])


def _as_rates(field: Field, sampling: str) -> Field:
    starts, ends, values, _ = field
    if sampling == "instant":
        return field._replace(starts=ends)
    distinct, which = np.unique(ends, return_inverse=True)
    periods, unknown = _periods(distinct), ~(np.isfinite(starts) & (starts < ends))
    if sampling == "rate":
        # A rate with no period, such as a radar's, holds from its time until the next.
        following = np.append(periods[1:], periods[-1])[which]
        return field._replace(
            starts=np.where(unknown, ends, starts), ends=ends + unknown * following
        )
    starts = np.where(unknown, ends - periods[which], starts)
    return field._replace(starts=starts, values=values * (HOUR / (ends - starts))[:, None])


def _differenced(field: Field, issued: float | None) -> Field:
    """Running totals as rates. They count from their start if it is known, or else the issue."""
    starts, rates = field.ends.copy(), np.full_like(field.values, np.nan)
    before: dict[float, tuple[float, Floats]] = {}
    for step, (origin, end) in enumerate(zip(field.starts, field.ends, strict=True)):
        total = field.values[:, step]
        zero = origin if np.isfinite(origin) else end if issued is None else min(issued, end)
        since, earlier = before.get(origin, (zero, np.zeros_like(total)))
        if end > since:
            # A total that falls by half was emptied, and a smaller fall is the packing's noise.
            fallen = np.where(total < earlier / 2, total, np.maximum(total - earlier, 0.0))
            starts[step], rates[:, step] = since, fallen * HOUR / (end - since)
        before[origin] = end, np.where(np.isnan(total), earlier, total)
    return field._replace(starts=starts, values=rates)
