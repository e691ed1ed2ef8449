"""Limits on height, width and weight, in metres and tonnes, however they are written."""

import re
from functools import lru_cache

from stormroute.formats.units import FOOT, INCH, POUND
from stormroute.maps.lines import Tags, plain_name

_METRES = {
    **dict.fromkeys(("", "m", "meter", "meters", "metre", "metres"), 1.0),
    **dict.fromkeys(("ft", "feet", "foot", "'"), FOOT),
    **dict.fromkeys(("in", "inch", "inches", '"'), INCH),
    "cm": 0.01,
    "mm": 0.001,
}
_TONNES = {
    **dict.fromkeys(("", "t", "to", "ton", "tons", "tonne", "tonnes"), 1.0),
    **dict.fromkeys(("lb", "lbs", "pounds"), POUND / 1000),
    "st": 2 * POUND,
    "lt": 1.0160469,
    "kg": 0.001,
}
_UNITS = {"height": _METRES, "width": _METRES, "weight": _TONNES, "axle": _TONNES}
_SIZES = {
    "height": "height|hgt|ht",
    "width": "width|wid",
    "weight": "weight_?rating|weightr|weight|wgt|wt|gvw|load",
    "axle": "axle_?load|axleloa|axle_?weight",
}
_COLUMNS = {
    size: re.compile(
        rf"(?:max(?:imum)?_?(?:{words})|(?:{words})_?(?:max|lim(?:it?)?|res(?:tr?(?:iction)?)?))"
        r"(?:_(?:physical|legal|hgv))?(?:_(?P<unit>[a-z]*))?"
    )
    for size, words in _SIZES.items()
}
# A bare "clearance" is as likely to be of snow.
_CLEARANCE = re.compile(
    r"(?:(?:min_?)?v(?:ert(?:ical)?)?_?cl(?:ear(?:ance)?|r)|headroom|clearance(?=_))"
    r"(?:_(?P<unit>[a-z]+))?"
)
_NUMBER = r"(\d{1,9}(?:[.,]\d{1,20})?)"
_MEASURE = re.compile(rf"{_NUMBER} ?([a-z]+|['\"])?\.?")
_FEET_AND_INCHES = re.compile(rf"{_NUMBER} ?(?:'|ft|feet)[ -]*{_NUMBER} ?(?:\"|in|inches)?")
_MARKS = str.maketrans("\u2032\u2019\u2033\u201d", "''\"\"")
_THOUSANDS = re.compile(r"(?<=\d)[, ](?=\d{3}(?!\d))")
_EXEMPT = re.compile(r"\bnone ?@[ (]*(destination|delivery)")
_SMALLEST = 1  # A limit of no more than this is a code, or means that there is none.


def size_limits(tags: Tags) -> dict[str, float]:
    """The lowest limit given for each of `height`, `width`, `weight` and `axle`."""
    limits: dict[str, float] = {}
    for key, size, unit in _limit_keys(tuple(tags)):
        if _EXEMPT.search(tags.get(f"{key}:conditional", "")):
            continue
        if tags.get(f"{key}:destination") == "none":
            continue
        limit = _measure(tags[key], size, unit)
        if limit and (limit > _SMALLEST or (key.startswith("max") and "highway" in tags)):
            limits[size] = min(limit, limits.get(size, limit))
    return limits


@lru_cache(maxsize=4096)
def _limit_keys(keys: tuple[str, ...]) -> list[tuple[str, str, str]]:
    """Each key that holds a limit, with the size that it limits and the unit in its name."""
    found = [(key, *meaning) for key in keys if (meaning := _meaning(key))]
    # In a council's layer, `width` may be anything, and in any unit.
    return found + [("width", "width", "")] * ("width" in keys and "highway" in keys)


@lru_cache(maxsize=4096)
def _meaning(key: str) -> tuple[str, str] | None:
    name = plain_name(key).replace(":", "_")
    for size, pattern in (*_COLUMNS.items(), ("height", _CLEARANCE)):
        if (found := pattern.fullmatch(name)) and (unit := found["unit"] or "") in _UNITS[size]:
            return size, unit
    return None


@lru_cache(maxsize=4096)
def _measure(value: str, size: str, usual_unit: str) -> float | None:
    """The lowest in a value. Words such as `default`, `below_default` and `none` give none."""
    units, measures = _UNITS[size], []
    for part in value.lower().translate(_MARKS).replace("''", '"').split(";"):
        text = part.strip()
        if units is _TONNES and (usual_unit in ("kg", "lb", "lbs") or re.search("kg|lb", text)):
            text = _THOUSANDS.sub("", text)
        if units is _METRES and (found := _FEET_AND_INCHES.fullmatch(text)):
            measures.append(_number(found[1]) * units["ft"] + _number(found[2]) * units["in"])
        elif (found := _MEASURE.fullmatch(text)) and (unit := found[2] or usual_unit) in units:
            measures.append(_number(found[1]) * units[unit])
    return min((round(measure, 6) for measure in measures if measure), default=None)


def _number(text: str) -> float:
    return float(text.replace(",", "."))
