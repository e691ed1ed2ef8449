"""The parts of a map in JSON, each checked as it is taken."""

from typing import Any

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.documents import Document
from stormroute.formats.error_text import shown
from stormroute.maps.lines import Position


def table(value: object) -> Document:
    """With lower-case keys. Anything but a table is an empty one."""
    return {key.lower(): item for key, item in value.items()} if isinstance(value, dict) else {}


def properties_of(value: object) -> Document:
    """With the keys as they are spelled, since capitals may part their words."""
    return value if isinstance(value, dict) else {}


def items(value: object, where: str) -> list[Any]:
    if not isinstance(value, list | None):
        raise InputError(f"{where} has {shown(value)} in its geometry, where a list is expected.")
    return value or []


def point(position: object, where: str) -> Position:
    if isinstance(position, list) and len(position) >= 2:
        x, y, most = position[0], position[1], limits.LARGEST_NUMBER
        if type(x) in (int, float) and type(y) in (int, float) and abs(x) <= most >= abs(y):
            if len(position) > 2 and type(z := position[2]) in (int, float) and abs(z) <= most:
                return float(x), float(y), float(z)
            return float(x), float(y)
    raise InputError(f"{where} has the position {shown(position)}, but needs [x, y] in numbers.")
