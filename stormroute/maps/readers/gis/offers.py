"""The GIS layers among a set of files, as features of any shape: depots, say, or zones."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import mkdtemp

from stormroute.maps.readers.features import Features
from stormroute.maps.readers.gis import databases, gdal, shapefile
from stormroute.maps.readers.gis.files import Files
from stormroute.maps.readers.layers import Layer

Offer = tuple[Layer, Callable[[], Features]]
"""A layer, and the way to read it."""


def gis_layers(files: Files, folder: Path, source: object) -> Iterator[Offer]:
    """GDAL's copies go in `folder`, which must last until the layer is read."""
    for name, file in files.items():
        suffix = name.suffix.lower()
        if suffix == ".shp":
            read = partial(shapefile.features, name, files, folder, source)
            yield Layer(name.name, shapefile.kind(file.read())), read
        elif suffix in (".gpkg", ".fgb") or name.name.lower() == databases.CATALOGUE:
            own = Path(mkdtemp(dir=folder))
            copy = (
                databases.geodatabase(name.parent, files, own, source)
                if suffix == ".gdbtable"
                else databases.single_file(name, files, own, source)
            )
            for layer, kind in gdal.layers_of(copy, source).items():
                title = name.stem if suffix == ".fgb" else layer
                yield Layer(title, kind), partial(gdal.features, copy, layer, source)
