"""Node, edge and arc routing benchmarks, which are also called mixed capacitated general routing.

A required node is a loop that takes no time. Service costs are the same for every plan, and are
left out, as they are from the files' optimal values.
"""

import re
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.documents import Document
from stormroute.formats.error_text import shown, suggestion, warn
from stormroute.formats.instances.lines import Line, cells_of, lines_of
from stormroute.formats.instances.nearp_rows import Row, compare_counts, is_row, read_row

_KEYWORDS = (
    "Name",
    "Optimal value",
    "#Vehicles",
    "Capacity",
    "Depot Node",
    "#Nodes",
    "#Edges",
    "#Arcs",
    "#Required N",
    "#Required E",
    "#Required A",
)
_HEADERS = {
    keyword: re.compile(
        r"\W*+" + keyword.lstrip("#").replace(" ", r"[\s_]*+") + r"\b[\s\"]*+[:=,;\t](.*)", re.I
    )
    for keyword in _KEYWORDS
}
_MARKS = re.compile(
    r'^[ \t"]*+(?:#Required [NEA][ "]*+[:,;\t]|Optimal value.*+\s++"?#Vehicles|Re[NEA]\.\W++[DF])',
    re.I | re.M,
)
_TITLES = re.compile(r"\W*+(?:Re[NEA]\.|EDGE|ARC)\W*+(?:$|DEMAND|FROM)", re.I)
# A second copy may begin in the middle of the first one's last line.
_NAME = re.compile(r"(?:^|(?<=[\d.\ufeff]))[ \t]*+Name[ \t]*+:", re.I | re.M)
_MOST_COPIES = 16  # That are compared whole.
_HEADER_ROOM = 2**12  # Characters that are searched to recognise the format.


@dataclass
class _Instance:
    headers: dict[str, Line] = field(default_factory=dict)
    rows: dict[str, Row] = field(default_factory=dict)
    repeats: list[Line] = field(default_factory=list)
    remarks: list[Line] = field(default_factory=list)


def is_nearp(text: str) -> bool:
    return bool(_MARKS.search(text[:_HEADER_ROOM]))


def stated_optimum(text: str, source: Path) -> float | None:
    """The file's `Optimal value`, unless that is unknown."""
    line = _instance(_once(text, source), source).headers.get("Optimal value")
    return None if line is None or line.text == "-1" else line.amount(line.text, "the optimum")


def parse_nearp(text: str, source: Path) -> Document:
    text = _once(text, source)
    instance = _instance(text, source)
    headers, rows = instance.headers, list(instance.rows.values())
    for keyword in ("Capacity", "Depot Node"):
        if keyword not in headers:
            raise InputError(f"{source}: no line gives `{keyword}:`. Is the file truncated?")
    compare_counts(headers, rows, source)
    _warn_of_oddities(instance, text, source)
    name, depot, capacity = headers.get("Name"), headers["Depot Node"], headers["Capacity"]
    return {
        "name": (name and name.text) or None,
        "streets": [row.street for row in rows],
        "fleet": {
            "depot": depot.whole(depot.text, "the depot"),
            "capacity": capacity.amount(capacity.text, "the capacity"),
            "vehicles": _vehicles(headers.get("#Vehicles"), source),
        },
    }


def _once(text: str, source: Path) -> str:
    """The first copy, where a file holds its text several times."""
    starts = [match.start() for match in islice(_NAME.finditer(text), _MOST_COPIES)]
    if len(starts) < 2:
        return text
    first = text[starts[0] : starts[1]].strip(" \t\n\ufeff")
    for start, end in zip(starts[1:], [*starts[2:], None], strict=True):
        if text[start:end].strip(" \t\n\ufeff") != first:
            # Copies that differ only in their remarks still read as one, and others contradict.
            return _NAME.sub("\nName:", text.replace("\ufeff", "")).removeprefix("\n")
    warn(source, f"the file holds the same text {len(starts)} times. One copy is used.")
    return text[: starts[1]].rstrip("\ufeff") + "\n"


def _instance(text: str, source: Path) -> _Instance:
    instance = _Instance()
    for line in lines_of(text, source, comments=False):
        if is_row(line):
            row = read_row(line)
            if (first := instance.rows.setdefault(row.street["id"], row)).street != row.street:
                raise line.error(f"gives other figures for the label of line {first.line.number}.")
            instance.repeats += [line] * (first is not row)
        elif header := _header(line):
            keyword, value = header
            if (earlier := instance.headers.setdefault(keyword, value)).text != value.text:
                raise line.error(
                    f"contradicts line {earlier.number}: {shown(line.text)}. "
                    "A file must hold one instance."
                )
        elif cells_of(line.text) and not _TITLES.match(line.text):
            instance.remarks.append(line)
    return instance


def _header(line: Line) -> tuple[str, Line] | None:
    for keyword, pattern in _HEADERS.items():
        if found := pattern.match(line.text):
            return keyword, line._replace(text=found[1].strip(' \t\xa0",;'))
    return None


def _vehicles(line: Line | None, source: Path) -> int | None:
    if line and re.fullmatch(r"-1([.,]0+)?", line.text):
        return None
    count = line.whole(line.text, "the number of vehicles") if line else 0
    limits.VEHICLES.enforce(count, source)
    if not count:
        warn(source, "`#Vehicles:` is missing or 0, so there is no limit on the vehicles.")
    return count or None


def _warn_of_oddities(instance: _Instance, text: str, source: Path) -> None:
    if repeats := instance.repeats:
        warn(source, f"{len(repeats)} rows are listed twice, from line {repeats[0].number}.")
    *_, last = instance.rows.values()
    # Below the rows, the published files say in words where they come from.
    skipped = [
        line
        for line in instance.remarks
        if line.text[0] != "#" or ":" in line.text
        if line.number < last.line.number or not re.fullmatch(r"\W*[^\W\d]{2}[^:]*", line.text)
    ]
    if skipped:
        line, more = skipped[0], f", with {len(skipped) - 1} more" if skipped[1:] else ""
        hint = suggestion(line.text.partition(":")[0], _KEYWORDS)
        warn(source, f"line {line.number} was skipped{more}: {shown(line.text)}.{hint}")
    # A required row ends with its service cost, which is not used.
    if text[-1].isdigit() and last.line.number > text.count("\n") and not last.street["service"]:
        warn(source, "the last row has no line end after it. Is the file truncated?")
