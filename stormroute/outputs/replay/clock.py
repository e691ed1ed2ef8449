"""The time of day at which a run's time 0 falls."""

import re
from calendar import day_abbr
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta

from stormroute.errors import InputError
from stormroute.formats.error_text import shown

# GPX has no time without a date, and some devices take 1970 for a missing one.
_NO_DATE = datetime(2000, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Clock:
    zero: datetime = _NO_DATE
    dated: bool = False

    @property
    def since_midnight(self) -> int:
        return self.zero.hour * 3600 + self.zero.minute * 60 + self.zero.second

    def instant(self, seconds: float) -> datetime:
        try:
            return (self.zero + timedelta(seconds=round(seconds, 3))).astimezone(UTC)
        except OverflowError:
            raise InputError(
                f"A time of {shown(seconds)} s is beyond the calendar. Check seconds_per_unit."
            ) from None

    def moment(self, seconds: float) -> str:
        """A time for people, with its day: "Fri 15 Jan 06:10" or, with no date, "day 1, 06:10"."""
        if self.dated:
            with suppress(InputError, OverflowError):
                then = self.instant(seconds + 30).astimezone(self.zero.tzinfo)
                return f"{then:%a} {then.day} {then:%b %H:%M}"
        days, minutes = divmod(int((self.since_midnight + seconds + 30) // 60), 24 * 60)
        return f"day {days + 1:,}, {minutes // 60:02}:{minutes % 60:02}"

    def brief(self, seconds: float, *, with_seconds: bool = False) -> str:
        """A time within a night: "Sat 00:10" or, with no date, "00:10 +1d"."""
        whole = round(self.since_midnight + seconds) + (0 if with_seconds else 30)
        days, rest = divmod(whole, 24 * 3600)
        text = f"{rest // 3600:02}:{rest // 60 % 60:02}" + f":{rest % 60:02}" * with_seconds
        if self.dated:
            return f"{day_abbr[(self.zero.weekday() + days) % 7]} {text}"
        return f"{text} {days:+}d" if days else text

    def text(self, seconds: float) -> str:
        """A time as text. With no date the hours go on past 24, so that a sheet can sort them."""
        if self.dated:
            return f"{self.instant(round(seconds)).astimezone(self.zero.tzinfo):%Y-%m-%d %H:%M:%S}"
        whole = self.since_midnight + round(seconds)
        minutes, second = divmod(abs(whole), 60)
        return f"{'-' * (whole < 0)}{minutes // 60:02}:{minutes % 60:02}:{second:02}"


def clock_from(start: str | None) -> Clock:
    """The clock for a time of day, or an ISO date and time: local unless it has an offset."""
    if start is None:
        return Clock()
    try:
        if re.fullmatch(r"\d\d?(:\d\d){1,2}", start):
            hour, minute, second, *_ = *map(int, start.split(":")), 0
            return Clock(datetime.combine(_NO_DATE, time(hour, minute, second), UTC))
        zero = datetime.fromisoformat(start)
        return Clock(zero if zero.tzinfo else zero.astimezone(), dated=True)
    except OSError:  # Windows knows no local time before 1970.
        raise InputError(
            f"--start is {shown(start)}, for which this computer knows no time zone. "
            "Add an offset, such as +01:00."
        ) from None
    except (ValueError, OverflowError):
        raise InputError(
            f"--start is {shown(start)}, but must be a time such as 22:30 or 2027-01-15T22:30."
        ) from None
