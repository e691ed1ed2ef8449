"""Which format is written, and into which files."""

import re
from collections.abc import Container
from dataclasses import replace
from itertools import count
from pathlib import Path

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, suggestion
from stormroute.outputs.export.cards.page import cards
from stormroute.outputs.export.geojson import geojson
from stormroute.outputs.export.gpx import gpx
from stormroute.outputs.export.sheet import sheet
from stormroute.outputs.export.trips import Export, Trip
from stormroute.outputs.export.turns import turns

_WRITERS = {"gpx": gpx, "geojson": geojson, "csv": sheet, "turns": turns, "cards": cards}
_ENDINGS = {"turns": "turns.csv", "cards": "html"}
_KNOWN = "cards, gpx, geojson, csv or turns"
_MOST_LETTERS = 50  # Of a type's id in a file's name. Each may take 4 of the name's 255 bytes.
_MOST_BYTES = 220  # Of the whole name, less its ending.
_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9¹²³]")  # To Windows, whatever the ending.


def choose_format(given: str | None, out: Path) -> str:
    name = (out.suffix[1:] if given is None else given).lower()
    name = "cards" if name in ("html", "htm") else name
    if name in _WRITERS:
        return name
    if given is None:
        raise InputError(f"{out}: its name gives no format. Add --format {_KNOWN}.")
    raise InputError(
        f"--format is {shown(given)}, but must be {_KNOWN}.{suggestion(name, _WRITERS)}"
    )


def one_file(export: Export, form: str, out: Path) -> dict[Path, bytes]:
    return {out: _WRITERS[form](export)}


def file_for_each_trip(export: Export, form: str, folder: Path) -> dict[Path, bytes]:
    trips: dict[str, list[Trip]] = {}
    for trip in export.trips:
        # Without types, names that differ only in case or punctuation share a file.
        shared = _no_device(_fitting(_plain(trip.name)[:100]))
        name = _own_name(trip, trips) if trip.truck.type else shared
        trips.setdefault(name, []).append(trip)
    return {
        folder / f"{name}.{_ENDINGS.get(form, form)}": _WRITERS[form](replace(export, trips=chosen))
        for name, chosen in trips.items()
    }


def _own_name(trip: Trip, taken: Container[str]) -> str:
    """A name for one driver's file, however like another's the id of the vehicle's type is."""
    kind = _plain(trip.truck.type)[:_MOST_LETTERS].strip("-") or "type"
    if trip.name.startswith(trip.truck.type):
        name = _fitting(kind + _plain(trip.name.removeprefix(trip.truck.type)))
    else:  # A route that was scored has the service's own name.
        name = _no_device(_fitting(_plain(trip.name)).strip("-")) or kind
    names = (name if copy == 1 else f"{name}~{copy}" for copy in count(1))
    return next(each for each in names if each not in taken)


def _no_device(name: str) -> str:
    return f"{name}_" if _DEVICE.fullmatch(name) else name


def _fitting(name: str) -> str:
    return name.encode()[:_MOST_BYTES].decode(errors="ignore")


def _plain(text: str) -> str:
    return re.sub(r"\W+", "-", text.lower())
