"""A CSV list of streets, with or without a list of where their ends are."""

import math
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown, warn
from stormroute.maps import axes
from stormroute.maps.choices import Choices
from stormroute.maps.lines import LON_LAT, OPENSTREETMAP, LeftOut, Line, Point, StreetMap, length_of
from stormroute.maps.readers import placing, wkt
from stormroute.maps.readers.table import Table
from stormroute.maps.readers.unpacking import text_of, unpacked
from stormroute.maps.tags import is_openstreetmap

_ENDS = [
    ("from", "to"),
    ("source", "target"),
    ("node1", "node2"),
    ("u", "v"),
    ("from_node", "to_node"),
    ("fromnode", "tonode"),
    ("from_node_id", "to_node_id"),
    ("from_id", "to_id"),
    ("from_junction", "to_junction"),
    ("start", "end"),
    ("start_node", "end_node"),
    ("origin", "destination"),
]
_AXES = [
    ("x", "y"),
    ("lon", "lat"),
    ("longitude", "latitude"),
    ("lng", "lat"),
    ("long", "lat"),
    ("easting", "northing"),
    ("x_coord", "y_coord"),
]
_NODE_IDS = ("id", "node", "node_id", "osmid", "name", "junction", "junction_id")
_LENGTHS = ("length", "distance", "dist", "len", "weight", "cost")
_METRES = {"m": 1.0, "km": 1000.0, "mi": 1609.344, "ft": 0.3048}
_UNITS = {"metres": "m", "meters": "m", "miles": "mi", "feet": "ft"} | {
    unit: unit for unit in _METRES
}
_SHORTEST_TYPICAL_STREET = 5  # A lower median suggests that the lengths are not in metres.


def read(text: str, source: object, choices: Choices) -> StreetMap:
    table = Table(text, source, [*_ENDS, ("wkt",), ("geometry",)])
    if len(table.keys) == 2:
        # Now, since laying a map out is slow. The two rows of a two-way street count once.
        pairs = {frozenset(map(row.get, table.keys)) for row in table.rows.values()}
        limits.STREETS.enforce(len(pairs), source)
    places, in_degrees = _places(choices.nodes) if choices.nodes else ({}, False)
    drawn = table.column("wkt", "geometry")
    street_map = StreetMap([], None)
    ends: dict[int, list[str]] = {}
    lines: dict[int, Line] = {}
    for number, (row, tags) in enumerate(table.rows.items(), 1):
        where = f"{source}: line {row}"
        points = wkt.points_of(tags.pop(drawn), where) if drawn and drawn in tags else []
        line = Line(f"r{number}", points, tags)
        if len(table.keys) == 2:
            ends[row] = [table.cell(row, key) for key in table.keys]
            for end, point in zip(ends[row], points[:1] + points[-1:], strict=False):
                places.setdefault(end, point)
        elif not points:
            street_map.left_out.append(LeftOut(line, "empty, or not a line", drivable=False))
            continue
        lines[row] = line
    street_map.lines = list(lines.values())
    if not lines:
        return street_map

    known = [*places.values(), *(point for line in lines.values() for point in line.points)]
    if known:
        street_map.crs = choices.crs or (LON_LAT if in_degrees else _guess_crs(known, street_map))
    column, unit = _length_column(table, choices.length_unit)
    stated = _lengths(table, column) if column else {}
    if not stated and not known:
        raise InputError(f"{source}: there is no length or distance column. Add one, or --nodes.")
    if ends:
        edges = [(a, b, stated.get(row, 1.0)) for row, (a, b) in ends.items()]
        places = placing.completed(places, edges, choices.nodes or source, street_map.assumed)
        for row, (origin, target) in ends.items():
            line = lines[row]
            line.points = wkt.joining(places[origin], places[target], line.points)
            line.nodes = {0: origin, len(line.points) - 1: target}
    axes.put_east_first(street_map, choices, source)
    if stated and ends:
        _measure(street_map, [stated[row] for row in lines], unit, source)
    street_map.edge_list = bool(ends)
    if any(is_openstreetmap(line.tags) for line in street_map.lines):
        street_map.credit = OPENSTREETMAP
    return street_map


def _places(path: Path) -> tuple[dict[str, Point], bool]:
    """Where each node is, and whether the header says that this is in degrees."""
    headers = [(name, *pair) for name in _NODE_IDS for pair in _AXES]
    table = Table(text_of(unpacked(path), path), path, headers)
    if not table.rows:
        raise InputError(f"{path}: the node list has a header, but no nodes.")
    key, east, north = table.keys
    x, y = table.numbers(east), table.numbers(north)
    places: dict[str, Point] = {}
    for row in table.rows:
        node = table.cell(row, key)
        if places.setdefault(node, (x[row], y[row])) != (x[row], y[row]):
            raise InputError(f"{path}: line {row} gives node {shown(node)} a second position.")
    return places, north.startswith("lat")


def _guess_crs(points: Sequence[Point], street_map: StreetMap) -> str | None:
    xs, ys = zip(*points, strict=True)
    lesser, greater = sorted([max(map(abs, xs)), max(map(abs, ys))])  # Either may be latitude.
    on_earth = lesser <= 90 and greater <= 180
    if on_earth and max(max(xs) - min(xs), max(ys) - min(ys)) < 1:
        street_map.assumed.append("x and y: longitude and latitude (--crs)")
        return LON_LAT
    street_map.assumed.append("x and y: a plane with north along y, not placed on Earth (--crs)")
    return None


def _length_column(table: Table, flag: str | None) -> tuple[str | None, str | None]:
    if flag is not None and flag.lower() not in _UNITS:
        raise InputError(f"--length-unit is {shown(flag)}, but must be m, km, mi or ft.")
    names: dict[str, str | None] = {
        f"{name}_{word}": unit for name in _LENGTHS for word, unit in _UNITS.items()
    }
    names |= {**_UNITS, **dict.fromkeys(_LENGTHS)}
    column = table.column(*names)
    return column, _UNITS[flag.lower()] if flag else names.get(column or "")


def _lengths(table: Table, column: str) -> dict[int, float]:
    lengths = table.numbers(column)
    for row, length in lengths.items():
        if length < 0:
            raise InputError(
                f"{table.source}: line {row} has the negative {column} {shown(length)}."
            )
    return lengths


def _measure(
    street_map: StreetMap, stated: Sequence[float], unit: str | None, source: object
) -> None:
    """Gives the lines their stated lengths in metres, and scales a bare plane to agree."""
    lines, crs = street_map.lines, street_map.crs
    drawn = (
        placing.metres(lines, crs, source) if crs else [length_of(line.points) for line in lines]
    )
    ratio = median([d / s for d, s in zip(drawn, stated, strict=True) if d and s] or [1.0])
    if unit is None:
        if crs:
            unit = min(_METRES, key=lambda unit: abs(math.log(_METRES[unit] / ratio)))
        elif (typical := median(stated)) < _SHORTEST_TYPICAL_STREET:
            unit = "km"
            warn(
                source,
                f"lengths have no unit, and a typical one is {shown(typical)}, so they were read "
                "as kilometres. If they are miles or metres, add --length-unit mi or m.",
            )
        else:
            unit = "m"
        street_map.assumed.append(f"lengths: in {unit} (--length-unit)")
    scale = 1.0 if crs else _METRES[unit] / ratio
    for line, length in zip(lines, stated, strict=True):
        line.stated_length = length * _METRES[unit]
        line.points = [(x * scale, y * scale) for x, y in line.points]
