"""The rows of a NEARP file, and whether they are as many as its header says."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.documents import Document
from stormroute.formats.error_text import shown, warn
from stormroute.formats.instances.lines import Line, cells_of

_LABEL = re.compile(r'"?(N|E|A|NrE|NrA)(\d++)(?![^\s",;])', re.I)
_LINK = ("the first node", "the second node", "the cost")
_SERVICE = ("the demand", "the service cost")
_COLUMNS = {"N": _SERVICE, "E": _LINK + _SERVICE, "A": _LINK + _SERVICE, "NrE": _LINK, "NrA": _LINK}
_KINDS = {kind.lower(): kind for kind in _COLUMNS}
# What each header counts: in words, and as kinds of row.
_COUNTS = {
    "#Required N": ("required nodes", ("N",)),
    "#Required E": ("required edges", ("E",)),
    "#Edges": ("edges", ("E", "NrE")),
    "#Required A": ("required arcs", ("A",)),
    "#Arcs": ("arcs", ("A", "NrA")),
}


class Row(NamedTuple):
    line: Line
    kind: str
    """The letters of its label: a Node, an Edge or an Arc, with Nr if it is not required."""
    street: Document


def is_row(line: Line) -> bool:
    return bool(_LABEL.match(line.text))


def read_row(line: Line) -> Row:
    label, *cells = cells_of(line.text)
    parts = _LABEL.fullmatch(label)
    kind = _KINDS[parts[1].lower()] if parts else "NrE"
    columns = _COLUMNS[kind]
    if not parts or len(cells) != len(columns):
        cause = "Is the file truncated?"
        if len(cells) > len(columns):
            cause = "Variants with more columns are not read."
        raise line.error(
            f"should give a label, {', '.join(columns[:-1])} and {columns[-1]}, but reads "
            f"{shown(line.text)}. {cause}"
        )
    if kind == "N":
        cells = [parts[2], parts[2], "0", *cells]
    origin, target = map(line.whole, cells[:2], _LINK)
    time, *service = map(line.amount, cells[2:], (_LINK[2], *_SERVICE))
    street = {"id": kind + parts[2], "from": origin, "to": target, "time": time}
    street |= {"two_way": "A" not in kind, "service": {"demand": service[0]} if service else None}
    return Row(line, kind, street)


def compare_counts(headers: Mapping[str, Line], rows: Sequence[Row], source: Path) -> None:
    """Fewer rows than the header declares is an error, and any other disagreement a warning."""
    listed = Counter(row.kind for row in rows)
    for keyword, (what, kinds) in _COUNTS.items():
        if (line := headers.get(keyword)) is None:
            warn(source, f"no line gives `{keyword}:`, so the file may lack some of its {what}.")
            continue
        declared, count = line.whole(line.text, keyword), sum(listed[kind] for kind in kinds)
        limits.STREETS.enforce(declared, source)
        if count < declared:
            raise line.error(
                f"declares {declared} {what}, but the file lists {count}. "
                "It is truncated, or the header is wrong."
            )
        if count > declared:
            warn(source, f"the header declares {declared} {what}. All {count} listed are used.")
    if not rows:
        raise InputError(f"{source}: no row follows the header. Is the file truncated?")
    named = {row.street[end] for row in rows for end in ("from", "to")}
    if line := headers.get("#Nodes"):
        nodes = line.whole(line.text, "#Nodes")
        if len(named) != nodes or max(named) > nodes:
            warn(
                source,
                f"the header declares {nodes} nodes, but the rows name {len(named)}, "
                f"numbered up to {max(named)}.",
            )
