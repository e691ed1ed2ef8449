"""The encoding of the text in a Shapefile's table."""

import re
from contextlib import suppress

from stormroute.formats.error_text import warn

# By the "language driver" in byte 29 of a .dbf file. 0x57 stands for any Windows code page.
_LANGUAGES = {
    **{0x01: 437, 0x02: 850, 0x03: 1252, 0x13: 932, 0x26: 866, 0x4D: 936, 0x4E: 949, 0x4F: 950},
    **{0x57: 1252, 0x58: 1252, 0x59: 1252, 0x64: 852, 0x65: 866, 0x66: 865, 0x7C: 874},
    **{0x7D: 1255, 0x7E: 1256, 0xC8: 1250, 0xC9: 1251, 0xCA: 1254, 0xCB: 1253, 0xCC: 1257},
}


def encoding(table: bytes, declared: bytes | None, source: object) -> str:
    """By the .cpg file, `declared`, or else by the text itself or the table's header."""
    rows = table[int.from_bytes(table[8:10], "little") :]
    named = _codec(declared or b"")
    if _is_utf8(rows) and (named is None or not rows.isascii()):
        # Text in another encoding is hardly ever valid UTF-8, while labels are often wrong.
        return "utf-8"
    if named and (named != "utf-8" or rows.isascii()):
        return named
    if table[29] in _LANGUAGES and not named:
        return f"cp{_LANGUAGES[table[29]]}"
    warn(
        source,
        "the .dbf file is not UTF-8, so it was read as Western European (Windows-1252). "
        "If names look wrong, write its code page, such as 1250, in a .cpg file beside it.",
    )
    return "cp1252"


def _is_utf8(rows: bytes) -> bool:
    """Allows for the few characters that the width of a cell cuts in two."""
    text = rows.decode(errors="replace")
    broken = text.count("\ufffd")
    whole = len(text) - len(text.encode("ascii", "ignore")) - broken
    return whole >= 2 * broken


def _codec(declared: bytes) -> str | None:
    name = declared[:40].decode("ascii", "ignore").strip(" \t\r\n\0").lower()
    name = re.sub(r"^(?:iso)?[-_ ]?8859[-_ ]?", "iso8859-", name)
    name = re.sub(r"^(?:ansi|oem|windows|cp)?[-_ ]?(?=\d+$)", "cp", name)
    if name in ("utf8", "utf-8", "utf 8", "cp65001"):
        return "utf-8"
    with suppress(LookupError, ValueError):
        if b"Az \xe9".decode(name, "replace").startswith("Az "):
            return name
    return None
