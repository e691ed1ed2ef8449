"""OpenStreetMap, as XML or PBF."""

import re
from collections.abc import Iterator, Mapping
from itertools import groupby, product
from typing import Any

import osmium

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.maps.lines import (
    LON_LAT,
    OPENSTREETMAP,
    LeftOut,
    Line,
    Point,
    Restriction,
    StreetMap,
    Tags,
    tags_of,
)
from stormroute.maps.tags import VEHICLE_KINDS, exclusion

_DELETED = re.compile(r"""<(node|way|relation)\b[^<>]*\baction=["']delete["'][^<>]*?(/?)>""")
_RESTRICTION_KEYS = (*(f"restriction:{kind}" for kind in VEHICLE_KINDS), "restriction")


def read_xml(text: str, source: object) -> StreetMap:
    limits.OSM_NODES.enforce(text.count("<node"), source)
    # JOSM saves what was deleted, with a mark that osmium does not know.
    if "action=" in text:
        text = _DELETED.sub(r'<\1 id="0" visible="false"\2>', text)
    return read(text.encode(), "osm", source)


def read(data: bytes, kind: str, source: object) -> StreetMap:
    street_map = StreetMap([], LON_LAT, OPENSTREETMAP)
    file = osmium.io.FileBuffer(data, kind)
    try:
        _count_ways(file, source)
        # Nodes are read second, so that their order does not matter and only those in use are kept.
        ways = _read_ways(file, street_map, source)
        places = _read_places(file, {ref for refs, _ in ways.values() for ref in refs}, source)
    except InputError:
        raise
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise InputError(f"{source}: this OpenStreetMap file cannot be read ({error}).") from None
    for way, (refs, tags) in sorted(ways.items()):
        runs = [list(run) for known, run in groupby(refs, places.__contains__) if known]
        for run in runs:
            if len(run) > 1:
                nodes = dict(enumerate(map(str, run)))
                street_map.lines.append(Line(f"w{way}", [places[n] for n in run], tags, nodes))
        if len(refs) < 2 or sum(map(len, runs)) < len(refs):
            edge = [places[run[-1 if run[0] == refs[0] else 0]] for run in runs[:1]]
            reason = "ways clipped off, in whole or in part (their lost length is unknown)"
            drivable = exclusion(tags, from_osm=True) is None
            street_map.left_out.append(LeftOut(Line(f"w{way}", edge, tags), reason, drivable))
    return street_map


def _objects(file: Any, kinds: Any, *keys: str) -> Iterator[Any]:
    objects: Any = osmium.FileProcessor(file, kinds)
    if keys:
        spellings = (form for key in keys for form in (key, key.upper(), key.title()))
        objects = objects.with_filter(osmium.filter.KeyFilter(*spellings))
    return (each for each in objects if each.visible)


def _count_ways(file: Any, source: object) -> None:
    """A pass of its own, since keeping a way takes many times as long as counting it."""
    points = 0
    for count, way in enumerate(_objects(file, osmium.osm.WAY, "highway"), 1):
        points += len(way.nodes)
        limits.MAP_LINES.enforce(count, source)
        limits.MAP_POINTS.enforce(points, source)


def _read_ways(
    file: Any, street_map: StreetMap, source: object
) -> dict[int, tuple[list[int], Tags]]:
    ways = {}
    for each in _objects(file, osmium.osm.WAY | osmium.osm.RELATION, "highway", "type"):
        tags = tags_of(dict(each.tags))
        if each.is_way() and "highway" in tags:
            ways[each.id] = [ref for ref, _ in groupby(node.ref for node in each.nodes)], tags
        elif each.is_relation() and tags.get("type", "").lower().startswith("restriction"):
            _read_restriction(each, tags, street_map)
    return ways


def _read_places(file: Any, wanted: set[int], source: object) -> Mapping[int, Point]:
    places = {}
    for count, node in enumerate(_objects(file, osmium.osm.NODE), 1):
        limits.OSM_NODES.enforce(count, source)
        if node.id in wanted:
            if not node.location.valid():
                raise InputError(f"{source}: node {node.id} has no position on Earth.")
            places[node.id] = (node.lon, node.lat)
    return places


def _read_restriction(relation: Any, tags: Tags, street_map: StreetMap) -> None:
    rule = next((tags[key].lower() for key in _RESTRICTION_KEYS if key in tags), "")
    members = [(member.role.lower(), member.type, member.ref) for member in relation.members]
    into, via, out, via_ways = (
        [ref for role, kind, ref in members if (role, kind) == wanted]
        for wanted in (("from", "w"), ("via", "n"), ("to", "w"), ("via", "w"))
    )
    exempt = set(re.split(r"\s*;\s*", tags.get("except", "").lower())) & set(VEHICLE_KINDS)
    if exempt or not rule.startswith(("no_", "only_")) or rule.endswith("_on_red"):
        street_map.unusable.append("only at certain times, or for other vehicles")
    elif via_ways:
        street_map.unusable.append("through a way, where a turn is at a node")
    elif not (into and out and len(via) == 1):
        street_map.unusable.append("lacking a member")
    elif rule.startswith("only_") and len(out) > 1:
        street_map.unusable.append("with several ways as the only one")
    else:
        street_map.restrictions += [
            Restriction(f"w{one}", str(via[0]), f"w{other}", rule.startswith("only_"))
            for one, other in product(into, out)
        ]
