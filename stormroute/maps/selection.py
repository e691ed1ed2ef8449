"""The streets that one flag picks: `primary,secondary` by road class, or `PROPERTY=A,B`."""

import re
import unicodedata
from collections.abc import Iterable, Sequence, Set
from functools import lru_cache
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.formats.error_text import offered, shown, suggestion, warn
from stormroute.maps.choices import known_property
from stormroute.maps.lines import Line, Tags, plain_name
from stormroute.maps.tags import road_class

_PRIORITY = 3.0  # The factor on lateness, where --priority gives none.
_WHOLE_NUMBER = re.compile(r"(-?\d+)(?:\.0+|,00?)")


class Selection(NamedTuple):
    flag: str
    key: str | None
    """None selects by road class."""
    values: frozenset[str]
    """Those that some line has."""

    def picks(self, line: Line) -> bool:
        """Whether it names this line, or one that was merged into it."""
        return not self.values.isdisjoint(_values_of(line, self.key))

    def unused(self, lines: Iterable[Line]) -> list[str]:
        """The values that pick none of these lines."""
        return sorted(self.values - _values_among(lines, self.key))


def selection(
    flag: str, text: str, lines: Sequence[Line], source: object, usual: Set[str] = frozenset()
) -> Selection:
    """Warns of each value that picks nothing, unless it is `usual`. Refuses if none picks any."""
    written_key, listed = _parts(text, lines)
    key = None if written_key is None else known_property(flag, written_key, lines, source)
    found = _values_among(lines, key)
    values = _listed(listed, found)
    there = f" The values are {offered(found)}."
    if found.isdisjoint(values):
        hint = there if found else " The map has no road classes: write PROPERTY=VALUE."
        nearest = next(filter(None, (suggestion(value, found) for value in values)), "")
        raise InputError(f"{source}: {flag} {shown(text)} picks no street.{hint}{nearest}")
    for value in values:
        if value not in found and value not in usual:
            hint = suggestion(value, found) or there
            warn(source, f"{shown(value)} in {flag} picks no street.{hint}")
    return Selection(flag, key, frozenset(found.intersection(values)))


def priority(text: str, lines: Sequence[Line], source: object) -> tuple[Selection, float]:
    """A selection, and the factor on its late cost that may follow a colon."""
    weighted = re.fullmatch(r"(.+):(\d{1,6}(?:\.\d+)?)", text)
    # In route=A:1 the colon may belong to the value.
    if not weighted or (_all_pick(text, lines) and not _all_pick(weighted[1], lines)):
        return selection("--priority", text, lines, source), _PRIORITY
    return selection("--priority", weighted[1], lines, source), float(weighted[2])


def _all_pick(text: str, lines: Sequence[Line]) -> bool:
    key, listed = _parts(text, lines)
    found = _values_among(lines, key)
    return found.issuperset(_listed(listed, found))


def _parts(text: str, lines: Sequence[Line]) -> tuple[str | None, str]:
    """The property, and the list of values. Either may have an = of its own."""
    if "=" not in text:
        return None, text
    keys = {key for line in lines for key in line.tags}
    splits = [(text[: at.start()], text[at.end() :]) for at in re.finditer("=", text)]
    for written, listed in reversed(splits):
        for key in (written.strip().lower(), plain_name(written)):
            if key in keys:
                return key, listed
    return splits[0]


def _listed(text: str, found: Set[str]) -> list[str]:
    """The values between the commas. A comma is part of a value if the map has that value."""
    pieces = [_plain(piece) for piece in text.split(",")]
    with_commas: dict[tuple[str, ...], list[str]] = {}
    for value in found:
        if "," in value:
            with_commas.setdefault(tuple(map(_plain, value.split(","))), []).append(value)
    longest = max(map(len, with_commas), default=1)
    values, start = [], 0
    while start < len(pieces):
        runs = (tuple(pieces[start : start + size]) for size in range(longest, 1, -1))
        run = next((run for run in runs if run in with_commas), (pieces[start],))
        values += with_commas.get(run, [])
        if len(run) == 1 or all(piece in found for piece in run):
            values += run
        start += len(run)
    return list(dict.fromkeys(filter(None, values)))


def _values_among(lines: Iterable[Line], key: str | None) -> set[str]:
    return {value for line in lines for value in _values_of(line, key)}


def _values_of(line: Line, key: str | None) -> Set[str]:
    if key is None:
        own = _classes(line.facts.road_class or road_class(line.tags) or "")
    else:
        own = _items(line.tags.get(key, ""))
    return own.union(*(_values_in(tags, key) for tags in line.shared_with))


def _values_in(tags: Tags, key: str | None) -> Set[str]:
    return _classes(road_class(tags) or "") if key is None else _items(tags.get(key, ""))


@lru_cache(maxsize=4096)
def _classes(kind: str) -> frozenset[str]:
    return frozenset({_plain(kind), _plain(kind).removesuffix("_link")} - {""})


@lru_cache(maxsize=4096)
def _items(cell: str) -> frozenset[str]:
    return frozenset({_plain(cell), *map(_plain, cell.split(";"))} - {""})


def _plain(value: str) -> str:
    """In lower case and singly spaced, with 1.0 as 1."""
    text = " ".join(unicodedata.normalize("NFC", value).lower().split())
    return whole[1] if (whole := _WHOLE_NUMBER.fullmatch(text)) else text
