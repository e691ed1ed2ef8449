"""Which series make up each issue of a forecast, and when it was issued."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, tzinfo
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from stormroute.errors import InputError
from stormroute.forecasts import times
from stormroute.forecasts.choices import Event
from stormroute.forecasts.model import Quantity, Series
from stormroute.forecasts.readers.tracks import Reading
from stormroute.formats.error_text import warn

_LONGEST_LEAD = 16 * times.DAY  # From the time in a file's name to its first value.


class Issue(NamedTuple):
    time: float
    series: list[Series]
    dated_by: str
    """Where its time was found: in the "file", its "name", the "flag" or its "first value"."""

    @property
    def sources(self) -> list[str]:
        return list(dict.fromkeys(each.source for each in self.series))

    @property
    def name(self) -> str:
        """What messages call it."""
        first, *others = self.sources
        return f"{first} and {len(others):,} more" if others else first


def issues_of(
    readings: Sequence[Reading], flags: Sequence[datetime], zone: tzinfo | None
) -> list[Issue]:
    """In order of time. `flags` are those of --issued, and `zone` is that of --time-zone."""
    if len(flags) not in (0, 1, len(readings)):
        raise InputError(
            f"--issued is given {len(flags)} times, but must be given once, or once for each of "
            f"the {len(readings)} files."
        )
    issues: dict[float, Issue] = {}
    undated = []
    for index, reading in enumerate(readings):
        if flags and len({series.issued for series in reading.series}) > 1:
            raise InputError(f"{reading.series[0].source}: it has several issues. Drop --issued.")
        named = None if flags else _named(reading, zone)
        for series in reading.series:
            flagged = flags[index % len(flags)] if flags else None
            if (when := flagged or series.issued or named) is None:
                undated.append(series)
                continue
            by = "flag" if flagged else "file" if series.issued else "name"
            time = when.timestamp()
            issues.setdefault(time, Issue(time, [], by)).series.append(series)
    if len(issues) > 1 and all(map(_is_analysis, issues.values())):
        undated += [series for issue in issues.values() for series in issue.series]
        issues.clear()
    if issues and undated:
        warn(
            undated[0].source,
            "it has no issue time, unlike other files, and was taken as a forecast from its first "
            "time. If it is what was observed, put --actual before it.",
        )
    for group in _undated_issues(undated):
        time = min(map(first_time, group))
        issues.setdefault(time, Issue(time, [], "first value")).series.extend(group)
    return [issues[time] for time in sorted(issues)]


def first_time(series: Series) -> float:
    return float((series.times if series.starts is None else series.starts)[0])


def _is_analysis(issue: Issue) -> bool:
    """Whether it only says what is happening at its own time, as a radar's frame in GRIB does."""
    return issue.dated_by == "file" and all(each.times[-1] <= issue.time for each in issue.series)


def _named(reading: Reading, zone: tzinfo | None) -> datetime | None:
    """The time in the name of the file or of its folder. A single frame is named for its own."""
    undated = [series for series in reading.series if series.issued is None]
    if not undated:
        return None
    path = Path(undated[0].source)
    first, last = min(s.times[0] for s in undated), max(s.times[-1] for s in undated)
    if first == last or not (found := times.in_name(path.name) or times.in_name(path.parent.name)):
        return None
    when = times.placed(found, UTC if undated[0].stations is None else zone or reading.zone or UTC)
    if first - _LONGEST_LEAD <= when.timestamp() < last:
        return when
    warn(path, f"the time in its name, {when:%Y-%m-%d %H:%M}, is too far from its values.")
    return None


def _undated_issues(undated: Sequence[Series]) -> Iterator[list[Series]]:
    """Files that carry on from one another are one issue. Those that overlap are one each."""
    spans: dict[object, list[Series]] = {}
    for series in undated:
        places = [None] if series.stations is None else zip(*series.stations, strict=True)
        for place in places:
            spans.setdefault((series.quantity, place), []).append(series)
    clashes = [
        (one, other)
        for each in spans.values()
        for one, other in pairwise(sorted(each, key=first_time))
        if one.source != other.source and other.times[0] < one.times[-1]
    ]
    for one, other in clashes:
        if first_time(one) == first_time(other):
            warn(
                other.source,
                f"it begins when {one.source} does and neither has an issue time, so they were "
                "taken as members of one issue. Put the times in their names, or give --issued.",
            )
            break
    firsts: dict[str, float] = {}
    for series in undated:
        firsts[series.source] = min(first_time(series), firsts.get(series.source, np.inf))
    groups: dict[float, list[Series]] = {}
    for series in undated:
        groups.setdefault(firsts[series.source] if clashes else 0.0, []).append(series)
    yield from groups.values()


def narrowed(issue: Issue, event: Event) -> Issue:
    """With only the series that the event's onsets are found from."""
    has = {series.quantity for series in issue.series}
    wanted: list[Quantity] = [quantity for quantity in event.quantities if quantity in has]
    if event.name == "snow":
        heat = [quantity for quantity in wanted if quantity.endswith("temperature")]
        both: list[Quantity] = ["precipitation", heat[0]] if heat and "precipitation" in has else []
        wanted = [*wanted[: "snowfall" in has], *both]
        if not wanted:
            raise InputError(
                f"{issue.name}: snow needs snowfall, or both precipitation and a temperature, but "
                f"there is only {' and '.join(sorted(has))}. Add a file with the rest, or choose "
                "another --event."
            )
    else:
        wanted = wanted[:1]
    kept = []
    for quantity in wanted:
        own = [series for series in issue.series if series.quantity == quantity]
        gridded = [series for series in own if series.stations is None]
        if gridded and len(gridded) < len(own):
            left = next(series for series in own if series.stations is not None)
            warn(left.source, f"its {quantity} was not used, since {gridded[0].source} has a grid.")
        kept += gridded or own
    return issue._replace(series=kept)
