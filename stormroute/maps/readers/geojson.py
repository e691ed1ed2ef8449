"""GeoJSON lines."""

from collections.abc import Iterator
from typing import Any

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.documents import Document, parse_json
from stormroute.formats.error_text import shown
from stormroute.maps.lines import LON_LAT, OPENSTREETMAP, LeftOut, Line, Point, StreetMap, tags_of
from stormroute.maps.tags import is_openstreetmap


def read(text: str, source: object) -> StreetMap:
    document = _table(parse_json(text, source))
    if "type" not in document:
        raise InputError(f'{source}: this JSON is not GeoJSON, since it has no "type".')
    features = document.get("features", [document])
    if not isinstance(features, list):
        raise InputError(f'{source}: "features" is {shown(features)}, but must be a list.')
    limits.MAP_LINES.enforce(len(features), source)
    street_map = StreetMap([], _crs(document.get("crs"), source))
    for number, value in enumerate(features, 1):
        where, name, feature = f"{source}: feature {number}", f"f{number}", _table(value)
        if not feature:
            raise InputError(f"{where} is {shown(value)}, but must be a GeoJSON feature.")
        tags = tags_of(given if isinstance(given := feature.get("properties"), dict) else {})
        parts = list(_parts(_table(feature.get("geometry", feature)), where))
        lines = [Line(name, points, tags) for points in parts if len(points) > 1]
        street_map.lines += lines
        if not lines:
            empty = Line(name, parts[0] if parts else [], tags)
            street_map.left_out.append(LeftOut(empty, "empty, or not a line", drivable=False))
        if is_openstreetmap(tags):
            street_map.credit = OPENSTREETMAP
    return street_map


def _table(value: object) -> Document:
    return {key.lower(): item for key, item in value.items()} if isinstance(value, dict) else {}


def _crs(declared: object, source: object) -> str:
    if declared is None or isinstance(declared, str):
        return declared or LON_LAT
    properties = _table(_table(declared).get("properties"))
    if "name" in properties:
        return str(properties["name"])
    if "code" in properties:
        return f"EPSG:{properties['code']}"
    raise InputError(f'{source}: "crs" has no name. Remove it, and give one with --crs.')


def _parts(geometry: Document, where: str) -> Iterator[list[Point]]:
    kind = str(geometry.get("type")).lower()
    if kind == "geometrycollection":
        for inner in _list(geometry.get("geometries"), where):
            yield from _parts(_table(inner), where)
    elif kind in ("linestring", "multilinestring"):
        coordinates = _list(geometry.get("coordinates"), where)
        for part in [coordinates] if kind == "linestring" else coordinates:
            yield [_point(position, where) for position in _list(part, where)]


def _list(value: object, where: str) -> list[Any]:
    if not isinstance(value, list | None):
        raise InputError(f"{where} has {shown(value)} in its geometry, where a list is expected.")
    return value or []


def _point(position: object, where: str) -> Point:
    if isinstance(position, list) and len(position) >= 2:
        x, y = position[:2]
        if all(type(v) in (int, float) and abs(v) <= limits.LARGEST_NUMBER for v in (x, y)):
            return float(x), float(y)
    raise InputError(f"{where} has the position {shown(position)}, but needs [x, y] in numbers.")
