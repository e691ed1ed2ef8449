"""Features as lines. Every format with features comes through here, so all give the same town."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.maps.lines import (
    LON_LAT,
    OPENSTREETMAP,
    Facts,
    LeftOut,
    Line,
    Point,
    Position,
    StreetMap,
    Tags,
    flat,
    tags_of,
)
from stormroute.maps.tags import is_openstreetmap

LINES, POINTS, POLYGONS, NO_SHAPES = "lines", "points", "polygons", "rows without geometry"
LINES_NEEDED = "Streets must be lines: look for a layer of road centrelines."


class Feature(NamedTuple):
    properties: dict[str, object]
    parts: Sequence[list[Position]]
    """Its lines."""
    kind: str
    id: object = None
    """What the file calls it, apart from its properties."""
    spot: Point | None = None
    """Where it is, if it is a point."""
    shape: Any = None
    """Its whole geometry, as shapely's, if GDAL read it."""


class Features(NamedTuple):
    """Those of one layer. `crs` is None if it names none."""

    every: Iterable[Feature]
    crs: str | None


def kind_of(geometry_type: str) -> str:
    """Sorts the name that any format has for a type of geometry."""
    words = {"line": LINES, "curve": LINES, "point": POINTS, "polygon": POLYGONS}
    name = geometry_type.lower().replace("curvepolygon", "polygon")
    return next((kind for word, kind in words.items() if word in name), NO_SHAPES)


def date_text(moment: str) -> str:
    """A date in ISO 8601, less the midnight that formats with no plain dates add to it."""
    return re.sub(r"T00:00:00(\.0+)?Z?$", "", moment)


def map_of_layer(layer: Features, source: object) -> StreetMap:
    street_map = street_map_of(layer.every, layer.crs or LON_LAT, source)
    street_map.crs_guessed = layer.crs is None
    return street_map


def street_map_of(features: Iterable[Feature], crs: str, source: object) -> StreetMap:
    street_map = StreetMap([], crs)
    kinds, points = Counter[str](), 0
    for number, feature in enumerate(features, 1):
        points += sum(map(len, feature.parts))
        limits.MAP_LINES.enforce(number, source)
        limits.MAP_POINTS.enforce(points, source)
        kinds[feature.kind] += 1
        name, tags = f"f{number}", tags_of(_flat(feature.properties))
        facts = Facts(source_id=tags_of({"id": feature.id}).get("id"))
        lines = [Line.through(name, part, tags) for part in feature.parts if len(part) > 1]
        for line in lines:
            line.facts = facts
        street_map.lines += lines
        if not lines:
            empty = Line(name, _remains(feature, tags), tags, facts=facts)
            street_map.left_out.append(LeftOut(empty, "empty, or not a line", drivable=False))
        if is_openstreetmap(tags):
            street_map.credit = OPENSTREETMAP
    if not street_map.lines:
        refuse_other_shapes(kinds, source)
    return street_map


def refuse_other_shapes(kinds: Counter[str], source: object) -> None:
    """Refuses a map whose features, counted by their kind, include no lines."""
    if kinds and LINES not in kinds:
        found = " and ".join(f"{kind} ({count:,})" for kind, count in kinds.most_common())
        raise InputError(f"{source}: the map has no lines, only {found}. {LINES_NEEDED}")


def _remains(feature: Feature, tags: Tags) -> list[Point]:
    """What is kept of a feature that is no line. Of the points, only barriers bear on streets."""
    if feature.spot and ("barrier" in tags or '"barrier"' in tags.get("other_tags", "")):
        return [feature.spot]
    return flat(feature.parts[0]) if feature.parts else []


def _flat(properties: dict[str, object]) -> dict[str, object]:
    """Some exports of OpenStreetMap keep the tags in a table of their own."""
    for key in ("tags", "other_tags", "all_tags"):
        if isinstance(nested := properties.get(key), dict):
            filled = {k: v for k, v in properties.items() if k != key and v not in (None, "")}
            properties = nested | filled
    return properties
