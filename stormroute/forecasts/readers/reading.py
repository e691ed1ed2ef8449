"""Files and folders of weather, each read by what its content is."""

from collections.abc import Iterator, Sequence
from datetime import tzinfo
from pathlib import Path
from zipfile import is_zipfile

import numpy as np

from stormroute.errors import InputError
from stormroute.forecasts import grids
from stormroute.forecasts.grids.signatures import HEAD
from stormroute.forecasts.model import OutageError, Request
from stormroute.forecasts.readers import metro, open_meteo, open_meteo_csv, stations
from stormroute.forecasts.readers.tracks import Reading
from stormroute.formats import limits
from stormroute.formats.text import read_text

_WORKBOOKS = (".xlsx", ".xlsm", ".ods")
_BYSTANDERS = (".idx", ".md", ".png", ".pdf", ".html", ".ini", ".db", ".md5", ".sha256")


def listed(paths: Sequence[Path]) -> list[Path]:
    """Each file once, with a folder's files in its place. Notes and indexes there are left out."""
    files: dict[Path, Path] = {}
    for path in paths:
        found = sorted(_within(path)) if path.is_dir() else [path]
        if not found:
            raise InputError(f"{path}: the folder has no weather files.")
        for file in found:
            files.setdefault(file.resolve(), file)
    return list(files.values())


def _within(folder: Path) -> Iterator[Path]:
    for count, path in enumerate(folder.rglob("*"), 1):
        limits.MAP_FILES.enforce(count, folder)
        hidden = any(part.startswith((".", "__")) for part in path.relative_to(folder).parts)
        note = path.name.lower().startswith(("readme", "licen", "~$"))
        if path.is_file() and not (hidden or note or path.suffix.lower() in _BYSTANDERS):
            yield path


def read_files(
    paths: Sequence[Path], request: Request, zone: tzinfo | None, *, insist: bool
) -> list[Reading]:
    """A file without the request's variable is read as if none were named.

    With `insist`, at least one must have it. `zone` is for times that have none.
    A file with no value at the town has no series, and is refused only if all are like it.
    """
    outages: list[OutageError] = []

    def read(path: Path, request: Request) -> Reading:
        try:
            return read_file(path, request, zone)
        except OutageError as outage:
            outages.append(outage)
            return Reading([])

    readings, refusals = [], 0
    for path in paths:
        try:
            readings.append(read(path, request))
        except InputError:
            if request.variable is None or (insist and refusals == len(paths) - 1):
                raise
            refusals += 1
            readings.append(read(path, request._replace(variable=None)))
    if paths and not any(each.series for each in readings):
        reason = f"{paths[0]}: it misses the town, where all its values are missing."
        others = f" The other files, {len(paths) - 1:,} in all, have none either."
        named = outages[0] if outages else reason
        raise InputError(f"{named}{others * (len(paths) > 1)}")
    return readings


def read_file(path: Path, request: Request, zone: tzinfo | None) -> Reading:
    source = str(path)
    if path.suffix.lower() in _WORKBOOKS and is_zipfile(path):
        raise InputError(f"{path}: this is a workbook. Save the sheet as CSV.")
    if _is_grid(path):
        reading = Reading(grids.read(path, request))
    elif (text := read_text(path)).lstrip().startswith(("{", "[")):
        reading = open_meteo.read(text, source, request)
    elif text.lstrip().startswith("<"):
        reading = metro.read(text, source, request)
    elif open_meteo_csv.is_download(text):
        reading = open_meteo_csv.read(text, source, request)
    else:
        reading = stations.read(text, source, request, zone)
    return reading._replace(series=[s for s in reading.series if not np.isnan(s.values).all()])


def _is_grid(path: Path) -> bool:
    try:
        if not path.is_file():
            return False  # A pipe can be read only once, and the text reader names what is wrong.
        with path.open("rb") as file:
            return grids.is_grid(file.read(HEAD))
    except OSError:
        return False
