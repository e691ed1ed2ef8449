"""Checked copies, for GDAL, of a GeoPackage, a file geodatabase and a FlatGeobuf file."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path, PurePosixPath

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown, warn
from stormroute.maps.readers.gis.files import MARKS, Files

CATALOGUE = "a00000001.gdbtable"  # The table that every geodatabase has.
_TABLE = re.compile(r"a[0-9a-f]{8}\.gdbtabl[ex]")


def single_file(name: PurePosixPath, files: Files, folder: Path, source: object) -> Path:
    data = files[name].read()
    # The zero ends the text in which GDAL looks for the marks of other formats.
    if data.startswith(MARKS[".fgb"]) and 0 in data[:12]:
        (folder / "layer.fgb").write_bytes(data)
        return folder / "layer.fgb"
    if not data.startswith(MARKS[".gpkg"]):
        raise InputError(f"{source}: the file is damaged, or is not what its name says.")
    copy = folder / "layers.gpkg"
    copy.write_bytes(data)
    # Edits wait in this file for as long as another program has the GeoPackage open.
    if log := files.get(name.with_name(f"{name.name}-wal")):
        (folder / "layers.gpkg-wal").write_bytes(log.read())
    try:
        with closing(sqlite3.connect(copy, isolation_level=None)) as database:
            _keep_only_tables(database, source)
    except (sqlite3.Error, UnicodeError) as error:
        raise InputError(f"{source}: the file is truncated or damaged ({error}).") from None
    return copy


def _keep_only_tables(database: sqlite3.Connection, source: object) -> None:
    """A view may run for ever, and a virtual table may read other files."""
    entries = database.execute("SELECT name, type, rootpage FROM sqlite_master").fetchall()
    if not any(name == "gpkg_contents" and page for name, _, page in entries):
        raise InputError(f"{source}: this database is no GeoPackage. Save its streets as one.")
    layers = {name for (name,) in database.execute("SELECT table_name FROM gpkg_contents")}
    if views := [name for name, kind, _ in entries if kind == "view" and name in layers]:
        warn(source, f"layers that are SQL views are not read: {shown(views)}.")
    database.execute("PRAGMA journal_mode = DELETE")
    database.execute("PRAGMA writable_schema = ON")
    database.execute(
        "DELETE FROM sqlite_master WHERE NOT ifnull(rootpage, 0) OR type NOT IN ('table', 'index') "
        "OR sql LIKE 'CREATE VI%'"
    )


def geodatabase(place: PurePosixPath, files: Files, folder: Path, source: object) -> Path:
    tables = {
        name.name.lower(): file
        for name, file in files.items()
        if name.parent == place and _TABLE.fullmatch(name.name.lower())
    }
    limits.UNPACKED_SIZE.enforce(sum(file.size for file in tables.values()), source)
    copy = folder / "layers.gdb"
    copy.mkdir()
    for name, file in tables.items():
        data = file.read()
        # A table states its own size, and is of no use without its index.
        cut = name.endswith("e") and len(data) < max(int.from_bytes(data[24:32], "little"), 40)
        if cut or not {f"{name[:-1]}e", f"{name[:-1]}x"} <= tables.keys():
            raise InputError(
                f"{source}: the geodatabase is truncated or damaged, at {name}. Fetch it again."
            )
        (copy / name).write_bytes(data)
    return copy
