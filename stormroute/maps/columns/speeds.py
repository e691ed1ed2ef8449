"""The column that holds speed limits, which becomes the tag `maxspeed`."""

import re

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, warn
from stormroute.maps.choices import Choices
from stormroute.maps.columns.headers import STREET, Vocabulary, squashed
from stormroute.maps.columns.miles import signs_in_miles
from stormroute.maps.columns.quantities import small_number
from stormroute.maps.columns.sheet import Sheet, is_blank
from stormroute.maps.lines import Point
from stormroute.maps.rules.speeds import speed_limit

_UNITS = {"mph": "mph", **dict.fromkeys(("kmh", "kph", "kmph", "kmu", "kmt"), "km/h")}
_LIMIT = "limit lim lmt max maximum posted post legal limite maxima maximale hochst hoechst"
_SPEEDS = Vocabulary(
    "speed spd vitesse vit geschwindigkeit tempo vmax vzul velocidad velocita snelheid hastighet "
    "hastighed fartsgrense nopeusrajoitus mph kmh kph",
    f"{_LIMIT} {STREET} {' '.join(_UNITS)} zone free flow forward autorisee zulassige zul grans "
    "sgrans sgraense begransning sbegrenzung",
)
_FASTEST = 200  # Higher numbers, such as 999, are codes.


def read_speeds(sheet: Sheet, choices: Choices, place: Point | None) -> None:
    """`place` is the town's longitude and latitude, if it is on Earth."""
    given = _unit_named(choices.speed_unit)
    flag = choices.speed_column
    keys = [sheet.named("--speed-column", flag)] if flag else _speed_columns(sheet)
    if not keys:
        sheet.warn_of_idle("--speed-unit", given, "--speed-column")
    limits: dict[str, dict[str, str | None]] = {}
    for key in keys:
        unit, remark = (given, f"in {given}") if given else _unit(sheet, key, place)
        limits[key] = {value: _limit(value, unit) for value in sheet.values(key)}
        sheet.record("speed limits", [key], "--speed-column, --speed-unit", remark)
        if not (sheet.from_osm and key == "maxspeed"):
            unread = {value for value, limit in limits[key].items() if _is_unread(limit)}
            sheet.warn_of_unread(key, unread, "a speed", "--speed-column")
    for tags in sheet.rows:
        found = (limits[key].get(tags[key]) for key in keys if key in tags)
        if limit := next(filter(None, found), None):
            tags["maxspeed"] = limit
        else:
            tags.pop("maxspeed", None)


def _unit_named(flag: str | None) -> str | None:
    if flag is not None and squashed(flag) not in _UNITS:
        raise InputError(f"--speed-unit is {shown(flag)}, but must be kmh or mph.")
    return flag and _UNITS[squashed(flag)]


def _speed_columns(sheet: Sheet) -> list[str]:
    """`maxspeed` and the likeliest other, which beside it must say its unit."""

    def rank(key: str) -> tuple[bool, bool]:
        return set(_SPEEDS.words(key)).isdisjoint(_LIMIT.split()), not _header_unit(key)

    usual = sheet.present("maxspeed")
    others = [
        key
        for key in sorted(_SPEEDS.matching(sheet.filled), key=rank)
        if key != "maxspeed"
        and (_header_unit(key) or (key in sheet.keys and not usual))
        and sheet.share(key, lambda value: speed_limit({"maxspeed": value})) > 0
    ]
    return usual + others[:1]


def _header_unit(key: str) -> str | None:
    text = squashed(key)
    return next((unit for word, unit in _UNITS.items() if word in text), None)


def _unit(sheet: Sheet, key: str, place: Point | None) -> tuple[str, str]:
    """The unit of the cells that have none, and what the summary says of it."""
    if unit := _header_unit(key) or sheet.map.units.get("speed"):
        return unit, f"in {unit}"
    numbers = {value: small_number(value) or 0 for value in sheet.values(key)}
    bare = [n for value in sheet.values(key).elements() if 0 < (n := numbers[value]) <= _FASTEST]
    if not bare or (sheet.from_osm and key.startswith("maxspeed")):
        return "km/h", "in km/h unless they say otherwise"
    by_place = place and ("mph" if signs_in_miles(place) else "km/h")
    by_values = _unit_of_values(bare)
    # OpenStreetMap defines its own key to be in km/h.
    unit = "km/h" if key == "maxspeed" else by_values or by_place or "km/h"
    hints = {by_values, by_place} - {None}
    if hints != {unit} and (key != "maxspeed" or by_values == "mph"):
        other = "kmh" if unit == "mph" else "mph"
        warn(
            sheet.source,
            f"the speeds in {shown(sheet.spelt(key))} have no unit, and were read as {unit}. "
            f"If that is wrong, add --speed-unit {other}.",
        )
    return unit, f"taken to be in {unit}"


def _unit_of_values(speeds: list[float]) -> str | None:
    """Signs in mph often end in 5 and stop at 85, and few towns are mostly at 50 mph."""
    if sum(speed > 85 for speed in speeds) > len(speeds) / 50:
        return "km/h"
    if sum(speed % 10 == 5 and speed > 20 for speed in speeds) > len(speeds) / 4:
        return "mph"
    return "km/h" if speeds.count(50) > len(speeds) / 2 else None


def _limit(cell: str, unit: str) -> str | None:
    """The cell as `maxspeed` has it, or None if it says that the limit is unknown."""
    if is_blank(cell) and cell != "none":
        return None
    if (speed := small_number(cell)) is None:
        return f"{cell} mph" if unit == "mph" and re.fullmatch(r"[\d;|. ]+", cell) else cell
    if not 0 < speed <= _FASTEST:
        return None
    return f"{speed:g} mph" if unit == "mph" else f"{speed:g}"


def _is_unread(limit: str | None) -> bool:
    return limit is not None and speed_limit({"maxspeed": limit}) is None
