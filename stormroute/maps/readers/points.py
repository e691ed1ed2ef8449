"""The named points of a layer, such as a service's depots, in any format that has features."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.documents import is_json
from stormroute.formats.error_text import shown, suggestion, warn
from stormroute.maps.columns.headers import squashed
from stormroute.maps.lines import LON_LAT, Point, Tags, spelling, tags_of
from stormroute.maps.plane import to_degrees
from stormroute.maps.readers import geojson, kml, layers, unread
from stormroute.maps.readers.features import POINTS, Feature, Features
from stormroute.maps.readers.gis import files
from stormroute.maps.readers.gis.offers import Offer, gis_layers
from stormroute.maps.readers.layers import Layer
from stormroute.maps.readers.tables import point_list
from stormroute.maps.readers.unpacking import text_of, unpacked

_MOST = limits.Limit(1_000, "points in a layer of depots or stores")
_NAMES = ("name", "depot", "yard", "store", "site", "facility", "label", "title", "nom", "naam")
_TEXTS = (".geojson", ".json", ".kml", ".csv", ".tsv")


class PointFile(NamedTuple):
    """A file of points. `layer` picks one in a file that has several, and `crs` beats its own."""

    path: Path
    layer: str | None = None
    name_column: str | None = None
    crs: str | None = None


def read_points(file: PointFile) -> list[tuple[str | None, Point]]:
    """The name of each, and its longitude and latitude."""
    with TemporaryDirectory(prefix="stormroute-", ignore_cleanup_errors=True) as folder:
        offers = dict(_offers(file.path, Path(folder)))
        features, crs = offers[_chosen(list(offers), file)]()
        every = list(features)
    points = [feature for feature in every if feature.spot]
    if not points:
        raise InputError(f"{file.path}: it has no points. Save each place as a point.")
    if others := len(every) - len(points):
        warn(file.path, f"features that are not points were passed over: {others:,}.")
    _MOST.enforce(len(points), file.path)
    rows = [tags_of(feature.properties) for feature in points]
    column = _name_column(rows, file)
    spots = _degrees(np.array([feature.spot for feature in points]), file.crs or crs, file.path)
    return [(row.get(column), spot) for row, spot in zip(rows, spots, strict=True)]


def _offers(path: Path, folder: Path) -> Iterator[Offer]:
    found = files.around(path)
    data = b"" if found else unpacked(path)
    if not (found := found or files.within(data, PurePosixPath(path.name), path)):
        yield from _text_offers(data, path.name, path)
    yield from gis_layers(found, folder, path)
    for name, file in found.items():
        if name.suffix.lower() in _TEXTS:
            yield from _text_offers(file.read(), name.name, path)


def _text_offers(data: bytes, name: str, source: object) -> Iterator[Offer]:
    unread.refuse_binary(data, source)
    text = text_of(data, source)
    if not text.startswith("<"):
        read = geojson.features if is_json(text) else point_list.features
        yield Layer(name, POINTS), partial(read, text, source)
        return
    folders: dict[Layer, list[Feature]] = {}
    for path, feature in kml.placemarks(text, source):
        if feature.spot:
            folders.setdefault(Layer(path[-1], POINTS, "/".join(path[:-1])), []).append(feature)
    for layer, features in folders.items():
        yield layer, partial(Features, features, LON_LAT)


def _chosen(every: list[Layer], file: PointFile) -> Layer:
    among = every if file.layer is None else layers.named(every, file.layer)
    if len(among) > 1:
        among = [layer for layer in among if layer.kind == POINTS]
    if len(among) == 1:
        return among[0]
    if not every:
        raise InputError(f"{file.path}: it has no points. Save each place as a point.")
    fault = "several layers have points" if among else "no layer has points"
    if file.layer and not among:
        fault = f"there is no layer {shown(file.layer)}"
    raise InputError(f"{file.path}: {fault}. Set layer to one of {layers.listed(every)}.")


def _name_column(rows: list[Tags], file: PointFile) -> str:
    columns = {squashed(key): key for row in rows for key in row}
    if file.name_column is None:
        usual = (columns[name] for name in _NAMES if name in columns)
        return next(usual, next((key for key in columns.values() if "name" in key), ""))
    if (column := columns.get(squashed(file.name_column))) is None:
        known = list(map(spelling, columns.values()))
        hint = suggestion(file.name_column, known) or f" The columns are {shown(known)}."
        raise InputError(f"{file.path}: name_column {shown(file.name_column)} is not in it.{hint}")
    return column


def _degrees(spots: np.ndarray, crs: str | None, source: object) -> list[Point]:
    cure = 'Beside file, set crs to its coordinate system, such as "EPSG:27700".'
    try:
        degrees = to_degrees(spots, crs or LON_LAT, source)
    except InputError:
        raise InputError(f"{source}: {shown(crs)} is not known. {cure}") from None
    if not (placed := (abs(degrees) <= (180, 90)).all(axis=1)).all():
        stray = shown(spots[placed.argmin()].tolist())
        raise InputError(f"{source}: the point {stray} cannot be placed on Earth. {cure}")
    return [(lon, lat) for lon, lat in degrees.tolist()]
