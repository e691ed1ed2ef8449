"""OpenStreetMap, as XML or PBF."""

import re
from collections.abc import Iterator
from typing import Any

import osmium

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.maps.lines import StreetMap, tags_of
from stormroute.maps.readers import overpass
from stormroute.maps.readers.osm_extract import Extract, Member, is_restriction, street_map_of

_DELETED = re.compile(r"""<(node|way|relation)\b[^<>]*\baction=["']delete["'][^<>]*?(/?)>""")


def read_xml(text: str, source: object) -> StreetMap:
    limits.OSM_NODES.enforce(text.count("<node"), source)
    # JOSM saves what was deleted, with a mark that osmium does not know.
    if "action=" in text:
        text = _DELETED.sub(r'<\1 id="0" visible="false"\2>', text)
    if overpass.is_xml(text):
        return overpass.read_xml(text, source)
    return read(text.encode(), "osm", source)


def read(data: bytes, kind: str, source: object) -> StreetMap:
    extract = Extract()
    file = osmium.io.FileBuffer(data, kind)
    try:
        _count_ways(file, source)
        # Nodes are read second, so that their order does not matter and only those in use are kept.
        _read_ways(file, extract)
        _read_nodes(file, extract, source)
    except InputError:
        raise
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise InputError(f"{source}: this OpenStreetMap file cannot be read ({error}).") from None
    return street_map_of(extract, source)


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


def _read_ways(file: Any, extract: Extract) -> None:
    for each in _objects(file, osmium.osm.WAY | osmium.osm.RELATION, "highway", "type"):
        tags = tags_of(dict(each.tags))
        if each.is_way() and "highway" in tags:
            nodes = list(each.nodes)
            extract.ways[each.id] = [node.ref for node in nodes], tags
            # As after `osmium add-locations-to-ways`, which drops the nodes that have no tags.
            extract.places.update((n.ref, (n.lon, n.lat)) for n in nodes if n.location.valid())
        elif each.is_relation() and is_restriction(tags):
            members = [Member(member.role, member.type, member.ref) for member in each.members]
            extract.restrictions.append((members, tags))


def _read_nodes(file: Any, extract: Extract, source: object) -> None:
    wanted = {ref for refs, _ in extract.ways.values() for ref in refs}
    for count, node in enumerate(_objects(file, osmium.osm.NODE), 1):
        limits.OSM_NODES.enforce(count, source)
        if (ref := node.id) in wanted:
            if not (location := node.location).valid():
                raise InputError(f"{source}: node {ref} has no position on Earth.")
            extract.places[ref] = (location.lon, location.lat)
            if len(node.tags):
                extract.node_tags[ref] = tags_of(dict(node.tags))
