"""KML, whose folders are its layers. Links to other files are never followed."""

import html
import io
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException, ElementTree

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown, warn
from stormroute.maps.lines import LON_LAT, Point, Position, StreetMap
from stormroute.maps.readers import layers
from stormroute.maps.readers.features import (
    LINES,
    NO_SHAPES,
    POINTS,
    POLYGONS,
    Feature,
    street_map_of,
)
from stormroute.maps.readers.layers import Layer

_ROW = re.compile(r"<tr\b[^<>]*+>", re.IGNORECASE)
_CELL = re.compile(r"<t[dh]\b[^<>]*+>", re.IGNORECASE)
_MARKUP = re.compile(r"<[^<>]*+>")
_SEVERAL = " Several folders may be named, as in --layer A,B, or --layer all."


def read(text: str, source: object, wanted: str | None) -> StreetMap:
    root = _parsed(text, source)
    placed = list(_placemarks(root, (), source))
    if root.find(".//NetworkLink") is not None:
        sentence = "it links to other files (NetworkLink), which are not fetched"
        if not any(feature.parts for _, feature in placed):
            raise InputError(f"{source}: {sentence}. Save the map with its data in it.")
        warn(source, f"{sentence}, so the map may be incomplete.")
    if not placed:
        return StreetMap([], LON_LAT)
    kinds = defaultdict(set)
    for folders, feature in placed:
        kinds[folders].add(feature.kind)
    found = {
        folders: Layer(folders[-1], LINES if LINES in held else min(held), "/".join(folders[:-1]))
        for folders, held in kinds.items()
    }
    every = list(found.values())
    taken = _taken(every, wanted, source)
    kept = set(taken)
    street_map = street_map_of((f for at, f in placed if found[at] in kept), LON_LAT, source)
    street_map.assumed += layers.note(taken, every)
    return street_map


def placemarks(text: str, source: object) -> Iterator[tuple[tuple[str, ...], Feature]]:
    """Each with the folders that it is in."""
    return _placemarks(_parsed(text, source), (), source)


def _taken(every: list[Layer], wanted: str | None, source: object) -> list[Layer]:
    names = [wanted]
    if wanted is not None and not layers.named(every, wanted):
        key = wanted.strip().casefold()
        if within := [each for each in every if key in ("all", *each.place.casefold().split("/"))]:
            return within
        names = list(dict.fromkeys(wanted.split(",")))
    return [layers.chosen(every, name, source, _SEVERAL) for name in names]


def _parsed(text: str, source: object) -> Element:
    """The tree, with no namespaces, since each version of KML has its own."""
    limits.MAP_LINES.enforce(text.count("<Placemark"), source)
    depth = count = 0
    try:
        for event, element in ElementTree.iterparse(io.StringIO(text), ("start", "end")):
            depth += 1 if event == "start" else -1
            if event == "start":
                count += 1
                limits.NESTING.enforce(depth, source)
                limits.VALUES.enforce(count, source)
                element.tag = element.tag.rpartition("}")[2]
    except ElementTree.ParseError as error:
        raise InputError(f"{source}: this KML is truncated, or not valid XML ({error}).") from None
    except DefusedXmlException:
        raise InputError(f"{source}: the XML declares entities, which no map needs.") from None
    root: Element = element
    return root


def _placemarks(
    parent: Element, folders: tuple[str, ...], source: object
) -> Iterator[tuple[tuple[str, ...], Feature]]:
    for child in parent:
        if child.tag in ("Document", "Folder"):
            name = (child.findtext("name") or "").strip() or child.tag
            yield from _placemarks(child, (*folders, name), source)
        elif child.tag == "Placemark":
            yield folders or ("Document",), _feature(child, source)


def _feature(placemark: Element, source: object) -> Feature:
    description = placemark.findtext("description") or ""
    properties: dict[str, object] = dict(_table_rows(description)) or {"description": description}
    for data in placemark.iterfind("ExtendedData//*[@name]"):
        value = data.findtext("value") if data.tag == "Data" else data.text
        properties[data.attrib["name"]] = value
    label = placemark.findtext("name")
    if not any(key.lower() == "name" and value for key, value in properties.items()):
        properties["name"] = label
    where = f"{source}: the placemark {shown(label or '')}"
    parts = [
        [_point(position, where) for position in _positions(line.findtext("coordinates") or "")]
        for line in placemark.iter("LineString")
    ]
    parts += [
        [_point(",".join((each.text or "").split()), where) for each in track.iter("coord")]
        for track in placemark.iter("Track")
    ]
    shapes = {"Polygon": POLYGONS, "LinearRing": POLYGONS, "Point": POINTS}
    others = (shapes[each.tag] for each in placemark.iter() if each.tag in shapes)
    kind = LINES if parts else next(others, NO_SHAPES)
    return Feature(properties, parts, kind, spot=_spot(placemark))


def _spot(placemark: Element) -> Point | None:
    with suppress(InputError):
        x, y, *_ = _point("".join(placemark.findtext("Point/coordinates", "").split()), "")
        return x, y
    return None


def _table_rows(description: str) -> Iterator[tuple[str, object]]:
    """ArcGIS writes a feature's attributes as an HTML table, with a name and a value to a row."""
    for row in _ROW.split(description)[1:]:
        cells = _CELL.split(re.split("</tr", row, maxsplit=1, flags=re.IGNORECASE)[0])[1:]
        if len(cells) == 2:
            key, value = (html.unescape(_MARKUP.sub("", c.replace("<Null>", ""))) for c in cells)
            yield key.strip().rstrip(":"), None if value.strip() == "<Null>" else value


def _positions(coordinates: str) -> list[str]:
    """Spaces part the positions, though some programs also put them beside the commas."""
    return " ".join(coordinates.split()).replace(", ", ",").replace(" ,", ",").split()


def _point(position: str, where: str) -> Position:
    with suppress(ValueError):
        x, y, *height = map(float, position.rstrip(",").split(","))
        if abs(x) <= limits.LARGEST_NUMBER >= abs(y) and len(height) < 2:
            return x, y, *height
    raise InputError(f"{where} has the position {shown(position)}, but needs longitude,latitude.")
