"""Whether a PBF file is safe to hand to osmium, found without building any of it."""

import zlib
from collections.abc import Iterator

from stormroute.errors import InputError
from stormroute.formats import limits

# Field numbers in OpenStreetMap's fileformat.proto and osmformat.proto.
_HEADER_TYPE, _BLOB_SIZE = 1, 3
_RAW, _UNPACKED_SIZE, _ZLIB = 1, 2, 3
_STRINGS, _GROUP, _DENSE_NODES, _IDS = 1, 2, 2, 1
# Enough for any header, and for the groups of a block.
_MOST_FIELDS = 64
_CONTINUING = bytes(range(0x80, 0x100))

Fields = list[tuple[int, int | memoryview]]


def enforce_limits(data: bytes, source: object) -> None:
    """osmium refuses a block that unpacks to more than it declares."""
    try:
        blobs, unpacked, nodes = [], 0, 0
        for blob in _data_blobs(memoryview(data)):
            blobs.append(blob)
            unpacked += max([*_numbers(blob, _UNPACKED_SIZE), *map(len, _parts(blob, _RAW))])
            limits.UNPACKED_PBF.enforce(unpacked, source)
            limits.PBF_BLOCKS.enforce(len(blobs), source)
        for block in map(_block, blobs):
            for strings in _parts(block, _STRINGS):
                _refuse_nul(bytes(strings))
            nodes += _dense_nodes(block)
            limits.OSM_NODES.enforce(nodes, source)
    except InputError:
        raise
    except (IndexError, ValueError, zlib.error):
        raise InputError(
            f"{source}: this PBF file cannot be read: it is truncated or damaged."
        ) from None


def _data_blobs(file: memoryview) -> Iterator[Fields]:
    start = 0
    while start < len(file):
        blob = start + 4 + int.from_bytes(file[start : start + 4])
        header = _fields(file[start + 4 : blob])
        end = blob + max(_numbers(header, _BLOB_SIZE))
        if start or b"OSMHeader" not in map(bytes, _parts(header, _HEADER_TYPE)):
            yield _fields(file[blob:end])
        start = end


def _block(blob: Fields) -> Fields:
    parts = _parts(blob, _RAW)[:1]
    for packed in _parts(blob, _ZLIB)[:1]:
        size = max(_numbers(blob, _UNPACKED_SIZE))
        parts = [memoryview(zlib.decompressobj().decompress(packed, size + 1))]
    return _fields(parts[0]) if parts else []


def _refuse_nul(strings: bytes) -> None:
    """osmium ends each key and value with a NUL, so one inside a tag crashes it."""
    view, position, last = memoryview(strings), 0, strings.rfind(0)
    while position <= last:
        size, start = _varint(view, _varint(view, position)[1])
        position = start + size
        if strings.find(0, start, position) >= 0:
            raise ValueError("a NUL in a string")


def _dense_nodes(block: Fields) -> int:
    """Nodes that are stored in another way are counted as they are read."""
    parts = _parts(block, _GROUP)
    for field in (_DENSE_NODES, _IDS):
        parts = [inner for part in parts for inner in _parts(_fields(part), field)]
    # Each id ends in the only one of its bytes that has no high bit.
    return sum(len(bytes(ids).translate(None, _CONTINUING)) for ids in parts)


def _numbers(fields: Fields, number: int) -> list[int]:
    return [value for key, value in fields if key == number and isinstance(value, int)]


def _parts(fields: Fields, number: int) -> list[memoryview]:
    return [value for key, value in fields if key == number and not isinstance(value, int)]


def _fields(message: memoryview) -> Fields:
    """The first fields of a protocol buffer that has only integers and strings of bytes."""
    fields: Fields = []
    position = 0
    while position < len(message) and len(fields) < _MOST_FIELDS:
        key, position = _varint(message, position)
        value, position = _varint(message, position)
        if key & 7 == 0:
            fields.append((key >> 3, value))
        elif key & 7 == 2 and position + value <= len(message):
            fields.append((key >> 3, message[position : position + value]))
            position += value
        else:
            raise ValueError("a field of another type, or one that is cut off")
    return fields


def _varint(message: memoryview, start: int) -> tuple[int, int]:
    value = 0
    for index in range(9):
        byte = message[start + index]
        value |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            return value, start + index + 1
    if message[start + 9] > 1:
        raise ValueError("an endless number")
    # A negative number, which is never one that is wanted here.
    return value, start + 10
