"""How fast a truck drives: by the limit, in figures or in words, or else by the road's class."""

import re
from functools import lru_cache

from stormroute.formats.units import MILE
from stormroute.maps.lines import Tags
from stormroute.maps.rules.keys import with_osm_keys
from stormroute.maps.tags import CLASS_SPEEDS, road_class

USUAL_SPEED = 30  # With neither a limit nor a known class.
TOP_SPEED = 80  # A truck's, whatever the limit.

_MPH = MILE / 1000
_KMH = {"mph": _MPH, "knots": 1.852}
_FIGURE = re.compile(r"(\d{1,3}(?:[.,]\d+)?)\s*(mph|knots|km/hr?|kmh|kph)?")
_WORD = re.compile(r"(?:(?P<country>[a-z]{2})(?P<region>-\w+)?:)?(?P<kind>[\w: ]+)")
_ZONE = re.compile(r"(?:zone?[:_ ]?|urban:?)?(\d{1,3})(?: ?mph)?(?:_zone)?")
_IN_MPH = ("gb", "uk", "us")
_WALK = 7
_IMPLIED = {
    **dict.fromkeys(("walk", "walking pace", "schrittgeschwindigkeit"), _WALK),
    "living_street": _WALK,
    "pedestrian_zone": _WALK,
    "bicycle_road": 30,
    "cyclestreet": 30,
    "urban": 50,
    "nsl_restricted": 30 * _MPH,
    # On the open road, the law allows more than a truck does.
    **dict.fromkeys(
        ("rural", "trunk", "motorroad", "expressway", "motorway", "nsl_single", "nsl_dual"),
        TOP_SPEED,
    ),
}
_LOCAL = {
    **dict.fromkeys(("ru:urban", "by:urban", "kz:urban", "za:urban"), 60),
    **dict.fromkeys(("gb:urban", "uk:urban"), 30 * _MPH),
    **dict.fromkeys(("gb-wls:urban", "gb-wls:nsl_restricted"), 20 * _MPH),
    **dict.fromkeys(("be-vlg:rural", "se:rural"), 70),
    **{f"{land}:living_street": 20 for land in ("ru", "by", "ua", "be", "ch", "cz", "fr", "pl")},
    "nl:living_street": 15,
    "be-bru:urban": 30,
    "jp:rural": 60,
}
_IMPLYING_KEYS = ("maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic")


def speed(tags: Tags, direction: int = 0) -> float:
    """A truck's, in km/h. `direction` is 1 along the line, -1 against it, or 0 for both."""
    return min(speed_limit(tags, direction) or class_speed(tags) or USUAL_SPEED, TOP_SPEED)


def class_speed(tags: Tags) -> float | None:
    return CLASS_SPEEDS.get((road_class(tags) or "").removesuffix("_link"))


def speed_limit(tags: Tags, direction: int = 0) -> float | None:
    """In km/h: the lowest of those that bind a truck in the directions that it drives."""
    tags = with_osm_keys(tags)
    general = _limit(tags.get("maxspeed"))
    if not general and tags.get("maxspeed") != "none":
        general = next(
            filter(None, (_in_words(tags[k]) for k in _IMPLYING_KEYS if k in tags)), None
        )
    heavy, limits = _limit(tags.get("maxspeed:hgv")), []
    for side in {1: ("forward",), -1: ("backward",)}.get(direction, ("forward", "backward")):
        limits.append(_limit(tags.get(f"maxspeed:{side}")) or general)
        limits.append(_limit(tags.get(f"maxspeed:hgv:{side}")) or heavy)
    return min(filter(None, limits), default=None)


@lru_cache(maxsize=4096)
def _limit(value: str | None) -> float | None:
    """The lowest in a tag's value. 0, `none`, `signals` and `national` give no figure."""
    parts = [part.strip() for part in re.split(r"[;|]", _plain(value or ""))]
    figures = [found for part in parts if (found := _FIGURE.fullmatch(part))]
    # In "25;35 mph" the unit is written once.
    unit = next((each[2] for each in figures if each[2]), "")
    speeds = [float(each[1].replace(",", ".")) * _KMH.get(each[2] or unit, 1) for each in figures]
    return min(filter(None, [*speeds, *map(_in_words, parts)]), default=None)


def _plain(value: str) -> str:
    return value.lower().replace("m.p.h.", "mph")


@lru_cache(maxsize=4096)
def _in_words(value: str) -> float | None:
    """The limit that the law sets for such as `walk`, `RU:urban` or `DE:zone30`."""
    if not (word := _WORD.fullmatch(value.lower())):
        return None
    country, kind = word["country"], word["kind"]
    if (country or "zon" in kind) and (zone := _ZONE.fullmatch(kind)):
        return int(zone[1]) * (_MPH if country in _IN_MPH else 1)
    return _LOCAL.get(word[0]) or _LOCAL.get(f"{country}:{kind}") or _IMPLIED.get(kind)
