"""Other names that councils and spreadsheets give to OpenStreetMap's `oneway` and `maxspeed`."""

import re
from collections.abc import Sequence

from stormroute.formats.error_text import shown, warn
from stormroute.maps.lines import Line, plain_name

ONE_WAY = ("one_way", "one-way")
_SPEED_LIMIT = re.compile(r"(?:max_?speed|speed_?limit)(?:_(mph|km/?h|kph))?")


def translate(lines: Sequence[Line], source: object) -> None:
    """Gives the lines those two tags, where they have them under another name."""
    for key in sorted({key for line in lines for key in line.tags} - {"oneway", "maxspeed"}):
        limit = _SPEED_LIMIT.fullmatch(plain_name(key))
        if plain_name(key) in ONE_WAY:
            _copy(lines, key, "oneway")
        elif limit and limit[1]:
            _copy(lines, key, "maxspeed", limit[1])
        elif limit:
            warn(
                source,
                f"the property {shown(key)} looks like a speed limit, but has no unit and was not "
                "used. Name it speed_limit_mph or speed_limit_kmh.",
            )


def _copy(lines: Sequence[Line], key: str, usual: str, unit: str = "") -> None:
    for line in lines:
        if value := line.tags.get(key):
            line.tags.setdefault(
                usual, f"{value} {unit}" if unit and value[-1].isdigit() else value
            )
