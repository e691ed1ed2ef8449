"""Which gridded format a file has, by its first bytes."""

import re
import zlib
from typing import Literal

Format = Literal["GRIB", "NetCDF", "HDF5", "gzip", "bzip2"]

HEAD = 4096
"""How many bytes of a file tell its format."""

_HDF5 = b"\x89HDF\r\n\x1a\n"
# A bulletin's heading may come before the first message. The eighth byte is the edition.
_GRIB = re.compile(rb"GRIB...[\x01\x02]", re.DOTALL)
_BZIP2 = re.compile(rb"BZh[1-9]1AY&SY")


def format_of(head: bytes) -> Format | None:
    """The format of the file that begins with `head`. NetCDF-4 and ODIM are both HDF5."""
    if head.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05")):
        return "NetCDF"
    if any(head.startswith(_HDF5, offset) for offset in (0, 512, 1024, 2048)):
        return "HDF5"
    if head.startswith(b"\x1f\x8b"):
        return "gzip"
    if _BZIP2.match(head):
        return "bzip2"
    return "GRIB" if _GRIB.search(head) else None


def is_grid(head: bytes) -> bool:
    """Whether a file that begins with these 4 KB is for `read`.

    Any bzip2 file is, since its start cannot be unpacked without the rest of a block.
    """
    if format_of(head) == "gzip":
        try:
            head = zlib.decompressobj(wbits=31).decompress(head, HEAD)
        except zlib.error:
            return False
    return format_of(head) is not None
