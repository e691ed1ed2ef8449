"""Where the JSON of ArcGIS differs from GeoJSON."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta

from pyproj.database import get_codes

from stormroute.errors import InputError
from stormroute.formats.documents import Document
from stormroute.maps.readers.features import LINES, NO_SHAPES, POINTS, POLYGONS, Feature, date_text
from stormroute.maps.readers.json_values import items, point, properties_of, table

_KINDS = {"paths": LINES, "rings": POLYGONS, "curverings": POLYGONS, "x": POINTS, "points": POINTS}
_EPOCH = datetime(1970, 1, 1)


def is_esri(page: Document) -> bool:
    return "features" in page or "attributes" in page


def is_feature(feature: Document) -> bool:
    plain = "type" in feature or "properties" in feature
    return not plain and ("attributes" in feature or "paths" in table(feature.get("geometry")))


def pages(document: Document, source: object) -> list[Document]:
    """The features of a reply, which a service or a web map wraps in a list of layers."""
    layers = document.get("layers")
    if document.keys() & {"features", "type"} or not isinstance(layers, list):
        return [document]
    found = [table(table(layer).get("featureset", layer)) for layer in layers]
    found = [page for page in found if "features" in page]
    lines = [page for page in found if page.get("geometrytype") == "esriGeometryPolyline"]
    if len(lines or found) != 1:
        raise InputError(
            f"{source}: this reply from ArcGIS has {len(lines):,} layers with lines, but needs "
            "one. Download the streets alone, from an address that ends in /query."
        )
    return lines or found


def crs(page: Document, features: Sequence[object]) -> str | None:
    """The coordinate system that the reply names, or else its first feature."""
    if not (features and is_feature(table(features[0]))):
        return None
    first = table(table(features[0]).get("geometry"))
    reference = table(page.get("spatialreference") or first.get("spatialreference"))
    if code := reference.get("latestwkid") or reference.get("wkid"):
        own = str(code) in get_codes("ESRI", "CRS", allow_deprecated=True)
        return f"{'ESRI' if own else 'EPSG'}:{code}"
    return str(reference.get("wkt2") or reference.get("wkt") or "") or None


def date_fields(page: Document) -> set[str]:
    fields = map(table, page["fields"]) if isinstance(page.get("fields"), list) else ()
    return {str(f.get("name")) for f in fields if f.get("type") == "esriFieldTypeDate"}


def feature(value: Document, dates: set[str], where: str) -> Feature:
    properties, geometry = properties_of(value.get("attributes")), table(value.get("geometry"))
    for key in dates & properties.keys():
        with suppress(TypeError, ValueError, OverflowError):
            properties[key] = date_text(
                (_EPOCH + timedelta(milliseconds=properties[key])).isoformat()
            )
    if "curvepaths" in geometry and "paths" not in geometry:
        raise InputError(
            f"{where} has true curves, which are not read from JSON. Download it with "
            "returnTrueCurves=false, or as a file geodatabase."
        )
    paths = items(geometry.get("paths"), where)
    parts = [[point(position, where) for position in items(path, where)] for path in paths]
    kind, spot = next((_KINDS[key] for key in _KINDS if key in geometry), NO_SHAPES), None
    if "x" in geometry:
        with suppress(InputError):
            x, y, *_ = point([geometry["x"], geometry.get("y")], where)
            spot = x, y
    return Feature(properties, parts, kind, spot=spot)
