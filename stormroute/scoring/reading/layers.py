"""Lines and polygons with their properties, from GeoJSON or a GIS file."""

import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import shapely
from shapely.geometry import shape

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown
from stormroute.maps.lines import tags_of
from stormroute.maps.readers import geojson
from stormroute.maps.readers.json_values import properties_of, table
from stormroute.scoring.choices import Choices
from stormroute.scoring.reading.rows import Row, Rows

GIS_MARKS = (b"\x00\x00\x27\x0a", b"SQLite format 3\x00", b"fgb\x03")
"""How a Shapefile, a GeoPackage and FlatGeobuf begin. GDAL is given nothing else."""
_BAD_SHAPE = (shapely.errors.ShapelyError, ValueError, TypeError, LookupError, AttributeError)


def from_geojson(text: str, source: Path, choices: Choices) -> Rows:
    pages, features = geojson.records(text, source), list[tuple[dict[str, Any], Any]]()
    for page in pages:
        listed = page.get("features", [page])
        if "type" not in page or not isinstance(listed, list):
            raise InputError(
                f'{source}: this JSON is not GeoJSON, which has "type" and "features".'
            )
        for feature in map(table, listed):
            geometry = feature.get("geometry", feature)
            try:
                with warnings.catch_warnings(action="ignore"):
                    drawn = None if geometry is None else shapely.force_2d(shape(geometry))
            except (*_BAD_SHAPE, OverflowError):
                raise InputError(
                    f"{source}: feature {len(features) + 1} has no valid geometry. Mend it."
                ) from None
            features.append((properties_of(feature.get("properties")), drawn))
    declared = pages[0].get("crs") if pages else None
    return _rows(features, source, choices, declared and geojson.crs_named(declared, source))


def from_gis(source: Path, choices: Choices) -> Rows:
    import pyogrio.raw

    try:
        with warnings.catch_warnings(action="ignore"):
            names = [name for name, _ in pyogrio.list_layers(source.absolute()).tolist()]
            if choices.layer not in names and (choices.layer or len(names) != 1):
                raise InputError(f"{source}: name one of the layers {shown(names)} with --layer.")
            meta, _, packed, cells = pyogrio.raw.read(
                source.absolute(), layer=choices.layer, force_2d=True, datetime_as_string=True
            )
    except InputError:
        raise
    except (RuntimeError, *_BAD_SHAPE) as error:
        raise InputError(f"{source}: the file is incomplete or damaged ({error}).") from None
    values = [column.tolist() for column in cells]
    count = len(values[0]) if values else 0
    shapes = [None] * count if packed is None else shapely.from_wkb(packed, on_invalid="ignore")
    features = (
        (dict(zip(meta["fields"], own, strict=True)), drawn)
        for drawn, *own in zip(shapes, *values, strict=True)
    )
    return _rows(features, source, choices, meta["crs"])


def _rows(
    features: Iterable[tuple[dict[str, Any], Any]], source: Path, choices: Choices, crs: str | None
) -> Rows:
    rows = [Row(f"feature {n}", tags_of(own), drawn) for n, (own, drawn) in enumerate(features, 1)]
    limits.MAP_LINES.enforce(len(rows), source)
    found = Rows(source, rows, choices, crs=crs)
    if rows and found.lists_streets and "street" not in found.roles:
        raise InputError(f"{source}: it has no shapes. Name its streets with --street-column.")
    return found
