"""What the Overpass API answers: JSON, XML with its own additions, or a page of errors.

A query may print an element several times, with more or less detail, and in any order.
"""

import html
import io
import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.documents import Document, parse_json
from stormroute.formats.error_text import shown
from stormroute.maps.lines import Point, StreetMap, Tags, tags_of
from stormroute.maps.readers.osm_extract import Extract, Member, Ref, is_restriction, street_map_of

_JSON = re.compile(r'"elements"\s*:\s*\[')
_OTHER_JSON = re.compile(r'"(?:features|coordinates)"\s*:\s*\[')
_XML = re.compile(r"""<(?:remark|center|count)\b|<nd\b[^<>]*\blat=|generator=["']Overpass""")
_ERROR = re.compile(r"Error\s*</strong>\s*:([^<]{1,500})")
_KINDS = ("node", "way", "relation")


def is_json(text: str) -> bool:
    found = _JSON.search(text, 0, 10_000) or ('"osm3s"' in text and _JSON.search(text))
    return bool(found and not _OTHER_JSON.search(text, 0, found.start()))


def is_xml(text: str) -> bool:
    return bool(_XML.search(text))


def refuse_error_page(text: str, source: object) -> None:
    """A server that is busy, or cannot parse the query, answers with HTML."""
    start = text[:10_000]
    if not start.startswith("<") or not re.search(r"<html\b", start, re.IGNORECASE):
        return
    if "OSM3S" in start and (error := _ERROR.search(start)):
        said = " ".join(html.unescape(error[1]).split())
        raise InputError(
            f"{source}: this is Overpass's error page, not a map. It says: {said.rstrip('.')}. "
            "Mend the query or wait, and download it again."
        )


def read_json(text: str, source: object) -> StreetMap:
    document = parse_json(text, source)
    remark = {"type": "remark", "text": document.get("remark", "")}
    elements = document.get("elements")
    if not isinstance(elements, list):
        raise InputError(f'{source}: "elements" is {shown(elements)}, but must be a list.')
    return _read([*elements, remark], source)


def read_xml(text: str, source: object) -> StreetMap:
    try:
        return _read(_xml_elements(text, source), source)
    except (ParseError, DefusedXmlException) as error:
        raise InputError(
            f"{source}: this OpenStreetMap file cannot be read ({error}). "
            "If it is truncated, download it again."
        ) from None


def _xml_elements(text: str, source: object) -> Iterator[Document]:
    """Each element, as the JSON would have it."""
    parents: list[Element] = []
    for event, each in iterparse(io.StringIO(text), ("start", "end")):
        if event == "start":
            parents.append(each)
            limits.NESTING.enforce(len(parents), source)
            continue
        parents.pop()
        if len(parents) == 1:
            parents[0].clear()
            if each.get("visible") != "false":
                yield each.attrib | {
                    "type": each.tag,
                    "text": each.text,
                    "tags": {tag.get("k", ""): tag.get("v") for tag in each.findall("tag")},
                    "nodes": [node.get("ref") for node in each.findall("nd")],
                    "geometry": [node.attrib for node in each.findall("nd")],
                    "members": [member.attrib for member in each.findall("member")],
                }


def _read(elements: Iterable[Any], source: object) -> StreetMap:
    answer = _Answer(source)
    for number, element in enumerate(elements, 1):
        try:
            answer.add(element)
        except InputError:
            raise
        except (AttributeError, KeyError, TypeError, ValueError, OverflowError):
            raise InputError(
                f"{source}: element {number} cannot be read as an OpenStreetMap node, way or "
                "relation. Download the map again."
            ) from None
    street_map = street_map_of(answer.extract(), source)
    if not street_map.lines and (lack := answer.lack()):
        raise InputError(f"{source}: {lack}. End the query with `out geom;` or `(._;>;); out;`.")
    return street_map


class _Answer:
    """All that is said of each element, gathered."""

    def __init__(self, source: object) -> None:
        self._source, self._points, self._counted = source, 0, False
        self._tags: dict[str, dict[int, Tags]] = {kind: {} for kind in _KINDS}
        self._places: dict[int, Point] = {}
        self._refs: dict[int, list[Ref]] = {}
        self._members: dict[int, list[Member]] = {}
        self._remarks: list[str] = []

    def add(self, element: Document) -> None:
        kind = element["type"]
        self._counted |= kind == "count"
        if kind == "remark":
            self._remarks.append(str(element["text"]))
        if kind not in _KINDS:
            return
        number = int(element["id"])
        if tags := element.get("tags"):
            self._tags[kind][number] = tags_of(tags)
        if kind == "node":
            self._ref(number, element)
        elif kind == "way":
            self._add_way(number, element)
        elif members := element.get("members"):
            self._members[number] = [
                Member(str(each.get("role")), each["type"][:1], int(each["ref"]))
                for each in members
            ]
            for each in members:
                if each["type"] == "node":
                    self._ref(each["ref"], each)

    def _add_way(self, number: int, way: Document) -> None:
        pairs = zip_longest(way.get("nodes") or (), way.get("geometry") or ())
        refs = [self._ref(ref, position or {}) for ref, position in pairs]
        earlier = self._refs.get(number)
        if not earlier or (refs and isinstance(refs[0], int)):
            self._refs[number] = refs
        if not earlier and "highway" in self._tags["way"].get(number, ()):
            self._points += len(refs)
            limits.MAP_POINTS.enforce(self._points, self._source)

    def _ref(self, ref: Any, position: Document) -> Ref:
        """How a way refers to a node. Its position is remembered, if it comes with one."""
        node = None if ref is None else int(ref)
        if position.get("lat") is None:
            return node
        # To the same precision as in any other of OpenStreetMap's formats.
        lon, lat = round(float(position["lon"]), 7), round(float(position["lat"]), 7)
        if not (abs(lon) <= 180 and abs(lat) <= 90):
            name = "a node" if node is None else f"node {shown(node)}"
            raise InputError(f"{self._source}: {name} has no position on Earth.")
        if node is None:
            return lon, lat
        self._places[node] = lon, lat
        return node

    def extract(self) -> Extract:
        nodes, ways, relations = self._tags.values()
        extract = Extract(places=self._places, node_tags=nodes, remarks=self._remarks)
        extract.ways = {n: (self._refs[n], tags) for n, tags in ways.items() if "highway" in tags}
        limits.MAP_LINES.enforce(len(extract.ways), self._source)
        extract.restrictions = [
            (self._members.get(number, []), tags)
            for number, tags in relations.items()
            if is_restriction(tags)
        ]
        return extract

    def lack(self) -> str | None:
        """What the query left out, that an answer with no streets needed."""
        if self._refs and not self._tags["way"]:
            return "its ways have no tags, as after Overpass's `out ids` or `out skel`"
        if self._refs and not any(self._refs.values()):
            return "its ways have no geometry, as after Overpass's `out center` or `out tags`"
        if self._counted and not self._refs:
            return "it has only a count and no geometry, as after Overpass's `out count`"
        return None
