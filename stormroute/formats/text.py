"""The one decoder behind every text reader."""

import codecs
import os
from pathlib import Path

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import warn

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_PACKED = (b"\x1f\x8b", b"PK\x03\x04", b"\xfd7zXZ")
_DOS_END_OF_FILE = "\x1a"


def read_text(path: Path) -> str:
    """A file's text, however it was saved, with "\\n" for every line end."""
    return decode(read_bytes(path), path)


def read_bytes(path: Path) -> bytes:
    try:
        limits.FILE_SIZE.enforce(path.stat().st_size, path)
        with path.open("rb") as file:
            data = file.read(limits.FILE_SIZE.most + 1)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except (OSError, ValueError) as error:
        # Not by the error's class: on Windows, a folder gives a PermissionError.
        if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises for an impossible name.
            raise InputError(f"{path}: this is a folder, not a file.") from None
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: the file cannot be read ({reason}).") from None
    # A pipe does not know its size beforehand.
    limits.FILE_SIZE.enforce(len(data), path)
    return data


def decode(data: bytes, source: object) -> str:
    if data.startswith(_PACKED):
        raise InputError(f"{source}: this is a compressed file. Unpack it first.")
    encoding = _declared_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"{source}: the {encoding.upper()} text breaks off at byte {error.start}. "
                "The file is truncated or damaged."
            ) from None
        text = _legacy(data, error.start, source)
    if "\0" in text:
        raise InputError(f"{source}: this is not a text file.")
    text = text.lstrip("\ufeff").rstrip(_DOS_END_OF_FILE)
    if not text or text.isspace():
        raise InputError(f"{source}: the file is empty.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _declared_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Every format here is mostly ASCII, so unmarked UTF-16 has a zero in every other byte.
    head = data[:256]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _legacy(data: bytes, position: int, source: object) -> str:
    if b"\0" not in data:
        line = data.count(b"\n", 0, position) + 1
        warn(
            source,
            f"line {line} is not UTF-8, so the file was read as Western European (Windows-1252). "
            "If names look wrong, save it as UTF-8.",
        )
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        # Windows-1252 leaves five bytes undefined. Latin-1 keeps distinct ids distinct.
        return data.decode("latin-1")
