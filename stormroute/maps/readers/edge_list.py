"""A CSV list of streets, with or without a list of where their ends are."""

from collections import Counter
from collections.abc import Iterable, Mapping

import shapely

from stormroute.formats import limits
from stormroute.formats.error_text import warn
from stormroute.geometry import length_of
from stormroute.maps import axes
from stormroute.maps.choices import Choices
from stormroute.maps.columns.lengths import metres_per_unit
from stormroute.maps.lines import (
    LON_LAT,
    OPENSTREETMAP,
    LeftOut,
    Line,
    Point,
    StreetMap,
    flat,
)
from stormroute.maps.readers import wkt
from stormroute.maps.readers.features import kind_of, refuse_other_shapes
from stormroute.maps.readers.tables import gmns, node_list, placing, shapes
from stormroute.maps.readers.tables.row_lengths import RowLengths
from stormroute.maps.readers.tables.table import Table
from stormroute.maps.tags import is_openstreetmap


def _pairs(text: str) -> list[tuple[str, ...]]:
    return [tuple(pair.split("/")) for pair in text.split()]


_ENDS = _pairs(
    "from/to source/target node1/node2 u/v from_node/to_node fromnode/tonode "
    "from_node_id/to_node_id from_id/to_id from_junction/to_junction start/end "
    "start_node/end_node origin/destination"
)
# These may be something else, such as cross streets, so a geometry comes before them.
_RARER_ENDS = _pairs(
    "source_id/target_id source_node/target_node start_id/end_id start_node_id/end_node_id "
    "start_junction/end_junction from_junction_id/to_junction_id f_node/t_node a_node/b_node "
    "node_a/node_b node_from/node_to init_node/term_node from_intersection/to_intersection "
    "tail/head src/dst von/nach von_knoten/nach_knoten de/vers origine/destination "
    "origen/destino desde/hasta van/naar fra/til fran/till"
)
_HEADERS = [
    *_ENDS,
    *((name,) for name in shapes.USUAL_GEOMETRIES),
    *_RARER_ENDS,
    *shapes.END_POSITIONS,
    *((name,) for name in shapes.GEOMETRIES),
]
_WIDEST_DEGREES = 5


def read(text: str, source: object, choices: Choices) -> StreetMap:
    table = Table(text, source, _HEADERS)
    street_map = StreetMap([], None)
    if _meets_at_nodes(table, choices, street_map):
        _read_edges(table, street_map, choices)
    else:
        _read_drawn(table, street_map, choices)
    if any(is_openstreetmap(line.tags) for line in street_map.lines):
        street_map.credit = OPENSTREETMAP
    return street_map


def _meets_at_nodes(table: Table, choices: Choices, street_map: StreetMap) -> bool:
    if len(table.keys) != 2:
        return False
    drawn = not choices.nodes and table.column(*shapes.GEOMETRIES)
    if drawn and any(key not in row for row in table.rows.values() for key in table.keys):
        street_map.assumed.append("junctions: where the lines meet, as some rows name no nodes")
        return False
    return True


def _read_drawn(table: Table, street_map: StreetMap, choices: Choices) -> None:
    parts, crs, others = shapes.read(table, whole=False)
    if not parts:
        refuse_other_shapes(Counter(kind_of(x.geom_type) for x in others.values()), table.source)
    for number, (row, tags) in enumerate(table.rows.items(), 1):
        street_map.lines += [Line.through(f"r{number}", each, tags) for each in parts.get(row, [])]
        if row not in parts:
            barrier = "barrier" in tags and isinstance(others.get(row), shapely.Point)
            empty = Line(f"r{number}", flat(others[row].coords) if barrier else [], tags)
            street_map.left_out.append(LeftOut(empty, "empty, or not a line", drivable=False))
    if choices.nodes:
        crs = crs or node_list.read(choices.nodes).crs
        warn(table.source, "it has no columns from and to, so --nodes placed nothing.")
    if choices.length_unit and not choices.length_column:
        warn(table.source, "--length-unit was not used. Name a column with --length-column.")
    if points := [point for line in street_map.lines for point in line.points]:
        street_map.crs = choices.crs or crs or _guess_crs(points, street_map)


