"""GraphML, as OSMnx saves it."""

import ast
import io
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from defusedxml import DefusedXmlException, ElementTree

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown
from stormroute.maps.directions import Direction, word_for
from stormroute.maps.lines import LON_LAT, OPENSTREETMAP, Line, Point, StreetMap, Tags, tags_of
from stormroute.maps.readers import wkt


class _Item(NamedTuple):
    attributes: dict[str, str]
    tags: Tags


def read(text: str, source: object) -> StreetMap:
    for tag in ("<node ", "<edge "):
        limits.MAP_LINES.enforce(text.count(tag), source)
    items = defaultdict(list)
    try:
        for kind, item in _items(text, source):
            items[kind].append(item)
            limits.MAP_LINES.enforce(len(items[kind]), source)
    except ElementTree.ParseError as error:
        raise InputError(f"{source}: this is not valid XML ({error}).") from None
    except DefusedXmlException:
        raise InputError(f"{source}: the XML declares entities, which no map needs.") from None
    graph = items["graph"][-1] if items["graph"] else _Item({}, {})
    places = {node.attributes.get("id", ""): _place(node, source) for node in items["node"]}
    directed = str(graph.attributes.get("edgedefault", "").lower() != "undirected")
    lines = []
    unpaired: dict[tuple[object, ...], list[Line]] = defaultdict(list)
    for number, edge in enumerate(items["edge"], 1):
        line = _line(f"e{number}", edge, places, f"{source}: edge {number}")
        one_way = word_for(line.tags.get("oneway", "")) in (Direction.ALONG, Direction.AGAINST)
        if edge.attributes.get("directed", directed).lower() == "true":
            # A two-way street is saved as two edges. Any other edge runs the way that it points.
            twins = unpaired[line.target, line.origin, *line.points[::-1]]
            if twins and not one_way:
                twins.pop().tags["oneway"] = "no"
                continue
            line.tags["oneway"] = "yes"
            if not one_way:
                unpaired[line.origin, line.target, *line.points].append(line)
        lines.append(line)
    credit = OPENSTREETMAP if any("osmid" in line.tags for line in lines) else None
    return StreetMap(lines, graph.tags.get("crs", LON_LAT), credit)


def _items(text: str, source: object) -> Iterator[tuple[str, _Item]]:
    limits.VALUES.enforce(text.count("<") / 2, source)
    names: dict[str, str] = {}
    defaults: dict[str, dict[str, object]] = defaultdict(dict)
    depth = 0
    for event, element in ElementTree.iterparse(io.StringIO(text), ("start", "end")):
        depth += 1 if event == "start" else -1
        limits.NESTING.enforce(depth, source)
        kind = element.tag.rpartition("}")[2]
        if event == "end" and kind == "key":
            name = names[element.get("id")] = element.get("attr.name", "")
            defaults[element.get("for")][name] = element.findtext("{*}default")
        elif event == "end" and kind in ("node", "edge", "graph"):
            values = {
                names.get(data.get("key"), data.get("key", "")): _value(data.text or "")
                for data in element.iterfind("{*}data")
            }
            yield kind, _Item(dict(element.attrib), tags_of(defaults[kind] | values))
            element.clear()


def _value(text: str) -> object:
    """OSMnx writes the differing values of merged ways as a Python list."""
    if text.startswith("[") and len(text) < 2000:
        with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            return ast.literal_eval(text)
    return text


def _place(node: _Item, source: object) -> Point:
    x, y = node.tags.get("x", node.tags.get("lon")), node.tags.get("y", node.tags.get("lat"))
    with suppress(ValueError):
        place = float(x or ""), float(y or "")
        if all(abs(value) <= limits.LARGEST_NUMBER for value in place):
            return place
    raise InputError(
        f"{source}: node {shown(node.attributes.get('id'))} has x {shown(x)} and y {shown(y)}, "
        "but needs a number for each."
    )


def _line(name: str, edge: _Item, places: dict[str, Point], where: str) -> Line:
    ends = [edge.attributes.get(end, "") for end in ("source", "target")]
    # An undirected graph keeps each street's own direction in these.
    if [edge.tags.get("to"), edge.tags.get("from")] == ends:
        ends.reverse()
    for end in ends:
        if end not in places:
            raise InputError(f"{where} names the unknown node {shown(end)}.")
    bends = wkt.points_of(edge.tags.pop("geometry"), where) if "geometry" in edge.tags else []
    points = wkt.joining(places[ends[0]], places[ends[1]], bends)
    return Line(name, points, edge.tags, {0: ends[0], len(points) - 1: ends[1]})
