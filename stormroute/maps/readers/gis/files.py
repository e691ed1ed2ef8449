"""The files of a folder or a zip archive, as one table by name. Nothing here writes to disk."""

import io
import os
import re
import stat
import zipfile
import zlib
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown
from stormroute.maps.choices import Choices
from stormroute.maps.lines import StreetMap

SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qpj")
MARKS = {".shp": b"\0\0\x27\x0a", ".gpkg": b"SQLite format 3\0", ".fgb": b"fgb\x03fgb"}
"""How a file of each of these formats begins."""
_LEFT_OUT = ".left-out.geojson"
_ZIP_DAMAGE = (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError)


class File(NamedTuple):
    size: int
    read: Callable[[], bytes]


Files = dict[PurePosixPath, File]
ReadFile = Callable[[bytes, object, Choices], StreetMap]
"""Reads a map that is one file, from its bytes and what messages call it."""


def around(path: Path) -> Files:
    """The files of a map that is a folder, or that `path` is one part of. Otherwise none."""
    paths = _belonging_to(path)
    if paths == [path] and path.suffix.lower() not in SHAPEFILE_PARTS:
        return {}
    if not paths:
        raise InputError(f"{path}: this folder has no map in it.")
    folder = path if path.is_dir() else path.parent
    return {
        PurePosixPath(each.relative_to(folder)): File(each.stat().st_size, partial(_read, each))
        for each in paths
        if each.is_file() and not each.name.startswith("._") and not each.name.endswith(_LEFT_OUT)
    }


def within(data: bytes, name: PurePosixPath, source: object) -> Files:
    """The members of an archive, or a GIS file under the suffix of its format. Otherwise none."""
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _in_zip(data, source)
    suffix = next((suffix for suffix, mark in MARKS.items() if data.startswith(mark)), None)
    return {name.with_suffix(suffix): File(len(data), lambda: data)} if suffix else {}


def parts_of(path: Path) -> list[Path]:
    """The files that must not be written over. Those that an import wrote are none of them."""
    return [each for each in _belonging_to(path) if each == path or not _is_output(each)]


def _is_output(path: Path) -> bool:
    if path.suffix.lower() != ".json":
        return path.name.endswith(_LEFT_OUT)
    return not re.search(rb'"(?:features|elements)"', _read(path))


def _belonging_to(path: Path) -> list[Path]:
    """The files on disk that may be read for the map at `path`."""
    try:
        if path.suffix.lower() in (".gdbtable", ".gdbtablx") or path.name == "gdb":
            path = path.parent if path.is_file() else path
        if path.is_dir():
            found = _listing(path)
            inner = (_listing(each) for each in found if each.suffix.lower() == ".gdb")
            return [each for each in [*found, *(f for fs in inner for f in fs)] if each.is_file()]
        if path.suffix.lower() == ".gpkg" and (log := Path(f"{path}-wal")).is_file():
            return [path, log]
        if path.suffix.lower() in SHAPEFILE_PARTS and path.is_file():
            names = {f"{path.stem}{suffix}".lower() for suffix in SHAPEFILE_PARTS}
            parts = [each for each in path.parent.iterdir() if each.name.lower() in names]
            # Where two differ only in case, the spelling that was given wins.
            parts.sort(key=lambda part: part.stem == path.stem)
            return [*{p.suffix.lower(): p for p in [*parts, path] if p.is_file()}.values()]
    except OSError as error:
        raise InputError(f"{path}: the folder cannot be read ({error.strerror}).") from None
    return [path]


def _in_zip(data: bytes, source: object) -> Files:
    # Counted on the bytes, since listing a million members takes long.
    limits.MAP_FILES.enforce(data.count(b"PK\x01\x02"), source)
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (*_ZIP_DAMAGE, NotImplementedError):
        raise _damaged(source) from None
    limits.UNPACKED_SIZE.enforce(sum(each.file_size for each in archive.infolist()), source)
    files = {}
    for member in archive.infolist():
        name = PurePosixPath(member.filename.replace("\\", "/"))
        clutter = "__MACOSX" in name.parts or name.name.startswith("._") or not name.name
        if not (clutter or member.is_dir() or stat.S_ISLNK(member.external_attr >> 16)):
            files[name] = File(member.file_size, partial(_unzipped, archive, member, source))
    if not files:
        raise InputError(f"{source}: the zip archive has no files in it.")
    return files


def _listing(folder: Path) -> list[Path]:
    if not folder.is_dir():
        return []
    with os.scandir(folder) as entries:
        names = [entry.name for entry in islice(entries, limits.MAP_FILES.most + 1)]
    limits.MAP_FILES.enforce(len(names), folder)
    return [folder / name for name in sorted(names)]


def _read(path: Path) -> bytes:
    try:
        limits.UNPACKED_SIZE.enforce(path.stat().st_size, path)
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: the file cannot be read ({error.strerror}).") from None


def _unzipped(archive: zipfile.ZipFile, member: zipfile.ZipInfo, source: object) -> bytes:
    if member.flag_bits & 1:
        raise InputError(f"{source}: the archive is encrypted. Unpack it with its password first.")
    # Python unpacks the other methods without bound, whatever size the header states.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(
            f"{source}: {shown(member.filename)} is packed by a method other than Deflate. "
            "Unpack the archive first."
        )
    try:
        with archive.open(member) as file:
            data = file.read(member.file_size + 1)
    except (*_ZIP_DAMAGE, NotImplementedError, OverflowError):
        raise _damaged(source) from None
    if len(data) != member.file_size:
        raise _damaged(source)
    return data


def _damaged(source: object) -> InputError:
    return InputError(f"{source}: the zip archive is truncated or damaged. Download it again.")
