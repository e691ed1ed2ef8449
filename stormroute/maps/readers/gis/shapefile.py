"""A Shapefile: its parts are found, checked to be whole, and copied for GDAL."""

import struct
from pathlib import Path, PurePosixPath

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import warn
from stormroute.maps.lines import StreetMap
from stormroute.maps.readers.features import (
    LINES,
    NO_SHAPES,
    POINTS,
    POLYGONS,
    Features,
    map_of_layer,
)
from stormroute.maps.readers.gis import code_pages, gdal
from stormroute.maps.readers.gis.files import MARKS, Files

_HEADER = 100  # Bytes, in the .shp and in the .shx.
_KINDS = {1: POINTS, 3: LINES, 5: POLYGONS, 8: POINTS}  # By a type's last digit: tens are Z and M.


def kind(shapes: bytes) -> str:
    """What a .shp file holds. A damaged one may have lines, and is refused when it is read."""
    if len(shapes) < _HEADER or not shapes.startswith(MARKS[".shp"]):
        return LINES
    return _KINDS.get(shapes[32] % 10, NO_SHAPES)


def read(name: PurePosixPath, files: Files, folder: Path, source: object) -> StreetMap:
    return map_of_layer(features(name, files, folder, source), source)


def features(name: PurePosixPath, files: Files, folder: Path, source: object) -> Features:
    stem = str(name.with_suffix("")).lower()
    own = {n.suffix.lower(): f for n, f in files.items() if str(n.with_suffix("")).lower() == stem}
    own = {".shp": files[name]} | {s: own[s] for s in (".shx", ".dbf", ".prj", ".cpg") if s in own}
    limits.UNPACKED_SIZE.enforce(sum(file.size for file in own.values()), source)
    parts = {suffix: file.read() for suffix, file in own.items()}
    _check_length(parts, ".shp", source)
    if ".shx" not in parts:
        parts[".shx"] = _index(parts[".shp"], source)
    _check_length(parts, ".shx", source)
    _check_index(parts, source)
    encoding = "ascii"
    if ".dbf" in parts:
        _check_table(parts, source)
        encoding = code_pages.encoding(parts[".dbf"], parts.get(".cpg"), source)
    else:
        warn(source, "its .dbf file is missing, so the streets have no names or directions.")
    # Latin-1 passes each byte through GDAL unchanged.
    parts[".cpg"] = b"ISO-8859-1"
    projection = parts.pop(".prj", b"").decode("utf-8-sig", "replace").strip(" \t\r\n\0")
    for suffix, data in parts.items():
        (folder / f"layer{suffix}").write_bytes(data)

    def mended(text: str) -> str:
        return text if text.isascii() else text.encode("latin-1").decode(encoding, "replace")

    every, crs = gdal.features(folder / "layer.shp", None, source, mended)
    return Features(every, projection or crs)


def _damaged(suffix: str, source: object) -> InputError:
    return InputError(f"{source}: the {suffix} file is truncated or damaged. Fetch it again.")


def _check_length(parts: dict[str, bytes], suffix: str, source: object) -> None:
    data = parts[suffix]
    stated = 2 * int.from_bytes(data[24:28])
    if not data.startswith(MARKS[".shp"]) or len(data) < max(stated, _HEADER):
        raise _damaged(suffix, source)


def _index(shapes: bytes, source: object) -> bytes:
    """A .shx file, which only says where each record begins, and so can be made again."""
    entries: list[bytes] = []
    start, end = _HEADER, 2 * int.from_bytes(shapes[24:28])
    while start + 8 <= end:
        words = int.from_bytes(shapes[start + 4 : start + 8])
        entries.append(struct.pack(">II", start // 2, words))
        limits.MAP_LINES.enforce(len(entries), source)
        start += 8 + 2 * words
    length = (_HEADER // 2 + 4 * len(entries)).to_bytes(4)
    return b"".join([shapes[:24], length, shapes[28:_HEADER], *entries])


def _count(index: bytes) -> int:
    return max(2 * int.from_bytes(index[24:28]) - _HEADER, 0) // 8


def _check_index(parts: dict[str, bytes], source: object) -> None:
    count, size = _count(parts[".shx"]), len(parts[".shp"])
    limits.MAP_LINES.enforce(count, source)
    entries = list(struct.iter_unpack(">II", parts[".shx"][_HEADER : _HEADER + 8 * count]))
    # Records that overlap would take many times the file's size once they are read.
    total = sum(2 * words for _, words in entries)
    if total > size or any(2 * (start + words) + 8 > size for start, words in entries):
        raise _damaged(".shp or .shx", source)


def _check_table(parts: dict[str, bytes], source: object) -> None:
    table, count = parts[".dbf"], _count(parts[".shx"])
    rows, start, width = struct.unpack_from("<IHH", table.ljust(32), 4)
    if len(table) < start + rows * width or not width:
        raise _damaged(".dbf", source)
    if rows != count:
        raise InputError(
            f"{source}: there are {count:,} shapes, but the .dbf file has {rows:,} rows. "
            "The parts are of different versions, or one was edited alone. Export it again."
        )
