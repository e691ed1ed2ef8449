"""The call-out by the clock, and other times of the clock as seconds after it."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from stormroute.formats.error_text import shown, suggestion, warn
from stormroute.formats.units import TIME, time_of_day
from stormroute.maps.service.table import Table
from stormroute.maps.service.units import time_text

_YEARS = range(1971, 3000)
_LONGEST = 7 * 24 * 3600.0
_NEARLY_A_DAY = 20 * 3600.0
_FORMS = '"now", a time such as "04:30", or a date and time such as "2027-01-15 04:30"'


class CallOut:
    """`start` is None if the file gives no time. `flag` is --call-out, which beats the file."""

    def __init__(self, table: Table, flag: str | None) -> None:
        self._zone = _zone(table)
        self.start: datetime | None = None
        if (written := flag or table.get("at")) is None:
            return
        now = datetime.now(UTC).replace(second=0, microsecond=0).astimezone(self._zone)
        is_now = str(written).strip().lower() == "now"
        self.start = now if is_now else self._moment(str(written), now)
        if self.start is None:
            key = "--call-out" if flag else table.name("at")
            table.refuse(f"{key} is {shown(written)}, but must be {_FORMS}.")

    def time(self, table: Table, key: str) -> float | None:
        """The value of a key that is a time of the clock, or a time after call-out."""
        if (value := table.get(key)) is None:
            return None
        seconds = TIME.read(str(value).lower().removesuffix("after call-out"))
        if seconds is None:
            seconds = self.seconds_to(str(value), table, key)
        if seconds is None or not 0 <= seconds <= _LONGEST:
            table.must_be(key, 'in the week from call-out, such as "06:00", or "2 h" after it')
        if seconds > _NEARLY_A_DAY and time_of_day(str(value).strip()):
            warn(
                table.source,
                f"{table.name(key)} is {shown(value)}, which is taken as the next such time, "
                f"{time_text(seconds)} after call-out. Nothing can come before call-out.",
            )
        return seconds

    def seconds_to(self, text: str, table: Table, key: str) -> float | None:
        """From call-out until the clock next shows this. None if it is no time of the clock."""
        if (moment := self._moment(text, self.start or datetime.now(UTC))) is None:
            return None
        if self.start is None:
            table.refuse(
                f"{table.name(key)} has the time {shown(text)}, but there is no call-out to count "
                'from. Add [call_out] with, say, at = "04:00".'
            )
        return moment.timestamp() - self.start.timestamp()

    def _moment(self, text: str, after: datetime) -> datetime | None:
        text = text.strip()
        with suppress(ValueError, OverflowError):
            if (of_day := time_of_day(text)) is not None:
                days = (after.date() + timedelta(days) for days in (0, 1))
                moments = (self._local(datetime.combine(day, of_day)) for day in days)
                return next(each for each in moments if each.timestamp() >= after.timestamp())
            if ":" in text and (moment := datetime.fromisoformat(text)).year in _YEARS:
                if moment.tzinfo is None:
                    return self._local(moment)
                self._zone = self._zone or moment.tzinfo
                return moment.astimezone(self._zone)
        return None

    def _local(self, moment: datetime) -> datetime:
        # By way of UTC, so that an hour which the clocks skip becomes the one after.
        return moment.replace(tzinfo=self._zone).astimezone(UTC).astimezone(self._zone)


def _zone(table: Table) -> tzinfo | None:
    """None is this computer's."""
    if (name := table.text("time_zone")) is None:
        return None
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        zones = available_timezones()
        cities = (zone for zone in sorted(zones) if zone.lower().endswith(f"/{name.lower()}"))
        hint = suggestion(next(cities, name), zones)
        table.must_be("time_zone", 'a name such as "Europe/London" or "America/Toronto"', hint)
