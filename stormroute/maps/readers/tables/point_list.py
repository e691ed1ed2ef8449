"""A CSV list of points, with two columns for the position or one of WKT."""

from stormroute.maps.readers import wkt
from stormroute.maps.readers.features import POINTS, Feature, Features
from stormroute.maps.readers.tables.node_list import point_in
from stormroute.maps.readers.tables.shapes import AXES, GEOMETRIES
from stormroute.maps.readers.tables.table import Table


def features(text: str, source: object) -> Features:
    """Longitude and latitude are taken before x and y, which need a coordinate system."""
    axes = sorted(AXES, key=lambda pair: not pair[1].startswith("lat"))
    table = Table(text, source, [*axes, *((name,) for name in GEOMETRIES)])
    crs = None
    if len(table.keys) == 2:
        x, y = map(table.numbers, table.keys)
        spots = {row: (x[row], y[row]) for row in table.rows}
    else:
        spots = {row: point_in(table, row, table.keys[0]) for row in table.rows}
        crs = wkt.crs_of(table.cell(min(spots), table.keys[0])) if spots else None
    points = [Feature(dict(table.rows[row]), [], POINTS, spot=spot) for row, spot in spots.items()]
    return Features(points, crs)
