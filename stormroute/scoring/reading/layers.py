"""Lines and polygons with their properties, from GeoJSON or a GIS file."""

import warnings
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import shapely
from shapely.geometry import shape

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.maps.lines import tags_of
from stormroute.maps.readers import geojson
from stormroute.maps.readers.gis.files import Files
from stormroute.maps.readers.gis.offers import gis_layers
from stormroute.maps.readers.json_values import properties_of, table
from stormroute.maps.readers.layers import listed, named
from stormroute.scoring.choices import Choices
from stormroute.scoring.reading.rows import Row, Rows

_BAD_SHAPE = (shapely.errors.ShapelyError, ValueError, TypeError, LookupError, AttributeError)


def from_geojson(text: str, source: Path, choices: Choices) -> Rows:
    pages, features = geojson.records(text, source), list[tuple[dict[str, Any], Any]]()
    for page in pages:
        held = page.get("features", [page])
        if "type" not in page or not isinstance(held, list):
            raise InputError(
                f'{source}: this JSON is not GeoJSON, which has "type" and "features".'
            )
        for feature in map(table, held):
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


def from_gis(files: Files, source: Path, choices: Choices) -> Rows:
    with TemporaryDirectory(prefix="stormroute-", ignore_cleanup_errors=True) as folder:
        offers = dict(gis_layers(files, Path(folder), source))
        if not offers:
            raise InputError(
                f"{source}: this is a workbook, or has no GIS layer. Save the sheet as CSV, or "
                "unpack the archive."
            )
        every = list(offers)
        among = every if choices.layer is None else named(every, choices.layer)
        if len(among) != 1:
            raise InputError(f"{source}: name one of the layers {listed(every)} with --layer.")
        features, crs = offers[among[0]]()
    pairs = ((each.properties, shapely.force_2d(each.shape)) for each in features)
    return _rows(pairs, source, choices, crs)


def _rows(
    features: Iterable[tuple[dict[str, Any], Any]], source: Path, choices: Choices, crs: str | None
) -> Rows:
    rows = [Row(f"feature {n}", tags_of(own), drawn) for n, (own, drawn) in enumerate(features, 1)]
    limits.MAP_LINES.enforce(len(rows), source)
    found = Rows(source, rows, choices, crs=crs)
    if rows and found.lists_streets and "street" not in found.roles:
        raise InputError(f"{source}: it has no shapes. Name its streets with --street-column.")
    return found
