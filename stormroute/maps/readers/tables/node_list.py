"""A CSV list of where the nodes are."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import shapely

from stormroute.errors import InputError
from stormroute.formats.error_text import shown
from stormroute.maps.lines import LON_LAT, Point
from stormroute.maps.readers import wkt
from stormroute.maps.readers.tables.shapes import AXES, GEOMETRIES
from stormroute.maps.readers.tables.table import Table
from stormroute.maps.readers.unpacking import text_of, unpacked

_IDS = (
    *("id", "node", "node_id", "osmid", "name", "junction", "junction_id"),
    *("vertex_id", "vertex", "intersection_id", "node_no", "gid", "n"),
)
_RETYPED = re.compile(r"[\uff10-\uff19]+|\d+[.,]0+|\d(\.\d+)?E\+\d\d?")


class Places(NamedTuple):
    points: dict[str, Point]
    crs: str | None
    """If the header or the geometry tells."""


def read(path: Path) -> Places:
    positions = [*AXES, *((name,) for name in GEOMETRIES)]
    headers = [(name, *position) for name in _IDS for position in positions]
    table = Table(text_of(unpacked(path), path), path, headers)
    if not table.rows:
        raise InputError(f"{path}: the node list has a header, but no nodes.")
    key, *columns = table.keys
    if len(columns) == 2:
        x, y = map(table.numbers, columns)
        points = {row: (x[row], y[row]) for row in table.rows}
        crs = LON_LAT if columns[1].startswith("lat") else None
    else:
        points = {row: point_in(table, row, columns[0]) for row in table.rows}
        crs = wkt.crs_of(table.cell(min(table.rows), columns[0]))
    places: dict[str, Point] = {}
    for row, point in points.items():
        node = table.cell(row, key)
        if places.setdefault(node, point) != point:
            raise InputError(f"{path}: line {row} gives node {shown(node)} a second position.")
    return Places(places, crs)


def same_ids(ids: Iterable[str]) -> dict[str, str]:
    """For each id that a spreadsheet turned into 7.0 or 7E+00, the 7 that is used elsewhere."""
    known = set(ids)
    floats = filter(_RETYPED.fullmatch, known)
    whole = {text: f"{float(text.replace(',', '.')):.15g}" for text in floats}
    return {text: plain for text, plain in whole.items() if plain in known}


def point_in(table: Table, row: int, column: str) -> Point:
    point = wkt.geometry_of(cell := table.cell(row, column))
    if not isinstance(point, shapely.Point) or point.is_empty:
        raise InputError(f"{table.source}: line {row}: the geometry {shown(cell)} is not a POINT.")
    return point.x, point.y
