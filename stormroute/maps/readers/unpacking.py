"""A map's bytes out of gzip or bzip2, and its text out of whatever encoding it has."""

import bz2
import gzip
import io
import re
import zlib
from contextlib import suppress
from pathlib import Path

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.text import decode, read_bytes

_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding=["']([\w.-]+)""")
_DECLARATION = re.compile(r"<\?xml[^>]{0,200}>")


def unpacked(path: Path) -> bytes:
    return decompressed(read_bytes(path), path)


def decompressed(data: bytes, source: object) -> bytes:
    if not re.match(rb"\x1f\x8b|BZh[1-9]", data):
        return data
    packed = io.BytesIO(data)
    chunks, size = [], 0
    try:
        with bz2.BZ2File(packed) if data[:1] == b"B" else gzip.GzipFile(fileobj=packed) as file:
            while chunk := file.read(2**20):
                chunks.append(chunk)
                size += len(chunk)
                limits.UNPACKED_SIZE.enforce(size, source)
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{source}: the compressed file is truncated or damaged.") from None
    return b"".join(chunks)


def text_of(data: bytes, source: object) -> str:
    """The text, less any XML declaration, whose encoding no longer applies."""
    if declared := _ENCODING.match(data):
        try:
            # Editors save as UTF-8 without changing the declaration.
            data.decode()
        except UnicodeDecodeError:
            with suppress(LookupError, UnicodeError):
                data = data.decode(declared[1].decode()).encode()
    text = decode(data, source)
    if (start := text.lstrip()).startswith("<"):
        declaration = _DECLARATION.match(start)
        # A comment in its place keeps the line numbers.
        blank_lines = "\n" * text.count("\n", 0, len(text) - len(start))
        return f"<!---->{blank_lines}{start[declaration.end() if declaration else 0 :]}"
    return text
