"""JSON and TOML text as plain dictionaries, within the limits."""

import gc
import json
import re
import tomllib
from collections.abc import Callable
from functools import partial
from typing import Any

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown

Document = dict[str, Any]

_JSON_START = re.compile(r"\s*+(\{|\[\s*+\{|/[/*])")
_FIRST_STATEMENT = re.compile(r"(?:\s++|#.*+)*+(.{0,200})")
_TOML_STATEMENT = re.compile(r"""\[|[\w."' \t-]+=""")
# tomllib takes quadratic time and memory over the parts of a dotted key.
_DEEP_KEY = re.compile(rf"""(?:\.[\w"' \t-]++){{{limits.NESTING.most}}}""")
# A key that each such item has once, and how many other tables have it.
_TELLING_KEYS = ((limits.STREETS, "to", 0), (limits.NODES, "x", 0), (limits.REPORTS, "speed", 1))


def is_json(text: str) -> bool:
    return bool(_JSON_START.match(text))


def is_toml(text: str) -> bool:
    first = _FIRST_STATEMENT.match(text)
    return bool(first and _TOML_STATEMENT.match(first[1]))


def parse_json(text: str, source: object) -> Document:
    loads = partial(json.loads, object_pairs_hook=partial(_without_repeats, source), strict=False)
    try:
        return _parse(loads, text.rstrip(), source)
    except json.JSONDecodeError as error:
        unclosed = not error.doc.endswith("}") and "\n" not in error.doc[error.pos :]
        if error.pos >= len(error.doc) or (unclosed and error.msg != "Extra data"):
            raise _truncated(text, source) from None
        found = error.doc[error.pos : error.pos + 30].partition("\n")[0]
        reason = error.msg
        if found.startswith(("//", "/*", "#")):
            reason = "JSON has no comments, though TOML does"
        elif found.startswith(("}", "]")) and error.doc[: error.pos].rstrip().endswith(","):
            reason = "a comma follows the last item"
        raise InputError(
            f"{source}: line {error.lineno}, column {error.colno} is not valid JSON "
            f"({reason}), at {shown(found)}."
        ) from None


def parse_toml(text: str, source: object) -> Document:
    if _DEEP_KEY.search(text):
        limits.NESTING.enforce(limits.NESTING.most + 1, source)
    try:
        return _parse(tomllib.loads, text, source)
    except tomllib.TOMLDecodeError as error:
        place = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error), re.DOTALL)
        if not place:
            if "overwrite" in str(error):
                raise InputError(f"{source}: the last line sets a key twice.") from None
            raise _truncated(text, source) from None
        number = int(place[2])
        line = text.split("\n", number)[number - 1].strip()
        reason = place[1].replace("Cannot overwrite a value", "a key is given twice")
        cure = "" if "overwrite" in place[1] else _cure(line)
        raise InputError(
            f"{source}: line {number} is not valid TOML ({reason}): {shown(line)}.{cure}"
        ) from None


def _cure(line: str) -> str:
    """For the slips of those who are new to TOML, whose parser does not name them."""
    value = line.partition("=")[2].partition("#")[0].strip()
    if re.match("[\u2018\u2019\u201c-\u201e]", value):
        return ' Use straight quotes, as in "text".'
    if re.fullmatch(r"\d+(,\d+)+", value):
        return " Write a number without commas, as in 1200.5."
    if re.fullmatch(r"(?!true$|false$)(?![\d.]+$)\w[^\"']*", value):
        return f" Text and quantities go in quotes: {shown(value)}."
    return ""


def _parse(loads: Callable[[str], Any], text: str, source: object) -> Document:
    _enforce_counts(text, source)
    try:
        document = loads(text)
    except RecursionError:
        limits.NESTING.enforce(limits.NESTING.most + 1, source)
        raise
    except ValueError as error:
        if type(error) is not ValueError:
            raise
        raise InputError(f"{source}: a number has thousands of digits.") from None
    limits.NESTING.enforce(_depth(document), source)
    if not isinstance(document, dict):
        raise InputError(f"{source}: the file holds a list, where a table of keys is expected.")
    return document


def _enforce_counts(text: str, source: object) -> None:
    """Counts on the text, since parsed values take many times the room and the time."""
    limits.VALUES.enforce(sum(map(text.count, ",[{=")), source)
    # As bytes, since lowering text that is not ASCII takes twelve bytes a character.
    lowered = text.encode().lower()
    for limit, key, elsewhere in _TELLING_KEYS:
        # With the key ahead of the look-behind, the search can skip to each occurrence.
        keys = re.finditer(rf"""{key}(?<!\w{key})["']?\s*+[:=]""".encode(), lowered)
        limit.enforce(sum(1 for _ in keys) - elsewhere, source)


def _depth(document: object) -> int:
    level: list[Any] = [document]
    depth = 0
    while not {dict, list}.isdisjoint(map(type, level)):
        # What those lists and tables hold, many times as fast as a loop finds it.
        level = gc.get_referents(*level)
        depth += 1
    return depth


def _without_repeats(source: object, pairs: list[tuple[str, Any]]) -> Document:
    table: Document = dict(pairs)
    if len(table) == len(pairs):
        return table
    table = {}
    for key, value in pairs:
        if key in table:
            raise InputError(
                f"{source}: the key {shown(key)} is given twice, as {shown(table[key])} and "
                f"{shown(value)}. Keep one."
            )
        table[key] = value
    return table


def _truncated(text: str, source: object) -> InputError:
    line = text.rstrip().count("\n") + 1
    return InputError(
        f"{source}: the file ends at line {line} with something unfinished. "
        "It is truncated, or a closing bracket or quote is missing."
    )
