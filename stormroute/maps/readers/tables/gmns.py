"""The files that the General Modeling Network Specification keeps beside its link.csv."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.formats.error_text import warn
from stormroute.maps.columns.headers import squashed
from stormroute.maps.columns.quantities import UNITS
from stormroute.maps.readers import wkt
from stormroute.maps.readers.tables import node_list
from stormroute.maps.readers.tables.shapes import Shapes
from stormroute.maps.readers.tables.table import Table
from stormroute.maps.readers.unpacking import text_of, unpacked


class Config(NamedTuple):
    """What config.csv declares."""

    crs: str | None = None
    length_unit: str | None = None
    speed_unit: str | None = None


def beside(links: Table, name: str) -> Path | None:
    """The file of that name in the folder of a GMNS link table, if there is one."""
    if isinstance(links.source, Path) and links.columns_of([("from_node_id", "to_node_id")]):
        paths = (links.source.with_name(each) for each in (name, name.capitalize(), name.upper()))
        return next((path for path in paths if path.is_file()), None)
    return None


def config(links: Table) -> Config:
    table = _table(links, "config.csv", [("long_length",), ("crs",), ("speed",)])
    row = next(iter(table.rows.values()), {}) if table else {}
    crs, speed = row.get("crs"), squashed(row.get("speed", ""))
    return Config(
        f"EPSG:{crs}" if crs and crs.isdigit() else crs,
        UNITS.get(squashed(row.get("long_length", ""))),
        "mph" if speed.startswith(("mph", "mi")) else "km/h" if speed.startswith("k") else None,
    )


def nodes(links: Table) -> node_list.Places | None:
    """The positions in node.csv, if it has most of the nodes that the links name."""
    if not (path := beside(links, "node.csv")):
        return None
    try:
        places = node_list.read(path)
    except InputError as error:
        warn(links.source, f"node.csv was not used. {error}")
        return None
    ends = {end for key in links.keys for end in links.cells(key).values()}
    if 2 * len(ends - places.points.keys()) > len(ends):
        warn(links.source, "node.csv was not used, as it lacks most of the nodes. Give --nodes.")
        return None
    return places


def with_shared_shapes(links: Table, own: Shapes) -> Shapes:
    """Adds the geometry that links name in geometry.csv, running from each link's first node."""
    wanted = {row: key for row, key in links.cells("geometry_id").items() if row not in own.parts}
    table = _table(links, "geometry.csv", [("geometry_id", "geometry")]) if wanted else None
    parts = dict(own.parts)
    if table:
        rows = {key: row for row, key in table.cells(table.keys[0]).items()}
        texts = table.cells(table.keys[1])
        for link, key in wanted.items():
            row = rows.get(key, 0)
            if row in texts and (
                points := wkt.points_of(texts[row], f"{table.source}: line {row}")
            ):
                parts[link] = [points]
    for link, flag in links.cells("dir_flag").items():
        if flag == "-1" and link in parts and links.column("directed", "geometry_id"):
            parts[link] = [parts[link][0][::-1]]
    return own._replace(parts=parts)


def _table(links: Table, name: str, headers: Sequence[Sequence[str]]) -> Table | None:
    if not (path := beside(links, name)):
        return None
    try:
        return Table(text_of(unpacked(path), path), path, headers)
    except InputError as error:
        warn(links.source, f"{name} was not used. {error}")
        return None
