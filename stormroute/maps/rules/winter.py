"""Roads that are closed in winter, or are open but not treated."""

import re

from stormroute.maps.lines import Tags
from stormroute.maps.rules.access import VEHICLE_KINDS
from stormroute.maps.rules.keys import with_osm_keys

KEYS = ("winter_service", "snowplowing")

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DAY = rf"(?:\d\d? )?({'|'.join(_MONTHS)})[a-z]*(?: ?(\d\d?))?"
_DATES = re.compile(rf"{_DAY} ?- ?{_DAY}")
_MIDWINTER = (0, 15)  # 15 January
_BAN = re.compile(r"(?:^|;) ?(?:no|private) ?@ ?(\([^()]*\)|[^;()]*)")
_CONDITIONAL = tuple(f"{kind}:conditional" for kind in (*VEHICLE_KINDS[1:], "access"))
_OTHER_SEASONS = {"spring", "summer", "autumn", "fall"}
_YES, _NO = ("yes", "y", "true"), ("no", "n", "false", "0")


def is_served(tags: Tags) -> bool | None:
    """Whether the map says that the road gets winter service. None if it does not say."""
    tags = with_osm_keys(tags)
    for key in KEYS:
        if (value := tags.get(key, "").lower()) in (*_YES, *_NO):
            return value in _YES
    return None


def is_closed(tags: Tags) -> bool:
    """Whether the road is shut for the winter. One that gets winter service is not."""
    seasons = {season.strip() for season in tags.get("seasonal", "").lower().split(";")}
    bans = (ban for key in _CONDITIONAL if key in tags for ban in _BAN.findall(tags[key].lower()))
    return (seasons <= _OTHER_SEASONS or any(map(_lasts_all_winter, bans))) and not is_served(tags)


def _lasts_all_winter(condition: str) -> bool:
    """A condition with hours, weekdays or weights in it holds only in part, and so does not."""
    for part in re.split(r"[;,]", condition.strip("() ")):
        if part.strip() in ("winter", "snow"):
            return True
        if dates := _DATES.fullmatch(part.strip()):
            start = _MONTHS.index(dates[1]), int(dates[2] or 1)
            end = _MONTHS.index(dates[3]), int(dates[4] or 31)
            if sum((start <= _MIDWINTER, end >= _MIDWINTER, end < start)) > 1:
                return True
    return False
