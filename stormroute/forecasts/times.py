"""Dates and times as weather files, their names and users write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, suggestion
from stormroute.formats.units import time_of_day

HOUR = 3600.0
DAY = 24 * HOUR
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_YEARS = range(1900, 2200)
_OFFSET = re.compile(r"(?:UTC|GMT)? ?([-+])(\d\d?)(?::?([0-5]\d))?", re.IGNORECASE)
_UTC = re.compile(r" ?(?:Z|UTC|GMT)$", re.IGNORECASE)
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)[T_ ]?(\d\d):?(\d\d)?(\d\d)?")
_UNIX = re.compile(r"(\d{9,10})(?:\.\d*|\d{3})?")
_SERIAL = re.compile(r"[3-6]\d{4}(?:[.,]\d+)?")  # Days, as a spreadsheet counts them.
_SPREADSHEET_ZERO = datetime(1899, 12, 30)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WORDED = re.compile(r"(\d\d?)[- ]([A-Za-z]{3})[a-z]*[- ](\d{4}),? (.+)")
_DATED = re.compile(r"(\d{1,4})([-./])(\d\d?)\2(\d{1,4}),?[ T]+(.+)")
_IN_NAME = re.compile(
    r"(?<!\d)((?:19|20)\d\d)[-_.]?(\d\d)[-_.]?(\d\d)[-_. T]{0,2}(\d\d)"
    r"(?:[-_.:h]?([0-5]\d)(?:[-_.:]?([0-5]\d))?)?(?!\d)[-_ ]?(Z(?![a-z])|UTC|GMT)?",
    re.IGNORECASE,
)


def instant(seconds: float, zone: tzinfo) -> datetime:
    """So many seconds from 1970. On Windows, `datetime.fromtimestamp` refuses earlier times."""
    return (_EPOCH + timedelta(seconds=float(seconds))).astimezone(zone)


def moment(text: str, *, day_first: bool | None = None) -> datetime | None:
    """A date with a time, and its offset if it has one. None for any other text.

    A date such as 01/02/2027 is read only if `day_first` says which way round it is.
    """
    text, utc = _UTC.subn("", text.strip())
    with suppress(ValueError, OverflowError):
        if (found := _spelt(text, day_first)) and found.year in _YEARS:
            return found.replace(tzinfo=UTC) if utc and not found.tzinfo else found
    return None


def _spelt(text: str, day_first: bool | None) -> datetime | None:
    if found := _COMPACT.fullmatch(text):
        return _from_parts(found.groups())
    if found := _UNIX.fullmatch(text):
        return instant(int(found[1]), UTC)
    if _SERIAL.fullmatch(text):
        return _SPREADSHEET_ZERO + timedelta(seconds=round(float(text.replace(",", ".")) * DAY, -1))
    if (found := _WORDED.fullmatch(text)) and (name := found[2].lower()) in _MONTHS:
        text = f"{found[3]}-{_MONTHS.index(name) + 1}-{found[1]} {found[4]}"
    if not (found := _DATED.fullmatch(text)):
        return None
    with suppress(ValueError):
        return datetime.fromisoformat(text)
    first, mark, second, last, clock = found.groups()
    if len(first) == 4:
        year, month, day = first, second, last
    elif day_first is None and mark != "." and first != second:
        return None
    else:
        year = last if len(last) == 4 else f"20{last}"
        day, month = (first, second) if day_first or mark == "." else (second, first)
    if (of_day := time_of_day(clock)) is None:
        return None
    midnight = datetime(int(year), int(month), int(day)) + timedelta(clock.startswith("24"))
    return datetime.combine(midnight, of_day)


def _from_parts(parts: Iterable[str | None]) -> datetime:
    year, month, day, hour, minute, second = (int(part or 0) for part in parts)
    return datetime(year, month, day, hour, minute, second)


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """A date such as 17/02/2019 settles the order of a whole column."""
    for text in texts:
        if (found := _DATED.fullmatch(text)) and len(found[1]) < 4:
            first, second = int(found[1]), int(found[3])
            if max(first, second) > 12:
                return first > 12
    return None


def in_name(name: str) -> datetime | None:
    """The first date with an hour in a file's name, as in 2027-01-15_0600 or 2027011506Z."""
    for found in _IN_NAME.finditer(name):
        with suppress(ValueError):
            return _from_parts(found.groups()[:6]).replace(tzinfo=UTC if found[7] else None)
    return None


def placed(when: datetime, zone: tzinfo) -> datetime:
    """With `zone`, unless it has an offset of its own."""
    return when if when.tzinfo else when.replace(tzinfo=zone)


def known_zone(name: str) -> tzinfo | None:
    """A zone by its name or its offset. None if this computer does not know it."""
    if _UTC.fullmatch(name):
        return UTC
    with suppress(ZoneInfoNotFoundError, ValueError, OSError):
        if found := _OFFSET.fullmatch(name):
            offset = timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
            return timezone(-offset if found[1] == "-" else offset)
        return ZoneInfo(name)
    return None


def chosen_zone(name: str | None) -> tzinfo | None:
    """That of --time-zone."""
    if name is None or (zone := known_zone(name.strip())) is not None:
        return None if name is None else zone
    zones = available_timezones()
    hint = suggestion(name, zones) if zones else " For names, pip install tzdata."
    raise InputError(
        f'--time-zone is {shown(name)}, but must be a name such as "Europe/Helsinki", or an '
        f'offset such as "+02:00".{hint}'
    )


def typed(flag: str, text: str, zone: tzinfo, after: float | None = None) -> datetime:
    """The time that a flag gives. A time of day is the first such from `after`."""
    if after is not None and (of_day := time_of_day(text.strip())) is not None:
        today = instant(after, zone).date()
        days = (datetime.combine(today + timedelta(days), of_day, zone) for days in (0, 1, 2))
        return next(each for each in days if each.timestamp() >= after)
    if (found := moment(text) or moment(f"{text.strip()} 00:00")) is None:
        raise InputError(
            f"{flag} is {shown(text)}, but must be a date and time such as 2027-01-15T18:00 or "
            "2027-01-15T18:00Z."
        )
    return placed(found, zone)


def written(seconds: float, zone: tzinfo) -> str:
    """An instant as messages give it, to the nearest minute."""
    try:
        return f"{instant(seconds + 30, zone):%Y-%m-%d %H:%M}"
    except (ValueError, OverflowError, OSError):
        return "a time beyond the calendar"
