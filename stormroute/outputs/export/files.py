"""Which format is written, and into which files."""

import re
from dataclasses import replace
from pathlib import Path

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, suggestion
from stormroute.outputs.export.geojson import geojson
from stormroute.outputs.export.gpx import gpx
from stormroute.outputs.export.sheet import sheet
from stormroute.outputs.export.trips import Export, Trip

_WRITERS = {"gpx": gpx, "geojson": geojson, "csv": sheet}
_KNOWN = "gpx, geojson or csv"


def choose_format(given: str | None, out: Path) -> str:
    name = (out.suffix[1:] if given is None else given).lower()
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
        # Names that differ only in case or punctuation share a file, so that none is lost.
        trips.setdefault(re.sub(r"\W+", "-", trip.name.lower())[:100], []).append(trip)
    return {
        folder / f"{name}.{form}": _WRITERS[form](replace(export, trips=chosen))
        for name, chosen in trips.items()
    }
