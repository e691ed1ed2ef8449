"""From a variable's fields, in any order, to a series for each issue."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC
from typing import NamedTuple

import numpy as np

from stormroute.forecasts.model import Floats, Places, Quantity, Sampling, Series
from stormroute.forecasts.times import instant


class Field(NamedTuple):
    """A variable's values at one time in one member. Times are in seconds since 1970."""

    issued: float | None
    member: int
    start: float | None
    """When its period begins, which for a moment is `end`. None if the file does not say."""
    end: float
    values: Floats


class Heading(NamedTuple):
    """What a variable's series have in common. See `Series`."""

    source: str
    variable: str
    quantity: Quantity
    unit: str | None
    sampling: Sampling
    stations: Places | None = None
    notes: tuple[str, ...] = ()


def gather(heading: Heading, fields: Iterable[Field]) -> list[Series]:
    """A series for each issue that has a value, in order of issue."""
    issues: dict[float | None, list[Field]] = defaultdict(list)
    for field in fields:
        issues[field.issued].append(field)
    everything = [field for issue in issues.values() for field in issue]
    if len(issues) > 1 and all(field.end == field.issued for field in everything):
        # Analyses, each "issued" at its own time, are one record of what happened.
        issues = {None: everything}
    if heading.sampling == "amount" and _may_overlap(everything):
        heading = heading._replace(sampling="accumulated")
    series = (_series(heading, time, issues[time]) for time in sorted(issues, key=lambda t: t or 0))
    return [each for each in series if np.isfinite(each.values).any()]


def _may_overlap(fields: list[Field]) -> bool:
    """Whether periods begin together, as hours 6 to 9 and 6 to 12 do in GFS.

    A forecast's single step may do so with the step in the next file.
    """
    periods = {(field.issued, field.start, field.end) for field in fields}
    if any(start is None for _, start, _ in periods):
        return False
    if len({end for *_, end in periods}) == 1:
        return fields[0].issued is not None
    return len({period[:2] for period in periods}) < len(periods)


def _series(heading: Heading, issued: float | None, fields: list[Field]) -> Series:
    # Of two periods that end together, as in GFS, the longer leaves no gap before it.
    starts: dict[float, float | None] = {}
    for field in sorted(fields, key=lambda field: field.start or 0):
        starts.setdefault(field.end, field.start)
    times = {time: index for index, time in enumerate(sorted(starts))}
    members = {number: index for index, number in enumerate(sorted({f.member for f in fields}))}
    values = np.full((len(members), len(times), len(fields[0].values)), np.nan)
    for field in fields:
        if heading.sampling == "instant" or field.start == starts[field.end]:
            # A repeated field may be an empty twin, as in ERA5's two experiment versions.
            known = np.isfinite(field.values)
            values[members[field.member], times[field.end], known] = field.values[known]
    series = Series(
        **heading._asdict(),
        times=np.array(list(times), float),
        values=values,
        issued=None if issued is None else instant(issued, UTC),
    )
    if heading.sampling == "instant" or None in starts.values():
        return series
    return _with_periods(series, np.array([starts[time] for time in times], float))


def _with_periods(series: Series, starts: Floats) -> Series:
    """Mean rates whose periods begin together are made to follow each other."""
    nested = np.flatnonzero(starts[1:] == starts[:-1]) + 1
    if series.sampling != "rate" or not len(nested):
        return replace(series, starts=starts)
    lengths = (series.times - starts)[:, None]
    totals, values = series.values * lengths, series.values.copy()
    gains = np.maximum(totals[:, nested] - totals[:, nested - 1], 0)
    values[:, nested] = gains / (lengths[nested] - lengths[nested - 1])
    starts[nested] = series.times[nested - 1]
    return replace(series, values=values, starts=starts)
