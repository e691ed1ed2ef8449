"""A street map or a service file that was given where a scenario is expected."""

import re
from contextlib import suppress
from pathlib import Path

from stormroute.errors import InputError
from stormroute.formats.documents import Document

IMPORT = "A street map must first go through `stormroute import`."

_MAPS = {
    "part of a Shapefile": rb"\0\0\x27\x0a",
    "a GeoPackage or another SQLite database": rb"SQLite format 3\0",
    "an OpenStreetMap PBF file": rb"(?s:.{,24})OSMHeader",
    "a FlatGeobuf file": rb"fgb.fgb",
    "OpenStreetMap XML": rb"\W*<(?s:.*?)(?<=<)osm\b",
    "GraphML": rb"\W*<(?s:.*?)(?<=<)graphml\b",
    "KML": rb"\W*<(?s:.*?)(?<=<)kml\b",
}
_PACKED = re.compile(rb"PK\x03\x04|\x1f\x8b|BZh\d1AY|\xfd7zXZ")
_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj")
_IN_A_FOLDER = ("*.shp", "*.gdb", "*.gpkg", "*.geojson*", "link.csv")
_SERVICE_KEYS = {"call_out", "depots", "trucks", "spreading"}
_HEADER_ROOM = 2**10  # Bytes that are searched to recognise a format.


def refuse_map_path(path: Path) -> None:
    """For the maps that only their names give away."""
    suffix = path.suffix.lower()
    # A path that cannot be looked at is explained when it is read.
    with suppress(OSError):
        if suffix == ".gdb" and path.is_dir():
            raise _refusal(path, "a file geodatabase")
        if path.is_dir() and any(any(path.glob(pattern)) for pattern in _IN_A_FOLDER):
            raise _refusal(path, "a folder of map files")
        if suffix in _SHAPEFILE_PARTS and path.is_file() and path.with_suffix(".shp").is_file():
            raise _refusal(path, "part of a Shapefile")


def refuse_map_bytes(data: bytes, source: Path) -> None:
    if _PACKED.match(data):
        raise InputError(
            f"{source}: this is a compressed file. If it holds a scenario, unpack it first. "
            + IMPORT
        )
    for name, mark in _MAPS.items():
        if re.match(mark, data[:_HEADER_ROOM]):
            raise _refusal(source, name)


def refuse_map_json(document: Document, source: Path) -> None:
    """For a document whose keys are in lower case."""
    if document.get("type") in ("FeatureCollection", "Feature"):
        raise _refusal(source, "GeoJSON")
    for key, name in (("features", "Esri JSON"), ("elements", "Overpass JSON")):
        if key in document and "streets" not in document and "base" not in document:
            raise _refusal(source, name)
    if document.keys() & _SERVICE_KEYS and not document.keys() & {"streets", "base", "fleet"}:
        raise InputError(
            f"{source}: this is a service file, not a scenario. Join it to a map first, with "
            f"`stormroute import MAP --service {source}`."
        )


def _refusal(source: Path, name: str) -> InputError:
    return InputError(f"{source}: this is {name}, not a scenario. {IMPORT}")
