"""Files of routes, as itineraries. `_read_file` tells their formats apart by content.

`drawings`, `layers` and `markup` are loaded late, so that a sheet needs no `maps` extra.
"""

import os
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePosixPath

from stormroute.errors import InputError
from stormroute.formats.documents import is_json
from stormroute.formats.error_text import shown, suggestion, warn
from stormroute.kinds.gritting.faults import Fault
from stormroute.maps.readers.gis.files import around, within
from stormroute.maps.readers.unpacking import text_of, unpacked
from stormroute.scenario import Scenario
from stormroute.scoring.choices import Choices
from stormroute.scoring.model import Itinerary
from stormroute.scoring.reading import sheets
from stormroute.scoring.reading.gazetteer import Gazetteer
from stormroute.scoring.reading.rows import Row, Rows, refuse_unmet
from stormroute.scoring.trucks import depot_names, type_named, types_at

_KNOWN = re.compile(r"[^.~].*\.(csv|tsv|gpx|(geo)?json|kml|shp|gpkg|fgb)(\.gz|\.bz2)?", re.I)


def read_routes(
    paths: Sequence[Path], scenario: Scenario, choices: Choices
) -> tuple[list[Itinerary], list[Fault]]:
    """The routes in some files or folders, each with a name of its own, and what was left out."""
    faults: list[Fault] = []
    gazetteer, drawings = Gazetteer(scenario), None
    files = [_read_file(file, choices) for file in _files(paths)]
    refuse_unmet(files, choices.where)
    groups = [(rows, name, own) for rows in files for name, own in rows.routes().items()]
    uses, routes = Counter(name for _, name, _ in groups), dict[str, Itinerary]()
    for rows, name, own in groups:
        if uses[name] > 1 and name != rows.stem:
            name = f"{name} ({rows.stem})"
        while name in routes:
            name += "+"
        route = routes[name] = Itinerary(name, depot=rows.first("depot", own))
        route.type = _type(rows, own, scenario) if scenario.fleet.types else None
        if rows.lists_streets:
            faults += sheets.fill(route, rows, own, gazetteer)
        else:
            from stormroute.scoring.reading.drawings import Drawings

            drawings = drawings or Drawings(scenario, faults)
            drawings.fill(route, rows, own)
    if not any(route.steps for route in routes.values()):
        why = f" {faults[0].message}" if faults else ""
        cure = "Name the column of ids with --street-column" if files[0].lists_streets else ""
        raise InputError(
            f"{paths[0]}: no route has any of the scenario's streets.{why} "
            f"{cure or 'Give the coordinate system with --crs'}, or check that it is the same town."
        )
    _doubt_depots(routes.values(), scenario, paths[0])
    return list(routes.values()), faults


def _doubt_depots(routes: Iterable[Itinerary], scenario: Scenario, source: Path) -> None:
    """Warns of depots that the fleet lacks, if it has several to choose from."""
    known = list(dict.fromkeys(depot_names(scenario).values()))
    for depot in dict.fromkeys(route.depot for route in routes if route.type is None):
        if depot and len(known) > 1 and not types_at(depot, scenario):
            warn(
                source,
                f"the depot {shown(depot)} is none of the fleet's, {shown(known)}, so its routes "
                f"start from those that suit them.{suggestion(depot, known)}",
            )


def _type(rows: Rows, own: Sequence[Row], scenario: Scenario) -> str | None:
    """The type of vehicle that a route's rows name. A column of trucks need not name any."""
    if (cell := rows.first("type", own)) is None:
        return None
    types = list(scenario.fleet.by_type())
    kind = type_named(cell, types)
    if kind is None and (rows.choices.type_column or "type" in rows.roles["type"]):
        warn(
            rows.source,
            f"{shown(cell)} under {rows.header('type')} is none of the fleet's types, "
            f"{shown(types)}, so its route gets the type that suits it.{suggestion(cell, types)}",
        )
    return kind


def _files(paths: Sequence[Path]) -> list[Path]:
    found: dict[str, Path] = {}
    for path in paths:
        files = [path]
        if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises for an impossible name.
            try:
                held = sorted(path.iterdir())
            except OSError as error:
                raise InputError(f"{path}: the folder cannot be read ({error.strerror}).") from None
            if not (files := [file for file in held if _KNOWN.fullmatch(file.name)]):
                raise InputError(f"{path}: the folder has no CSV, GPX, GeoJSON, KML or GIS file.")
            stems = {file.stem for file in files}
            if others := [f.name for f in held if f.stem not in stems and f.name[0] != "."]:
                warn(path, f"{shown(others)} were not read as routes.")
        for file in files:
            if found.setdefault(os.path.realpath(file), file) is not file:
                warn(file, "the file is given twice, and is read once.")
    return list(found.values())


def _read_file(path: Path, choices: Choices) -> Rows:
    data = unpacked(path)
    if found := around(path) or within(data, PurePosixPath(path.name), path):
        from stormroute.scoring.reading import layers

        return layers.from_gis(found, path, choices)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: this is a workbook. Save the sheet as CSV.")
    if choices.layer is not None:
        warn(path, f"this format has no layers, so --layer {shown(choices.layer)} did nothing.")
    text = text_of(data, path)
    if text.startswith("<"):
        from stormroute.scoring.reading import markup

        return markup.read(text, path, choices)
    if is_json(text):
        from stormroute.scoring.reading import layers

        return layers.from_geojson(text, path, choices)
    return sheets.read(text, path, choices)
