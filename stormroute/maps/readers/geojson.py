"""Features in JSON: GeoJSON, whole or with one feature to a line, and Esri's JSON."""

import re
from collections.abc import Iterator
from contextlib import suppress

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.documents import Document, parse_json
from stormroute.formats.error_text import shown
from stormroute.maps.lines import LON_LAT, Point, Position, StreetMap
from stormroute.maps.readers import downloads, esri
from stormroute.maps.readers.features import LINES, Feature, Features, kind_of, map_of_layer
from stormroute.maps.readers.json_values import items, point, properties_of, table

_RECORD_SEPARATOR = "\x1e"
_NEXT_RECORD = re.compile(r"\}(?=[ \t]*+[\n\x1e]\s*+\{)")


def read(text: str, source: object) -> StreetMap:
    return map_of_layer(features(text, source), source)


def features(text: str, source: object) -> Features:
    pages = [page for record in records(text, source) for page in esri.pages(record, source)]
    values: list[object] = []
    for page in pages:
        downloads.refuse_error_reply(page, source)
        if str(page.get("type")).lower() == "topology":
            raise InputError(f"{source}: this is TopoJSON, which is not read. Save it as GeoJSON.")
        if "type" not in page and not esri.is_esri(page):
            raise InputError(f'{source}: this JSON is not GeoJSON, since it has no "type".')
        listed = page.get("features", [page])
        if not isinstance(listed, list):
            raise InputError(f'{source}: "features" is {shown(listed)}, but must be a list.')
        values += listed
    limits.MAP_LINES.enforce(len(values), source)
    first = pages[0]
    crs = esri.crs(first, values) or crs_named(first.get("crs"), source)
    downloads.warn_if_incomplete(pages, len(values), source)
    return Features(_features(values, esri.date_fields(first), source), crs)


def records(text: str, source: object) -> list[Document]:
    """The one document in the text, or each of those that follow one another or are listed."""
    text, joins = _NEXT_RECORD.subn("},", text)
    text = text.replace(_RECORD_SEPARATOR, " ")
    # What is cut short stays open, so that it is refused as such.
    if text.lstrip().startswith("["):
        text = '{"records": ' + text + "}" * text.rstrip().endswith("]")
    elif joins:
        text = '{"records": [' + text + "]}" * text.rstrip().endswith("}")
    else:
        return [table(parse_json(text, source))]
    return list(map(table, parse_json(text, source)["records"]))


def _features(values: list[object], dates: set[str], source: object) -> Iterator[Feature]:
    for number, value in enumerate(values, 1):
        where, feature = f"{source}: feature {number}", table(value)
        if not feature:
            raise InputError(f"{where} is {shown(value)}, but must be a GeoJSON feature.")
        if esri.is_feature(feature):
            yield esri.feature(feature, dates, where)
            continue
        geometry = table(feature.get("geometry", feature))
        parts = list(_parts(geometry, where))
        kind = LINES if parts else kind_of(str(geometry.get("type")))
        properties = properties_of(feature.get("properties"))
        yield Feature(properties, parts, kind, feature.get("id"), _spot(geometry))


def _spot(geometry: Document) -> Point | None:
    kind, coordinates = str(geometry.get("type")).lower(), geometry.get("coordinates")
    # GIS programs often save single points as multiple ones.
    if kind == "multipoint" and isinstance(coordinates, list) and len(coordinates) == 1:
        kind, coordinates = "point", coordinates[0]
    if kind == "point":
        with suppress(InputError):
            x, y, *_ = point(coordinates, "")
            return x, y
    return None


def crs_named(declared: object, source: object) -> str:
    if declared is None or isinstance(declared, str):
        return declared or LON_LAT
    properties = table(table(declared).get("properties"))
    for key in ("name", "urn"):
        if key in properties:
            return str(properties[key])
    if "code" in properties:
        return f"EPSG:{properties['code']}"
    raise InputError(f'{source}: "crs" has no name. Remove it, and give one with --crs.')


def _parts(geometry: Document, where: str) -> Iterator[list[Position]]:
    kind = str(geometry.get("type")).lower()
    if kind == "geometrycollection":
        for inner in items(geometry.get("geometries"), where):
            yield from _parts(table(inner), where)
    elif kind in ("linestring", "multilinestring"):
        coordinates = items(geometry.get("coordinates"), where)
        for part in [coordinates] if kind == "linestring" else coordinates:
            yield [point(position, where) for position in items(part, where)]
