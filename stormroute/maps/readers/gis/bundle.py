"""The layers among a set of files, and the reading of the one that has the streets."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory, mkdtemp

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown
from stormroute.maps.choices import Choices
from stormroute.maps.lines import StreetMap
from stormroute.maps.readers import layers, unread
from stormroute.maps.readers.features import LINES
from stormroute.maps.readers.gis import databases, edge_lists, gdal, shapefile
from stormroute.maps.readers.gis.files import SHAPEFILE_PARTS, Files, ReadFile
from stormroute.maps.readers.layers import Layer

_Offer = tuple[Layer, Callable[[Choices], StreetMap]]

_NETWORKS = (".osm", ".pbf", ".graphml")
_FEATURES = (".geojson", ".json", ".geojsonl", ".geojsons", ".jsonl", ".ndjson", ".kml", ".xml")
_TABLES = (".csv", ".tsv")
_HAS_LINES = re.compile(rb'linestring|"(?:curve)?paths"|"elements"|<(?:osm|graphml|gx:track)\b')


def read(files: Files, source: object, choices: Choices, read_file: ReadFile) -> StreetMap:
    with TemporaryDirectory(prefix="stormroute-", ignore_cleanup_errors=True) as folder:
        bundle = _Bundle(files, source, Path(folder), read_file)
        offers = dict(bundle.offers())
        if not offers:
            raise InputError(f"{source}: {_no_map(files)}")
        every, wanted = list(offers), choices.layer
        with_lines = [layer for layer in every if layer.kind == LINES]
        # In a KMZ archive, --layer names a folder of the one KML file.
        if [layer.name[-4:].lower() for layer in with_lines] == [".kml"]:
            wanted = wanted if wanted and layers.named(every, wanted) else None
        layer = layers.chosen(every, wanted, source)
        street_map = offers[layer](replace(choices, layer=None) if wanted else choices)
    street_map.assumed += layers.note([layer], every)
    return street_map


class _Bundle:
    def __init__(self, files: Files, source: object, folder: Path, read_file: ReadFile) -> None:
        self._files, self._source, self._folder, self._read_file = files, source, folder, read_file
        self._looked_at = self._databases = 0

    def offers(self) -> Iterator[_Offer]:
        """Each layer, with the way to read it."""
        lines = False
        for name in self._files:
            for layer, reader in self._offers_of(name):
                lines |= layer.kind == LINES
                yield layer, reader
        # Beside a layer of lines, a table is most likely a list of its codes.
        if not lines:
            yield from self._edge_lists()

    def _offers_of(self, name: PurePosixPath) -> Iterator[_Offer]:
        suffix, source = _suffix(name), self._called(name)
        if name.suffix.lower() == ".shp":
            kind = shapefile.kind(self._look_at(name))
            yield Layer(name.name, kind, _place(name.parent)), partial(self._shapefile, name)
        elif name.suffix.lower() in (".gpkg", ".fgb"):
            self._count(self._files[name].size)
            copy = databases.single_file(name, self._files, self._new_folder(), source)
            yield from _database(copy, name, source)
        elif name.name.lower() == databases.CATALOGUE:
            place, source = name.parent, self._called(name.parent)
            self._count(sum(file.size for n, file in self._files.items() if n.parent == place))
            copy = databases.geodatabase(place, self._files, self._new_folder(), source)
            yield from _database(copy, place, source)
        elif suffix in _NETWORKS or (suffix in _FEATURES and name.suffix.lower() != suffix):
            yield self._offer(name, LINES)
        elif suffix in _FEATURES:
            text = self._look_at(name).replace(b"\0", b"").lower()
            if _HAS_LINES.search(text):
                yield self._offer(name, LINES)
            elif b"<networklink" in text:
                yield self._offer(name, "links to other files, which are not fetched")
            elif suffix not in (".xml", ".json"):
                yield self._offer(name, "points or polygons")

    def _edge_lists(self) -> Iterator[_Offer]:
        tables = {name: file for name, file in self._files.items() if _suffix(name) in _TABLES}
        for name in edge_lists.among(list(tables)):
            arguments = name, tables, self._folder, self._source, self._read_file
            yield Layer(name.name, LINES, _place(name.parent)), partial(edge_lists.read, *arguments)

    def _shapefile(self, name: PurePosixPath, choices: Choices) -> StreetMap:
        unread.refuse_table_flags(choices, self._source)
        return shapefile.read(name, self._files, self._folder, self._called(name))

    def _offer(self, name: PurePosixPath, kind: str) -> _Offer:
        return Layer(name.name, kind, _place(name.parent)), partial(self._whole_file, name)

    def _whole_file(self, name: PurePosixPath, choices: Choices) -> StreetMap:
        return self._read_file(self._files[name].read(), self._called(name), choices)

    def _called(self, name: PurePosixPath) -> object:
        """What messages call one of the files."""
        own = not name.name or str(self._source).endswith(name.name)
        return self._source if own else f"{self._source}: {shown(name.name)}"

    def _look_at(self, name: PurePosixPath) -> bytes:
        self._count(self._files[name].size)
        return self._files[name].read()

    def _count(self, size: int) -> None:
        self._looked_at += size
        limits.UNPACKED_SIZE.enforce(self._looked_at, self._source)

    def _new_folder(self) -> Path:
        self._databases += 1
        limits.MAP_DATABASES.enforce(self._databases, self._source)
        return Path(mkdtemp(dir=self._folder))


def _database(copy: Path, name: PurePosixPath, source: object) -> Iterator[_Offer]:
    def read_layer(layer: str, choices: Choices) -> StreetMap:
        unread.refuse_table_flags(choices, source)
        return gdal.read(copy, layer, source)

    for layer, kind in gdal.layers_of(copy, source).items():
        title = name.stem if copy.suffix == ".fgb" else layer
        yield Layer(title, kind, _place(name)), partial(read_layer, layer)


def _suffix(name: PurePosixPath) -> str:
    return PurePosixPath(re.sub(r"\.(gz|bz2)$", "", name.name.lower())).suffix


def _place(name: PurePosixPath) -> str:
    return str(name) if name.name else ""


def _no_map(files: Files) -> str:
    suffixes = {name.suffix.lower() for name in files}
    if suffixes & set(SHAPEFILE_PARTS):
        return "the Shapefile's .shp file, which has the lines, is missing."
    if ".gdbtable" in suffixes:
        return f"the geodatabase is incomplete: {databases.CATALOGUE} is missing."
    if files.keys() & {PurePosixPath("xl/workbook.xml"), PurePosixPath("content.xml")}:
        return "this is a spreadsheet, which is not read. Save its sheet of streets as CSV."
    if suffixes & {".zip", ".kmz"}:
        return "it holds archives. Take out the one with the streets, and give that."
    held = f"only {shown(sorted(name.name for name in files))}" if files else "nor any other file"
    return f"this folder or archive has no map in a format that is read, {held}."
