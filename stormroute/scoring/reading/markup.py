"""The tracks and routes of GPX, and the lines and polygons of KML."""

import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from xml.etree.ElementTree import Element

import shapely
from defusedxml import DefusedXmlException, ElementTree

from stormroute.errors import InputError
from stormroute.formats.error_text import encodable, shown, warn
from stormroute.geometry import Point
from stormroute.maps.lines import LON_LAT, tags_of
from stormroute.scoring.choices import Choices
from stormroute.scoring.reading.rows import Row, Rows

_ACTIONS = ("grit", "drive")  # What `export` gives as the type of each street's first point.
_PART = re.compile(r" part \d+ of \d+$")  # How it names the pieces of a long route.


def read(text: str, source: Path, choices: Choices) -> Rows:
    try:
        root = ElementTree.fromstring(text)
    except (ElementTree.ParseError, DefusedXmlException) as error:
        raise InputError(f"{source}: the XML is truncated or damaged ({error}).") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag not in ("gpx", "kml"):
        raise InputError(f"{source}: this XML is {shown(root.tag)}, but must be GPX or KML.")
    rows = list((_gpx if root.tag == "gpx" else _kml)(root, source))
    if not rows:
        raise InputError(f"{source}: it has no track, route or shape with two points or more.")
    return Rows(source, rows, choices, crs=LON_LAT)


def _gpx(root: Element, source: Path) -> Iterator[Row]:
    tracks = [track for track in root.iter("trk") if track.find(".//trkpt") is not None]
    routes, taken = _further_routes(root, tracks, source), set()
    for number, line in enumerate([*tracks, *routes], 1):
        where, name = f"track {number}", (line.findtext("name") or "").strip()
        if name in taken or (not name and len(tracks) + len(routes) > 1):
            name = f"{name or encodable(source.stem)} {number}"
        taken.add(name)
        action, points = None, []
        for point in line.iterfind(".//trkpt" if line.tag == "trk" else "rtept"):
            if line.tag == "trk" and (kind := point.findtext("type")) in _ACTIONS:
                action = kind
            points.append((action, _position(point.get("lon"), point.get("lat"), source, where)))
        stretches = [(key, [p for _, p in own]) for key, own in groupby(points, lambda p: p[0])]
        for index, (action, own) in enumerate(stretches):
            last = stretches[index + 1][1][:1] if stretches[index + 1 :] else []
            if len(own + last) > 1:
                cells = tags_of({"route": name, "action": action})
                yield Row(where, cells, shapely.LineString(own + last))


def _further_routes(root: Element, tracks: list[Element], source: Path) -> list[Element]:
    """A route with a track's name only repeats it, as do as many routes as there are tracks."""
    names = {(track.findtext("name") or "").strip() for track in tracks} - {""}
    every = root.findall("rte")
    routes = [r for r in every if _PART.sub("", r.findtext("name") or "").strip() not in names]
    if routes and len(routes) == len(every) == len(tracks):
        warn(source, "it has as many routes as tracks, so the routes are taken to repeat them.")
        return []
    return routes


def _kml(root: Element, source: Path) -> Iterator[Row]:
    for number, mark in enumerate(root.iter("Placemark"), 1):
        where = f"placemark {number}"
        cells: dict[str, object] = {"name": mark.findtext("name")}
        cells |= {each.get("name", ""): each.findtext("value") for each in mark.iter("Data")}
        cells |= {each.get("name", ""): each.text for each in mark.iter("SimpleData")}
        parts = []
        for part in mark.iter():
            if part.tag in ("LineString", "Polygon"):
                rings = [_ring(each.text or "", source, where) for each in part.iter("coordinates")]
                if part.tag == "Polygon" and rings and all(len(ring) > 3 for ring in rings):
                    parts.append(shapely.Polygon(rings[0], rings[1:]))
                elif rings and len(rings[0]) > 1:
                    parts.append(shapely.LineString(rings[0]))
        if parts:
            yield Row(where, tags_of(cells), shapely.GeometryCollection(parts))


def _ring(text: str, source: Path, where: str) -> list[Point]:
    triples = (f"{triple},".split(",") for triple in text.replace(", ", ",").split())
    return [_position(lon, lat, source, where) for lon, lat, *_ in triples]


def _position(lon: str | None, lat: str | None, source: Path, where: str) -> Point:
    try:
        east, north = (float((each or "").replace(",", ".")) for each in (lon, lat))
        if abs(east) <= 180 and abs(north) <= 90:
            return east, north
    except ValueError:
        pass
    raise InputError(
        f"{source}: {where} has a point at lon {shown(lon)} and lat {shown(lat)}, which is not on "
        "Earth. Mend it or remove it."
    )
