"""A map in any format. `_read_file` picks its reader by content: add a new one there."""

import re
from pathlib import Path, PurePosixPath

from stormroute.formats.documents import is_json
from stormroute.formats.error_text import shown, warn
from stormroute.maps.choices import Choices
from stormroute.maps.lines import StreetMap
from stormroute.maps.readers import (
    downloads,
    edge_list,
    geojson,
    graphml,
    kml,
    osm,
    overpass,
    packed_tags,
    pbf,
    unread,
)
from stormroute.maps.readers.gis import bundle, files
from stormroute.maps.readers.unpacking import decompressed, text_of, unpacked

_ROOT = re.compile(r"<(?:\w+:)?(osm|graphml|kml)\b")
_FIRST_ELEMENT = re.compile(r"<(?:[\w.-]++:)?([A-Za-z][\w.-]*+)")


def read_map(path: Path, choices: Choices) -> StreetMap:
    found = files.around(path)
    data = b"" if found else unpacked(path)
    if found := found or files.within(data, PurePosixPath(path.name), path):
        street_map = bundle.read(found, path, choices, _read_file)
    else:
        street_map = _read_file(data, path, choices)
    packed_tags.unpack(street_map, path)
    if choices.crs:
        street_map.crs = choices.crs
    elif street_map.crs_guessed:
        street_map.assumed.append("positions: longitude and latitude, as it names no CRS (--crs)")
    return street_map


def _read_file(data: bytes, source: object, choices: Choices) -> StreetMap:
    data = decompressed(data, source)
    unread.refuse_binary(data, source)
    text = "" if b"OSMHeader" in data[:32] else text_of(data, source)
    root = _root(text, source) if text.startswith("<") else None
    if root == "kml":
        street_map = kml.read(text, source, choices.layer)
    elif choices.layer is not None:
        warn(source, f"this format has no layers, so --layer {shown(choices.layer)} did nothing.")
    if not text:
        pbf.enforce_limits(data, source)
        street_map = osm.read(data, "pbf", source)
    elif is_json(text) and overpass.is_json(text):
        street_map, root = overpass.read_json(text, source), "osm"
    elif is_json(text):
        street_map = geojson.read(text, source)
    elif root is None:
        return edge_list.read(text, source, choices)
    elif root == "osm":
        street_map = osm.read_xml(text, source)
    elif root == "graphml":
        street_map = graphml.read(text, source)
    if not text or root == "osm":
        street_map.axes_settled = not choices.swap_axes
    unread.refuse_table_flags(choices, source)
    return street_map


def _root(text: str, source: object) -> str:
    """Which of the XML formats this is."""
    if known := _ROOT.search(text):
        return known[1]
    first = _FIRST_ELEMENT.search(text)
    if first and first[1] in ("Document", "Folder") and "<Placemark" in text:
        return "kml"
    overpass.refuse_error_page(text, source)
    downloads.refuse_error_page(first[1] if first else "", text, source)
    raise unread.other_xml(text, source)
