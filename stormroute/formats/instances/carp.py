"""Capacitated arc routing benchmarks: CARPLIB, its English and Portuguese tables, bare numbers."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.documents import Document
from stormroute.formats.error_text import shown, suggestion, warn
from stormroute.formats.instances.lines import NUMBER, Line, lines_of

_SPELLINGS = {
    "name": "NOMBRE, NAME, NOME",
    "nodes": "VERTICES",
    "depot": "DEPOSITO, DEPOT",
    "capacity": "CAPACIDAD, CAPACITY, CAPACIDADE",
    "required": "ARISTAS REQ, REQUIRED EDGES, ARESTAS REQUERIDAS",
    "others": "ARISTAS NOREQ, NON REQUIRED EDGES, ARESTAS NAO REQUERIDAS",
    "total": "COSTE TOTAL REQ, TOTAL COST OF REQUIRED EDGES, CUSTO TOTAL DAS ARESTAS REQUERIDAS",
    "required list": "LISTA ARISTAS REQ",
    "other list": "LISTA ARISTAS NOREQ",
    # The vehicle count is the fewest that could do the work, not a limit.
    "ignored": "COMENTARIO, COMMENT, VEHICULOS, VEHICLES, VEICULOS, TIPO COSTES ARISTAS",
}
_KEYWORDS = {word: key for key, words in _SPELLINGS.items() for word in words.split(", ")}
_COST = {"COSTE", "COST", "CUSTO"}
_DEMAND = {"DEMANDA", "DEMAND", "PROCURA"}
_HEADER = re.compile(r"^[^\S\n]*+(?:V[EÉ]RTICES|CAPACI\w++|NOMBRE|NOME)\s*+:", re.I | re.M)
_BARE_START = re.compile(r"\s*+\d++[^\S\n]*+\n\s*+\d++[^\S\n]*+\n")
_ROW = re.compile(r"\(?\s*+(\d++)[\s,;]++(\d++)\s*+\)?(.*)")
_HEADER_ROOM = 2**16  # Characters that are searched to recognise the format.


class _Edge(NamedTuple):
    origin: int
    target: int
    cost: float
    demand: float


@dataclass
class _Instance:
    headers: dict[str, Line] = field(default_factory=dict)
    edges: list[_Edge] = field(default_factory=list)

    def count(self, key: str, what: str) -> int | None:
        line = self.headers.get(key)
        return line.whole(line.text, what) if line else None


def is_carp(text: str) -> bool:
    # Headers stand above the edges or below them.
    ends = f"{text[:_HEADER_ROOM]}\n{text[-_HEADER_ROOM:]}"
    return bool(_BARE_START.match(text) or _HEADER.search(ends))


def parse_carp(text: str, source: Path) -> Document:
    lines = lines_of(text, source)
    instance = _bare(lines, source) if _BARE_START.match(text) else _with_keywords(lines)
    _compare_with_headers(instance, source)
    for key in ("capacity", "depot"):
        if key not in instance.headers:
            words = " or ".join(_SPELLINGS[key].split(", ")[:2])
            raise InputError(f"{source}: no line gives the {key} ({words}). Is the file truncated?")
    if text[-1].isdigit() and _ROW.match(text[text.rfind("\n") + 1 :].strip()):
        warn(source, "the last edge has neither a line end nor END after it. Is it truncated?")
    name, capacity = instance.headers.get("name"), instance.headers["capacity"]
    return {
        "name": name.text if name else None,
        "streets": [_street(number, edge) for number, edge in enumerate(instance.edges, 1)],
        "fleet": {
            "depot": instance.count("depot", "the depot"),
            "capacity": capacity.amount(capacity.text, "the capacity"),
        },
    }


def _street(number: int, edge: _Edge) -> Document:
    street = {"id": number, "from": edge.origin, "to": edge.target, "time": edge.cost}
    return {**street, "two_way": True, "service": {"demand": edge.demand} if edge.demand else None}


def _words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.findall("[A-Z]+", plain.upper())


def _with_keywords(lines: Iterator[Line]) -> _Instance:
    instance, columns, needs_demand = _Instance(), ("cost", "demand"), True
    skipped = []
    for line in lines:
        if row := _ROW.match(line.text):
            instance.edges.append(_edge(line, row, columns, needs_demand))
            continue
        label, _, value = line.text.partition(":")
        words = _words(label)
        key = _KEYWORDS.get(" ".join(words))
        titles = ["cost" if w in _COST else "demand" for w in words if w in _COST | _DEMAND]
        if key in ("required list", "other list"):
            needs_demand = key == "required list"
        elif key and key != "ignored":
            earlier = instance.headers.setdefault(key, line._replace(text=value.strip()))
            if earlier.text != value.strip():
                raise line.error(f"contradicts line {earlier.number}: {shown(line.text)}.")
        elif key or words in (["END"], ["FIN"], ["FIM"]):
            continue
        elif sorted(titles) == ["cost", "demand"] and ":" not in line.text:
            columns = (titles[0], titles[1])
        elif line.text[0] in "(-" or line.text[0].isdigit():
            raise _bad_row(line)
        else:
            skipped.append(line)
    if skipped:
        line, more = skipped[0], f", with {len(skipped) - 1} more" if skipped[1:] else ""
        hint = suggestion(" ".join(_words(line.text.partition(":")[0])), _KEYWORDS)
        warn(line.source, f"line {line.number} was skipped{more}: {shown(line.text)}.{hint}")
    return instance


def _edge(line: Line, row: re.Match[str], columns: tuple[str, str], needs_demand: bool) -> _Edge:
    rest = row[3].upper()
    cells = (rest.replace(",", " ") if rest.startswith(",") else rest.replace(";", " ")).split()
    names = list(columns[: len(cells)])
    if cells and cells[0] in _COST | _DEMAND:
        names = ["cost" if c in _COST else "demand" if c in _DEMAND else "" for c in cells[::2]]
        cells = cells[1::2]
    allowed = [["cost", "demand"]] if needs_demand else [["cost", "demand"], ["cost"]]
    if len(names) != len(cells) or sorted(names) not in allowed:
        raise _bad_row(line)
    found = {name: line.amount(c, f"the {name}") for name, c in zip(names, cells, strict=True)}
    ends = line.whole(row[1], "a node"), line.whole(row[2], "a node")
    return _Edge(*ends, found["cost"], found.get("demand", 0.0))


def _bad_row(line: Line) -> InputError:
    cause = "Is the file truncated?"
    if len(re.findall(r"\d+(?:\.\d+)?", line.text)) > len(_Edge._fields):
        cause = "Variants with more columns, such as time windows (CARPTW), are not read."
    return line.error(
        f"should give two nodes, a cost and a demand, but reads {shown(line.text)}. {cause}"
    )


def _bare(lines: Iterator[Line], source: Path) -> _Instance:
    """Nodes, edges, a row for each edge, vehicles, capacity and two bounds. The depot is node 0."""
    instance = _Instance({"nodes": next(lines), "edges": next(lines)})
    instance.headers["depot"] = Line(source, 1, "0")
    tail = []
    for line in lines:
        if NUMBER.fullmatch(line.text):
            tail.append(line)
        elif (row := _ROW.match(line.text)) and not tail:
            instance.edges.append(_edge(line, row, ("cost", "demand"), needs_demand=True))
        else:
            raise _bad_row(line)
    if len(tail) > 1:
        instance.headers["capacity"] = tail[1]
    if len(tail) == 2:
        warn(source, f"no bounds follow the capacity, {tail[1].text}. Is the file truncated?")
    return instance


def _compare_with_headers(instance: _Instance, source: Path) -> None:
    edges = instance.edges
    required = instance.count("required", "the number of required edges")
    others = instance.count("others", "the number of other edges")
    declared = instance.count("edges", "the number of edges") or (required or 0) + (others or 0)
    limits.STREETS.enforce(declared, source)
    if len(edges) < declared:
        raise InputError(
            f"{source}: the header declares {declared} edges, but the file lists {len(edges)}. "
            "It is truncated, or the header is wrong."
        )
    served = [edge for edge in edges if edge.demand]
    if declared and len(edges) > declared:
        warn(source, f"the header declares {declared} edges. All {len(edges)} listed are used.")
    elif required is not None and required != len(served):
        warn(
            source,
            f"the header declares {required} required edges, but {len(served)} have a demand.",
        )
    nodes = instance.count("nodes", "the number of nodes")
    named = {node for edge in edges for node in (edge.origin, edge.target)}
    if nodes is not None and named and (len(named) != nodes or max(named) > nodes):
        warn(
            source,
            f"the header declares {nodes} nodes, but the edges join {len(named)}, "
            f"numbered up to {max(named)}.",
        )
    if line := instance.headers.get("total"):
        total = sum(edge.cost for edge in served)
        if abs(line.amount(line.text, "the total cost") - total) >= 0.5:
            warn(
                source,
                f"line {line.number} gives {line.text} for the cost of the required edges, but "
                f"they add up to {shown(total)}. The edges are trusted.",
            )