def _read_edges(table: Table, street_map: StreetMap, choices: Choices) -> None:
    source = table.source
    ends = {row: [table.cell(row, key) for key in table.keys] for row in table.rows}
    # Now, since laying a map out is slow. The two rows of a two-way street count once.
    limits.STREETS.enforce(len(set(map(frozenset, ends.values()))), source)
    if not ends:
        return
    config = gmns.config(table)
    units = {"length": config.length_unit, "speed": config.speed_unit}
    street_map.units = {what: unit for what, unit in units.items() if unit}
    street_map.edge_list = True
    parts, own_crs, _ = gmns.with_shared_shapes(table, shapes.read(table, whole=True))
    places, crs = node_list.read(choices.nodes) if choices.nodes else ({}, None)
    if not places and not parts and (found := gmns.nodes(table)):
        places, crs = found
        street_map.assumed.append("nodes: from the node.csv beside it (--nodes)")
    ids = node_list.same_ids([*places, *(end for pair in ends.values() for end in pair)])
    places = {ids.get(node, node): point for node, point in places.items()}
    ends = {row: [ids.get(end, end) for end in pair] for row, pair in ends.items()}
    bends = {row: flat(points) for row, (points,) in parts.items()}
    if places and bends and not _overlap(places.values(), bends.values()):
        warn(source, "its geometry lies far from the node list's positions, and was not used.")
        bends, own_crs = {}, None
    for row, points in bends.items():
        for end, point in zip(ends[row], (points[0], points[-1]), strict=True):
            places.setdefault(end, point)
    lines = {row: Line(f"r{n}", [], table.rows[row]) for n, row in enumerate(table.rows, 1)}
    street_map.lines = list(lines.values())

    def place(lengths: Mapping[int, float]) -> None:
        edges = [(a, b, lengths.get(row, 1.0)) for row, (a, b) in ends.items()]
        at = placing.completed(places, edges, choices.nodes or source, street_map.assumed)
        for row, (origin, target) in ends.items():
            lines[row].points = wkt.joining(at[origin], at[target], bends.get(row, []))
            lines[row].nodes = {0: origin, len(lines[row].points) - 1: target}

    on_earth = {}
    if places:
        known = [*places.values(), *(point for points in bends.values() for point in points)]
        declared = choices.crs or crs or own_crs or config.crs
        street_map.crs = declared or _guess_crs(known, street_map)
        place({})
        axes.put_east_first(street_map, choices, source)
    if street_map.crs:
        drawn = placing.metres(street_map.lines, street_map.crs, source)
        on_earth = dict(zip(lines, drawn, strict=True))
    bent = len(bends) == len(lines) and any(len(points) > 2 for points in bends.values())
    stated = RowLengths(table, street_map, on_earth).read(choices, placed=bool(places), bent=bent)
    if not places:
        place(stated)
    for row, length in stated.items():
        lines[row].stated_length = length
    if stated and not on_earth:
        _scale_to(stated, lines)


def _overlap(places: Iterable[Point], bends: Iterable[list[Point]]) -> bool:
    nodes = shapely.multipoints(list(places)).envelope
    lines = shapely.multipoints([point for points in bends for point in points]).envelope
    return bool(nodes.distance(lines) <= max(nodes.length, lines.length))


def _guess_crs(points: list[Point], street_map: StreetMap) -> str | None:
    xs, ys = zip(*points, strict=True)
    reach = sorted((max(map(abs, xs)), max(map(abs, ys))))
    span = max(max(xs) - min(xs), max(ys) - min(ys))
    # A county may span a few degrees, but a sketch of a few units lies near its origin.
    if reach[0] <= 90 and reach[1] <= 180 and span < max(1, min(reach[1] / 10, _WIDEST_DEGREES)):
        street_map.assumed.append("x and y: longitude and latitude (--crs)")
        return LON_LAT
    street_map.assumed.append("x and y: a plane with north along y, not placed on Earth (--crs)")
    return None


def _scale_to(stated: Mapping[int, float], lines: Mapping[int, Line]) -> None:
    """Makes a bare plane agree with the lengths."""
    drawn = {row: length_of(line.points) for row, line in lines.items()}
    scale = 1 / (metres_per_unit(stated, drawn) or 1)
    for line in lines.values():
        line.points = [(x * scale, y * scale) for x, y in line.points]
