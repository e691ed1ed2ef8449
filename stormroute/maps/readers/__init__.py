"""A reader for each map format. `read_map` picks one by content: add a new one there."""

import re
from pathlib import Path

from stormroute.errors import InputError
from stormroute.formats.documents import is_json
from stormroute.maps.choices import Choices
from stormroute.maps.lines import StreetMap
from stormroute.maps.readers import edge_list, geojson, graphml, osm, pbf
from stormroute.maps.readers.unpacking import text_of, unpacked

_ROOT = re.compile(r"<(?:\w+:)?(osm|graphml)\b")


def read_map(path: Path, choices: Choices) -> StreetMap:
    data = unpacked(path)
    if b"OSMHeader" in data[:32]:
        pbf.enforce_limits(data, path)
        street_map = osm.read(data, "pbf", path)
    elif is_json(text := text_of(data, path)):
        street_map = geojson.read(text, path)
    elif not text.startswith("<"):
        return edge_list.read(text, path, choices)
    elif not (root := _ROOT.search(text)):
        raise InputError(f"{path}: this XML is neither OpenStreetMap nor GraphML.")
    else:
        street_map = osm.read_xml(text, path) if root[1] == "osm" else graphml.read(text, path)
    if choices.nodes or choices.length_unit:
        raise InputError(f"{path}: --nodes and --length-unit are only for a CSV edge list.")
    street_map.crs = choices.crs or street_map.crs
    return street_map
