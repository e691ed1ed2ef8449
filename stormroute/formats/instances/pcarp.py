"""The periodic CARP benchmarks of Chu, Labadi and Prins.

Each edge is listed as two arcs, of which the lower-numbered counts. Their spacings and the number
of trucks are not used, and the week is not in the files.
"""

import re
from pathlib import Path
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.formats.documents import Document
from stormroute.formats.error_text import shown
from stormroute.formats.instances.lines import Line, lines_of

_COMBINATIONS = (
    "1 2 3 4 5  13 14 15 24 25 35  124 125 134 135 145 235 245  1234 1235 1245 1345 2345  12345"
)
WEEK: Document = {
    "working_days": [1, 2, 3, 4, 5],
    "builds_up": True,
    "combinations": [list(map(int, days)) for days in _COMBINATIONS.split()],
}
"""The horizon of every file."""

_HEADER = re.compile(r"""^[ \t"]*+(?:nbarcs|nbtasks)[ \t]*+=""", re.I | re.M)
_HEADER_ROOM = 2**12  # Characters that are searched to recognise the format.
_FIELD = re.compile(r"""\b([a-z_]++)\s*+=\s*+((?:[^\s=;",]|,(?=\d))*+)""", re.I)
_NAME = re.compile(r"""\W*name\s*=\s*(.*?)[\s,;"]*$""", re.I)


class _Row(NamedTuple):
    line: Line
    fields: dict[str, str]

    def word(self, key: str) -> str:
        if key.lower() not in self.fields:
            raise self.line.error(f"has no {key}=, but reads {shown(self.line.text)}.")
        return self.fields[key.lower()]

    def whole(self, key: str) -> int:
        return self.line.whole(self.word(key), key)

    def amount(self, key: str) -> float:
        return self.line.amount(self.word(key), key)


def is_pcarp(text: str) -> bool:
    return bool(_HEADER.search(text[:_HEADER_ROOM]))


def parse_pcarp(text: str, source: Path) -> Document:
    name = None
    header: dict[str, _Row] = {}
    arcs: dict[int, _Row] = {}
    for line in lines_of(text, source):
        row = _Row(line, {key.lower(): word for key, word in _FIELD.findall(line.text)})
        if named := _NAME.match(line.text):
            name = named[1]
        elif "arc" in row.fields:
            if (first := arcs.setdefault(row.whole("arc"), row)) is not row:
                raise line.error(f"repeats arc {row.whole('arc')} of line {first.line.number}.")
        else:
            for key in row.fields:
                if (first := header.setdefault(key, row)) is not row:
                    raise line.error(f"repeats {key} of line {first.line.number}.")
    for key in ("nbarcs", "capacity", "depot"):
        if key not in header:
            raise InputError(f"{source}: no line gives {key}=. Is the file truncated?")
    if (count := header["nbarcs"].whole("nbarcs")) != len(arcs):
        raise header["nbarcs"].line.error(
            f"announces {count} arcs, but {len(arcs)} are listed. Is the file truncated?"
        )
    return {
        "kind": "periodic",
        "name": name or None,
        "horizon": WEEK,
        "streets": [_street(n, row) for n, row in arcs.items() if _reverse(n, arcs) > n],
        "fleet": {
            "depot": header["depot"].whole("Depot"),
            "capacity": header["capacity"].amount("capacity"),
        },
    }


def _reverse(number: int, arcs: dict[int, _Row]) -> int:
    """The same edge the other way. The depot's arc is its own."""
    row = arcs[number]
    other = arcs.get(reverse := row.whole("inv"))
    expected = (number, row.whole("to"), row.whole("From"))
    if other is None or tuple(map(other.whole, ("inv", "From", "to"))) != expected:
        raise row.line.error(f"gives {reverse} for inv, which is not the reverse of arc {number}.")
    return reverse


def _street(number: int, row: _Row) -> Document:
    street: Document = {"id": number, "from": row.whole("From"), "to": row.whole("to")}
    street |= {"time": row.amount("Trav"), "two_way": True}
    if frequency := row.whole("freq"):
        demand, cost = row.amount("Qty"), row.amount("Col")
        street["service"] = {"frequency": frequency, "demand": demand, "time": cost, "cost": cost}
    return street
