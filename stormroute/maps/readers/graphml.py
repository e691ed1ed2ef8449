"""GraphML, as OSMnx saves it."""

import ast
import io
import re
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
from stormroute.maps.readers.old_crs import modern_crs

_NUMPY = re.compile(r"np\.\w{1,9}\(([^()]*)\)")  # As NumPy 2 shows a value: np.int64(7)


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
    crs = modern_crs(graph.tags.get("crs", LON_LAT))
    places = {node.attributes.get("id", ""): _place(node, source) for node in items["node"]}
    default = str(graph.attributes.get("edgedefault", "").lower() != "undirected")
    street_map = StreetMap([], crs, edge_list=True)
    street_map.node_tags = {
        node.attributes.get("id", ""): {k: v for k, v in node.tags.items() if v != "nan"}
        for node in items["node"]
        if node.tags.get("barrier", "nan") != "nan"
    }
    directed = []
    for number, edge in enumerate(items["edge"], 1):
        street_map.lines.append(_line(f"e{number}", edge, places, f"{source}: edge {number}"))
        if edge.attributes.get("directed", default).lower() in ("true", "1"):
            directed.append(street_map.lines[-1])
    _pair(directed, street_map)
    street_map.credit = OPENSTREETMAP if any("osmid" in x.tags for x in street_map.lines) else None
    return street_map


def _pair(directed: list[Line], street_map: StreetMap) -> None:
    """A two-way street is saved as two edges. Any other edge runs the way that it points."""
    from_osmnx = any(line.tags.keys() & {"oneway", "osmid"} for line in directed)
    unpaired: dict[tuple[object, ...], list[Line]] = defaultdict(list)
    repeats = set()
    for line in directed:
        words = map(word_for, line.tags.get("oneway", "").split(";"))
        if {Direction.ALONG, Direction.AGAINST}.intersection(words):
            line.tags["oneway"] = "yes"
        elif twins := unpaired[line.target, line.origin, *line.points[::-1]]:
            twins.pop().tags["oneway"] = "no"
            repeats.add(line)
        else:
            unpaired[line.origin, line.target, *line.points].append(line)
    street_map.lines = [line for line in street_map.lines if line not in repeats]
    single = [line for lines in unpaired.values() for line in lines]
    # With OSMnx's all_oneway setting each street is one edge, and only its tags tell.
    if from_osmnx and len(single) > 10 * len(repeats):
        street_map.assumed.append("each street is one edge, and two-way unless its tags say not")
    else:
        for line in single:
            line.tags["oneway"] = "yes"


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
    if text.startswith("[") and len(text) < 20_000:
        plain = re.sub(r"(?<=[\[ ])nan(?=[,\]])", "None", _NUMPY.sub(r"\1", text))
        with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            values = ast.literal_eval(plain)
            return [each for each in values if each is not None]
    return text


def _place(node: _Item, source: object) -> Point:
    tags = node.tags
    x = tags.get("x") or tags.get("lon") or tags.get("longitude")
    y = tags.get("y") or tags.get("lat") or tags.get("latitude")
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
