"""The named points in a layer, such as a service's depots."""

import numpy as np

from stormroute.formats.text import read_text
from stormroute.maps.lines import LON_LAT, Point, tags_of
from stormroute.maps.plane import to_degrees
from stormroute.maps.readers import geojson
from stormroute.maps.service.model import Layer


def read_points(layer: Layer) -> list[tuple[str | None, Point]]:
    page = geojson.records(read_text(layer.path), layer.path)[0]
    features = [f for f in geojson._features(page["features"], set(), layer.path) if f.spot]
    spots = to_degrees(np.array([f.spot for f in features]), layer.crs or LON_LAT, layer.path)
    names = [tags_of(f.properties).get((layer.name_column or "name").lower()) for f in features]
    return list(zip(names, map(tuple, spots.tolist()), strict=True))
