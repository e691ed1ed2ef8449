"""Where each row of an edge list runs, by its geometry or by the positions of its two ends."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

import shapely

from stormroute.errors import InputError
from stormroute.maps.lines import LON_LAT, Position
from stormroute.maps.readers import wkt
from stormroute.maps.readers.tables.table import Table

USUAL_GEOMETRIES = ("wkt", "geometry")
GEOMETRIES = (
    *USUAL_GEOMETRIES,
    *("the_geom", "geom", "geom_way", "wkb_geometry", "wkt_geom", "geom_wkt", "geometry_wkt"),
    *("st_astext", "st_asewkt", "shape", "shape_wkt", "geometrie", "geometria"),
)
AXES = (
    ("x", "y"),
    ("lon", "lat"),
    ("longitude", "latitude"),
    ("lng", "lat"),
    ("long", "lat"),
    ("easting", "northing"),
    ("x_coord", "y_coord"),
    ("point_x", "point_y"),
    ("coord_x", "coord_y"),
)
END_POSITIONS = [
    tuple(form.format(axis=axis, end=end) for end in ends for axis in axes)
    for axes in AXES[:6]
    for ends in (("1", "2"), ("from", "to"), ("start", "end"))
    for form in ("{axis}_{end}", "{end}_{axis}")
]


class Shapes(NamedTuple):
    parts: dict[int, Sequence[Sequence[Position]]]
    """The lines of each row that has any."""
    crs: str | None = None
    """If the header or the geometry tells."""
    others: Mapping[int, shapely.Geometry] = {}
    """The geometry of each row that has one, but no lines."""


def read(table: Table, *, whole: bool) -> Shapes:
    """Takes the geometry out of the rows. If it must be `whole`, each row has one line."""
    for column in filter(None, map(table.column, GEOMETRIES)):
        cells = table.cells(column)
        first = next(iter(cells.values()), "")
        if column in (*USUAL_GEOMETRIES, *table.keys) or wkt.geometry_of(first) is not None:
            for row in cells:
                del table.rows[row][column]
            parts = {row: _parts(table, row, cell, whole) for row, cell in cells.items()}
            others = {row: wkt.geometry_of(cells[row]) for row in parts if not parts[row]}
            lines = {row: each for row, each in parts.items() if each}
            return Shapes(lines, wkt.crs_of(first), others)
    if columns := table.columns_of(END_POSITIONS):
        # Beside named ends they are optional, so there a gap in them only makes them unused.
        with suppress(*([InputError] if whole else [])):
            x1, y1, x2, y2 = map(table.numbers, columns)
            parts = {row: [[(x1[row], y1[row]), (x2[row], y2[row])]] for row in table.rows}
            return Shapes(parts, LON_LAT if "lat" in columns[1] else None)
    return Shapes({})


def _parts(table: Table, row: int, cell: str, whole: bool) -> Sequence[Sequence[Position]]:
    where = f"{table.source}: line {row}"
    return list(filter(None, [wkt.points_of(cell, where)])) if whole else wkt.parts_of(cell, where)
