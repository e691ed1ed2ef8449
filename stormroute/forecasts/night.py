"""A night's issues in turn: which count, what each keeps of the last, and what stands in."""

from collections.abc import Sequence
from datetime import UTC, tzinfo
from typing import NamedTuple

import numpy as np

from stormroute.errors import InputError
from stormroute.forecasts.choices import Choices, Event
from stormroute.forecasts.ground import Points
from stormroute.forecasts.issue_onsets import IssueOnsets, issue_onsets
from stormroute.forecasts.issues import Issue, first_time
from stormroute.forecasts.model import Floats
from stormroute.forecasts.times import DAY, typed, written

_UNDER_WAY = 30.0  # An onset so soon after an issue's first value, in seconds, had already come.


class Night(NamedTuple):
    """In seconds since 1970. `end` is infinity unless the user gave one."""

    start: float
    end: float
    zone: tzinfo
    """That in which its times are shown."""

    def time(self, seconds: float) -> str:
        return written(seconds, self.zone)


def night_of(issues: Sequence[Issue], choices: Choices, zone: tzinfo | None) -> Night:
    start = issues[0].time
    if choices.start is not None:
        when = typed("--start", choices.start, zone or UTC, start)
        start = when.timestamp()
        zone = when.tzinfo if zone in (None, UTC) else zone
    night = Night(start, np.inf, zone or UTC)
    if start < issues[0].time:
        raise InputError(
            f"{issues[0].name}: it misses the night, since it was issued at "
            f"{night.time(issues[0].time)} ({night.zone}), after --start {night.time(start)}. "
            "Start later, or add an earlier issue."
        )
    if choices.end is None:
        return night
    end = typed("--end", choices.end, night.zone, start + 1).timestamp()
    if end <= start:
        raise InputError(f"--end is {night.time(end)}, but must be after {night.time(start)}.")
    return night._replace(end=end)


def current(issues: Sequence[Issue], night: Night) -> list[Issue]:
    """The latest issue up to the start, and those from then until the end."""
    first = max(issue.time for issue in issues if issue.time <= night.start)
    return [issue for issue in issues if first <= issue.time <= night.end]


def forecasts(
    issues: Sequence[Issue], event: Event, points: Points, night: Night
) -> list[IssueOnsets]:
    found: list[IssueOnsets] = []
    for issue in issues:
        reach = max((each.until.max() for each in found), default=np.inf)
        if issue.time > reach + DAY:
            raise InputError(
                f"{issue.name}: it misses the night, since it was issued at "
                f"{night.time(issue.time)} and the forecasts before it end at {night.time(reach)}. "
                "Leave it out, or choose the night with --start or --end."
            )
        own = issue_onsets(issue, event, points, night.start, night.end, observed=False)
        if own is None or own.until.max() < issue.time:
            raise _missed(issue, night, f"from {night.time(max(night.start, issue.time))}")
        found.append(own)
    return found


def observations(
    issue: Issue, event: Event, points: Points, night: Night, issued: Sequence[IssueOnsets]
) -> IssueOnsets:
    reach = min(night.end, max(each.until.max() for each in issued))
    own = issue_onsets(issue, event, points, night.start, night.end, observed=True)
    if own is None or own.first > reach:
        raise _missed(issue, night, f"from {night.time(night.start)} to {night.time(reach)}")
    if len(own.onsets) > 1:
        raise InputError(
            f"{issue.name}: it gives {len(own.onsets)} values for one place and time, but --actual "
            "takes what really came. Give observations or radar."
        )
    return own


def _missed(issue: Issue, night: Night, span: str) -> InputError:
    first = min(map(first_time, issue.series))
    last = max(series.times[-1] for series in issue.series)
    return InputError(
        f"{issue.name}: it misses the night, with no value near the town {span} ({night.zone}). "
        f"Its times run from {night.time(first)} to {night.time(last)}. Check --start and "
        "--time-zone."
    )


def carried(issued: Sequence[IssueOnsets]) -> list[Floats]:
    """Each issue's onsets. Beyond its last value, those of the issue before still hold."""
    found = [issued[0].onsets]
    for each in issued[1:]:
        earlier, own = found[-1], each.onsets
        # Each member is repeated equally, so that the issue's own chances stay as they are.
        copies = -(-len(earlier) // len(own))
        count = copies * len(own)
        before = earlier[np.arange(count) * len(earlier) // count]
        now, until = (np.repeat(values, copies, axis=0) for values in (own, each.until))
        kept = np.isinf(now) & np.isfinite(before) & (before >= until)
        found.append(np.where(kept, before, now) if kept.any() else own)
    return found


def stand_in(issued: Sequence[IssueOnsets]) -> Floats:
    """For each point, the middle member's onset in the latest issue that can tell.

    An issue cannot tell of an onset before its first value or after its last.
    """
    actual = _middle(issued[0].onsets)
    for each in issued[1:]:
        own = _middle(each.onsets)
        passed = (actual < each.first) & (np.isinf(own) | (own <= each.first + _UNDER_WAY))
        beyond = np.isinf(own) & (actual >= each.until.max(axis=0))
        actual = np.where(passed | beyond, actual, own)
    return actual


def _middle(onsets: Floats) -> Floats:
    """Of two middle members, the earlier."""
    middle: Floats = np.sort(onsets, axis=0)[(len(onsets) - 1) // 2]
    return middle
