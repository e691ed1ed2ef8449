"""What was taken from the files, as data and in words."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path

import msgspec
import numpy as np
from numpy.typing import NDArray

from stormroute.forecasts.choices import Event
from stormroute.forecasts.ground import Points
from stormroute.forecasts.issue_onsets import IssueOnsets
from stormroute.forecasts.model import Floats
from stormroute.forecasts.night import Night
from stormroute.forecasts.times import instant, written
from stormroute.formats.error_text import shown

_MOST_NAMED = 3
_DATED_BY = {
    "file": "Issue times are from the files.",
    "name": "Issue times are from the files' names.",
    "flag": "Issue times are from --issued.",
    "first value": "No issue time is given, so the first time was taken. Observations or radar "
    "then serve as a forecast that is exactly right.",
}


class Reach(msgspec.Struct):
    """One issue, or what came. Times are in ISO 8601."""

    issued: str | None
    files: list[str]
    members: int
    streets: float
    """The share of the streets to serve that enough of its members reach."""
    first_onset: str | None
    last_onset: str | None


class Summary(msgspec.Struct):
    event: str
    onset: str
    start: str
    time_zone: str
    points: int
    forecast: list[str]
    """The variables and their units, and what was taken for granted about them."""
    observations: list[str]
    issues: list[Reach]
    actual: Reach
    observed: bool
    notes: list[str]


def summarised(
    event: Event,
    night: Night,
    points: Points,
    taken: NDArray[np.intp],
    chance: float,
    issued: Sequence[IssueOnsets],
    members: Sequence[Floats],
    seen: IssueOnsets | None,
    actual: Floats,
) -> Summary:
    """`taken` is the point of each street to serve, and `members` are each issue's onsets."""

    def iso(seconds: float) -> str:
        return instant(seconds, night.zone).isoformat()

    def reach(time: str | None, files: list[str], onsets: Floats) -> Reach:
        reached = (np.isfinite(onsets).mean(axis=0) >= chance)[taken].mean()
        coming = (own := onsets[:, np.unique(taken)])[np.isfinite(own)]
        first, last = (iso(coming.min()), iso(coming.max())) if coming.size else (None, None)
        return Reach(time, files, len(onsets), float(reached), first, last)

    dated = dict.fromkeys(_DATED_BY[each.issue.dated_by] for each in issued)
    return Summary(
        event.name,
        event.rule.format(f"{event.threshold:g} {event.unit}"),
        iso(night.start),
        str(night.zone),
        len(points.xy),
        [*_taken(issued), *dated],
        list(_taken([seen] if seen else [])),
        [
            reach(iso(each.issue.time), each.issue.sources, onsets)
            for each, onsets in zip(issued, members, strict=True)
        ],
        reach(None, seen.issue.sources if seen else [], actual[None]),
        seen is not None,
        list(_notes(night, issued, members, seen, actual[taken])),
    )


def _taken(issued: Sequence[IssueOnsets]) -> Iterator[str]:
    series = [series for each in issued for series in each.issue.series]
    kinds = {"amount": ", for the period up to its time", "accumulated": ", as a running total"}
    yield from dict.fromkeys(
        f"{s.quantity.capitalize()} is {shown(s.variable)}, in {s.unit}{kinds.get(s.sampling, '')}."
        for s in series
    )
    in_utc = ["Times are in UTC."] * any(each.stations is None for each in series)
    yield from dict.fromkeys([*in_utc, *(note for each in series for note in each.notes)])
    furthest = max((each.furthest for each in issued), default=0.0)
    if any(each.stations is not None for each in series):
        # Values with no position are put in the town itself, and so have no distance to tell.
        if furthest >= 50:
            yield f"Streets take the nearest station, about {furthest / 1000:.1f} km away."
    elif furthest:
        yield f"Where the grid has no values, those up to {furthest / 1000:.1f} km away were taken."
    if (missing := max((each.missing for each in issued), default=0.0)) >= 0.005:
        yield f"Up to {missing:.0%} of the values are missing."


def _notes(
    night: Night,
    issued: Sequence[IssueOnsets],
    members: Sequence[Floats],
    seen: IssueOnsets | None,
    actual: Floats,
) -> Iterator[str]:
    reach = max(each.until.max() for each in issued)
    if seen is None:
        yield "With no --actual, the latest forecast for each point stands in for what came."
    else:
        if seen.first > night.start:
            yield f"The observations begin only at {night.time(seen.first)}."
        if np.isinf(actual).any() and seen.until.min() < min(reach, night.end):
            yield (
                f"The observations end at {night.time(seen.until.min())}, before the forecasts do. "
                "A street that was not reached by then counts as never reached."
            )
    if any(own is not each.onsets for each, own in zip(issued, members, strict=True)):
        yield "An issue that ends sooner than the one before keeps that one's later onsets."
    if share := (actual == night.start).mean():
        yield f"It has already begun at the start on {share:.0%} of the streets."
    if (np.isfinite(actual) & (actual > reach)).any():
        yield (
            f"Some onsets come after the forecasts end at {night.time(reach)}. If they belong to "
            "another night, give --end."
        )


def passed_over(files: Sequence[Path]) -> Iterator[str]:
    """A note on the files that have no value at the town, if there are any."""
    if files:
        names = ", ".join(map(str, files[:_MOST_NAMED]))
        more = f" and {len(files) - _MOST_NAMED:,} more" * (len(files) > _MOST_NAMED)
        yield (
            f"Passed over {len(files):,} file{'s' * (len(files) > 1)} with no values at the town: "
            f"{names}{more}. An onset in such a gap may be late or missed."
        )


def opening(summary: Summary) -> Iterator[str]:
    """The lines above the table."""
    yield f"{summary.event.capitalize()} begins when {summary.onset}."
    for title, sentences in (("Forecast", summary.forecast), ("Observed", summary.observations)):
        if sentences:
            yield f"{title}:"
            yield from (f"  {sentence}" for sentence in sentences)
    points = f"{summary.points:,} point{'s' * (summary.points != 1)}"
    yield f"Time 0 is {_short(summary.start)} ({summary.time_zone}). The weather is at {points}."


def rows(summary: Summary) -> Iterator[Sequence[str]]:
    yield "Issued", "Members", "Streets", "First onset", "Last onset"
    for each in (*summary.issues, summary.actual):
        label = "Observed" if summary.observed else "Stand-in"
        yield (
            _short(each.issued) if each.issued else label,
            f"{each.members:,}" if each.issued else "",
            f"{each.streets:.0%}",
            _short(each.first_onset),
            _short(each.last_onset),
        )


def _short(iso: str | None) -> str:
    if iso is None:
        return "never"
    when = datetime.fromisoformat(iso)
    return written(when.timestamp(), when.tzinfo or UTC)
