"""The rows of a sheet, or the features of a layer: which are wanted, whose, and in what order."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from stormroute.errors import InputError
from stormroute.formats.error_text import encodable, offered, shown, suggestion, warn
from stormroute.maps.columns import quantities
from stormroute.maps.columns.headers import squashed
from stormroute.maps.lines import spelling
from stormroute.scoring.choices import Choices
from stormroute.scoring.reading import columns


class Row(NamedTuple):
    where: str
    """Such as "line 7"."""
    cells: dict[str, str]
    """Those that are not empty."""
    shape: Any = None
    """A feature's geometry, as shapely's."""


class Rows:
    """One file. `crs` is None if a layer names none."""

    def __init__(
        self,
        source: Path,
        rows: list[Row],
        choices: Choices,
        headers: Iterable[str] = (),
        crs: str | None = None,
    ) -> None:
        self.source, self.every, self.choices, self.crs = source, rows, choices, choices.crs or crs
        self.stem = Path(re.sub(r"\.(gz|bz2)$", "", encodable(source.name))).stem
        self.columns = list(dict.fromkeys([*headers, *(key for r in rows for key in r.cells)]))
        self.roles = columns.roles(self.columns, choices, source)
        drawn = any(row.shape is not None for row in rows)
        exported = self.roles.keys() >= {"street", "from", "order"}
        self.lists_streets = not drawn or exported or choices.street_column is not None
        """Whether its streets are taken from a column, and not from its shapes."""
        if drawn and "name" in self.columns:
            self.roles.setdefault("route", "name")
        if "route" in self.roles and not drawn:
            _fill_down(rows, self.roles["route"])
        self.kept = rows
        for condition in choices.where:
            column, values = self.condition(condition)
            self.kept = [r for r in self.kept if _plain(r.cells.get(column, "")) in values]

    def condition(self, text: str) -> tuple[str, set[str]]:
        """The column and the values of a --where."""
        header, equals, listed = text.partition("=")
        if not equals:
            raise InputError(f"--where is {shown(text)}, but must be COLUMN=VALUE.")
        column = columns.named(header, self.columns, "--where", self.source)
        return column, {_plain(value) for value in (listed, *listed.split(","))}

    def cell(self, role: str, row: Row) -> str | None:
        """Less the apostrophe with which `export` keeps text from being taken for a formula."""
        text = row.cells.get(self.roles[role]) if role in self.roles else None
        return text and re.sub(r"^'(?=\s*[-=+@])", "", text)

    def first(self, role: str, rows: Sequence[Row]) -> str | None:
        return next(filter(None, (self.cell(role, row) for row in rows)), None)

    def header(self, role: str) -> str:
        return shown(spelling(self.roles[role]))

    def routes(self) -> dict[str, list[Row]]:
        """The rows of each route, in order. A shape with no name is a route of its own."""
        groups: dict[str, list[Row]] = {}
        spellings: dict[str, str] = {}
        apart = not self.lists_streets and len(self.kept) > 1 and "order" not in self.roles
        for number, row in enumerate(self.kept, 1):
            name = self.cell("route", row) or (f"{self.stem} {number}" if apart else self.stem)
            groups.setdefault(spellings.setdefault(_plain(name).rstrip("."), name), []).append(row)
        groups = dict(pair for each in groups.items() for pair in self._by_depot(*each))
        if "order" in self.roles and not self.choices.zones:
            return {name: self._in_order(name, rows) for name, rows in groups.items()}
        if self.lists_streets and not self.zones:
            warn(
                self.source,
                "no column gives an order, so the streets are driven as the rows list them. "
                "Name one with --order-column, or have them planned with --zones.",
            )
        return groups

    @property
    def zones(self) -> bool:
        """Whether its streets are in no order."""
        by_zone = squashed(self.roles.get("route", "")) in map(squashed, columns.ZONES.split())
        return self.choices.zones or (by_zone and "order" not in self.roles)

    @cached_property
    def treats(self) -> dict[str | None, bool | None]:
        """What each value of the column that says so means. Among ticks, a blank is no."""
        cells = Counter(self.cell("treats", row) for row in self.kept)
        meanings = {c: not columns.is_refill(c) and columns.treats(c) for c in cells if c}
        if unknown := [cell for cell, meaning in meanings.items() if meaning is None]:
            warn(
                self.source,
                f"{shown(unknown)} under {self.header('treats')} is neither yes nor no, so such "
                f"rows ({sum(cells[cell] for cell in unknown):,}) treat where that is needed.",
            )
        ticks = set(meanings.values()) == {True}
        blank = False if ticks else None
        return {cell: meanings[cell] if cell else blank for cell in (None, *cells)}

    def _by_depot(self, name: str, rows: list[Row]) -> list[tuple[str, list[Row]]]:
        """Each depot may have a route 1."""
        depots = dict.fromkeys(self.cell("depot", row) for row in rows)
        if len(depots) == 1 or None in depots:
            return [(name, rows)]
        return [(f"{d} {name}", [r for r in rows if self.cell("depot", r) == d]) for d in depots]

    def _in_order(self, name: str, rows: list[Row]) -> list[Row]:
        cells = [self.cell("order", row) or "" for row in rows]
        if not all(cells):
            raise InputError(
                f"{self.source}: {rows[cells.index('')].where} has no value for "
                f"{self.header('order')}. Give it its place in the route."
            )
        mark = quantities.decimal_mark(cells) or "."
        numbers = [quantities.number(cell, mark) for cell in cells]
        odd = [index for index, cell in enumerate(cells) if not re.match(r"[-+.]?\d", cell)]
        if odd and numbers.count(None) <= len(cells) / 2:
            raise InputError(
                f"{self.source}: {rows[odd[0]].where} has {shown(cells[odd[0]])} for "
                f"{self.header('order')}, but the rest of its route has numbers. Give it one."
            )
        keys: list[Any] = list(map(_natural, cells)) if None in numbers else numbers
        if len(set(keys)) < len(keys):
            twice = cells[keys.index(Counter(keys).most_common(1)[0][0])]
            cure = " If they are of several routes, name that column with --route-column."
            warn(
                self.source,
                f"the route {shown(name)} has the order {shown(twice)} more than once. "
                f"Such rows are driven as the file lists them.{cure * ('route' not in self.roles)}",
            )
        return [rows[index] for index in sorted(range(len(rows)), key=keys.__getitem__)]


def refuse_unmet(files: Sequence[Rows], conditions: Sequence[str]) -> None:
    """Refuses files with no rows, and conditions that leave none. Warns of an idle value."""
    for text in conditions:
        found = {r.cells.get(f.condition(text)[0], "") for f in files for r in f.every}
        known, listed = set(map(_plain, found)), text.partition("=")[2]
        idle = [value for value in listed.split(",") if _plain(value) not in known]
        if idle and _plain(listed) not in known:
            hint = suggestion(idle[0], found) or f" The values are {offered(found)}."
            sentence = f"{shown(idle[0])} in --where picks no row.{hint}"
            if len(idle) > listed.count(","):
                raise InputError(f"{files[0].source}: {sentence}")
            warn(files[0].source, sentence)
    if not any(file.kept for file in files):
        why = "no row meets every --where" if conditions else "the file has no routes in it"
        raise InputError(f"{files[0].source}: {why}.")


def _fill_down(rows: Sequence[Row], column: str) -> None:
    """Merged cells are saved with the value in only the first."""
    for above, row in pairwise(rows):
        if column in above.cells:
            row.cells.setdefault(column, above.cells[column])


def _plain(value: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", value).casefold().split())


def _natural(text: str) -> tuple[str | float, ...]:
    """A key by which "2b" comes before "10a"."""
    parts = re.split(r"([0-9]+)", _plain(text))
    return tuple(float(part) if index % 2 else part.strip() for index, part in enumerate(parts))
