"""The onsets that one issue, or the observations, give at the scenario's points."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stormroute.errors import InputError
from stormroute.forecasts.choices import Event
from stormroute.forecasts.earth import in_space, nearest
from stormroute.forecasts.ground import Points
from stormroute.forecasts.issues import Issue
from stormroute.forecasts.joining import Field, joined
from stormroute.forecasts.model import Floats, Quantity
from stormroute.forecasts.onsets import Steps, onsets
from stormroute.forecasts.times import DAY

_ON_A_LATTICE = 30.0  # Seconds. Each distinct onset may cost a re-plan, so near ones are merged.


class IssueOnsets(NamedTuple):
    """Times are in seconds since 1970."""

    issue: Issue
    onsets: Floats
    """By member and point. Never is infinity."""
    first: float
    """When its values begin."""
    until: Floats
    """When each member's values end, at each point."""
    furthest: float
    """How far a point may be from the place whose values it took, in metres."""
    missing: float
    """The share of the values in the night that are missing at those places."""


def issue_onsets(
    issue: Issue, event: Event, points: Points, start: float, end: float, *, observed: bool
) -> IssueOnsets | None:
    """None if the issue has no value from `start` to `end`."""
    fields: dict[Quantity, Field] = {}
    columns, furthest = [], 0.0
    issued = None if issue.dated_by == "first value" else issue.time
    for quantity in dict.fromkeys(series.quantity for series in issue.series):
        pieces = [series for series in issue.series if series.quantity == quantity]
        field = joined(pieces, issued, observed=observed)
        if not (usable := _usable(field, start, end)).size:
            continue
        places = points.anchors if field.stations is None else in_space(field.stations)
        found, distances = nearest(points.anchors, places[usable])
        fields[quantity], furthest = field, max(furthest, distances.max())
        columns.append(usable[found])
    if len(fields) < (2 if event.name == "snow" and "snowfall" not in fields else 1):
        return None
    # Many points of a lattice may take one station, whose onsets are then found once.
    distinct, spread = np.unique(columns, axis=1, return_inverse=True)
    for (quantity, field), own in zip(list(fields.items()), distinct, strict=True):
        fields[quantity] = field._replace(values=field.values[:, :, own])
    members = [_member(fields, number) for number in range(_member_count(fields, issue))]
    until = np.array([_until(member) for member in members])
    alive = (until >= start).any(axis=1)
    if not alive.any():
        return None
    found_at = np.array([onsets(event, member, start) for member in members])[alive]
    gridded = any(field.stations is None for field in fields.values())
    step = _ON_A_LATTICE if gridded else 1.0
    found_at = np.where(found_at > start, np.maximum(np.rint(found_at / step) * step, start), start)
    found_at[found_at > end] = np.inf
    main = next(iter(fields.values()))
    known = ~np.isnan(main.values)
    first = main.starts[known.any(axis=(0, 2))].min()
    night = known[:, known.any(axis=(0, 2)) & (main.ends >= start) & (main.starts <= end)]
    spread = spread.ravel()
    return IssueOnsets(
        issue, found_at[:, spread], first, until[alive][:, spread], furthest, 1 - night.mean()
    )


def _usable(field: Field, start: float, end: float) -> NDArray[np.intp]:
    """The places whose values span at least half as much of the first day as the best one's."""
    within = (field.ends >= start) & (field.starts <= end)
    known = ~np.isnan(field.values[:, within]).all(axis=0)
    if not known.any():
        return np.array([], np.intp)
    first = np.where(known, field.starts[within, None], np.inf).min(axis=0).clip(start)
    last = np.where(known, field.ends[within, None], -np.inf).max(axis=0)
    spans = np.minimum(last, min(first.min() + DAY, end)) - first
    return np.flatnonzero(spans >= spans.max() / 2)


def _member_count(fields: Mapping[Quantity, Field], issue: Issue) -> int:
    counts = {quantity: len(field.values) for quantity, field in fields.items()}
    if len(set(counts.values()) - {1}) > 1:
        listed = " and ".join(f"{count} of {quantity}" for quantity, count in counts.items())
        raise InputError(f"{issue.name}: its members do not pair up, since there are {listed}.")
    return max(counts.values())


def _member(fields: Mapping[Quantity, Field], number: int) -> dict[Quantity, Steps]:
    """A quantity with one member holds for all."""
    return {
        quantity: Steps(field.starts, field.ends, field.values[number % len(field.values)])
        for quantity, field in fields.items()
    }


def _until(member: Mapping[Quantity, Steps]) -> Floats:
    ends = {
        quantity: np.where(np.isnan(steps.values), -np.inf, steps.ends[:, None]).max(axis=0)
        for quantity, steps in member.items()
    }
    snowfall = ends.pop("snowfall", -np.inf)
    until: Floats = np.maximum(snowfall, np.min(list(ends.values()), axis=0) if ends else -np.inf)
    return until
