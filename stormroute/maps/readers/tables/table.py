"""CSV as spreadsheets save it: any separator, a title above the header, and decimal commas."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, takewhile, zip_longest

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown, warn
from stormroute.maps.columns import quantities
from stormroute.maps.columns.headers import squashed
from stormroute.maps.lines import Column, clean_text, plain_name

_TITLE_LINES = 50  # How far down the header is looked for.
_FOOTER_LINES = 10
_LONGEST_TEXT = 200
_UNITS = {*quantities.UNITS, "mph", "kmh", "kph", "s", "min", "deg", "degrees"}
_ONE_LATITUDE = re.compile(r"(?!.*lat.*lat).*\blat(itude)?\b.*")
_SEPARATORS = ",;\t|"


class NoHeaderError(InputError):
    """No line has the columns that are needed."""


class Table:
    """The rows under the first line that has all the columns of one of `headers`.

    With `shapes`, a cell may hold a geometry, and the `maps` extra is needed.
    """

    def __init__(
        self, text: str, source: object, headers: Sequence[Sequence[str]], *, shapes: bool = True
    ) -> None:
        self.source, self._shapes = source, shapes
        limits.MAP_LINES.enforce(text.count("\n") - _TITLE_LINES, source)
        limits.VALUES.enforce(max(map(text.count, _SEPARATORS)), source)
        csv.field_size_limit(limits.FILE_SIZE.most)
        self._separator, start, self.columns, self.keys = self._header(text, headers)
        if twice := [c for i, c in enumerate(self.columns) if c and c in self.columns[:i]]:
            raise InputError(f"{source}: the column {shown(twice[0])} is given twice. Keep one.")
        self.rows = dict(self._rows(text, start))
        """Each row by its line number, without its empty cells."""
        self.doubtful = ",." if self._separator == ";" else ","
        """The marks that may be decimal or may group thousands, the likelier to group last."""
        self._read_units_row()
        self._drop_footer()

    def column(self, *names: str) -> str | None:
        found = self.columns_of((name,) for name in names)
        return found[0] if found else None

    def columns_of(self, headers: Iterable[Sequence[str]]) -> Sequence[str]:
        """Its columns for the first of these headers that it has, or none."""
        return _matching(self.columns, list(headers))

    def cells(self, column: str) -> dict[int, str]:
        """Those that are not empty, by line."""
        return {line: row[column] for line, row in self.rows.items() if column in row}

    def cell(self, line: int, column: str) -> str:
        if column not in self.rows[line]:
            raise InputError(f"{self.source}: line {line} has no value for {shown(column)}.")
        return self.rows[line][column]

    def numbers(self, column: str) -> dict[int, float]:
        cells = {line: quantities.quantity(self.cell(line, column)).digits for line in self.rows}
        decimal = self.decimal_mark(cells, column)
        numbers = {}
        for line, cell in cells.items():
            if (number := quantities.number(cell, decimal)) is None:
                raise self.not_a_number(line, column)
            numbers[line] = number
        return numbers

    def not_a_number(self, line: int, column: str) -> InputError:
        return InputError(
            f"{self.source}: line {line} has {shown(self.rows[line][column])} for "
            f"{shown(column)}, which must be a number."
        )

    def decimal_mark(self, cells: Mapping[int, str], column: str) -> str:
        """Refuses a column whose marks could all be grouping thousands."""
        if mark := quantities.decimal_mark(cells.values()):
            return mark
        for line, cell in cells.items():
            if cell[-1:].isdigit() and any(mark in cell for mark in self.doubtful):
                raise InputError(
                    f"{self.source}: line {line} has {shown(cell)} for {shown(column)}, where the "
                    "mark may be a decimal one or may group thousands. Save it with commas between "
                    "cells, decimal points and no grouping."
                )
        return "."

    def _header(
        self, text: str, headers: Sequence[Sequence[str]]
    ) -> tuple[str, int, list[str], Sequence[str]]:
        filled = ((n, line) for n, line in enumerate(io.StringIO(text), 1) if line.strip())
        for number, line in islice(filled, _TITLE_LINES):
            for separator in _SEPARATORS:
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
                columns: list[str] = [Column.of(plain_name(cell), cell.strip()) for cell in cells]
                # A title may be one word, such as Shape.
                usable = headers if len(columns) > 1 else [h for h in headers if h[0] != "shape"]
                if keys := _matching(columns, usable):
                    return separator, number, columns, keys
        examples = ", or ".join(" and ".join(header) for header in headers[:3])
        first = text.lstrip()[:100].partition("\n")[0]
        of_points = ("from", "to") in headers and _ONE_LATITUDE.fullmatch(first.lower())
        raise NoHeaderError(
            f"{self.source}: no CSV header has the columns {examples}. The file begins "
            f"{shown(first)}.{' It seems to list points, not lines.' if of_points else ''}"
        )

    def _tidied(self, column: str, cell: str) -> str:
        """Ids stay as they are typed, and a geometry needs no tidying."""
        return cell if column in self.keys or len(cell) > _LONGEST_TEXT else clean_text(cell)

    def _read_units_row(self) -> None:
        """A first row of units, with a dash or nothing for an id, belongs to the header."""
        line, first = next(iter(self.rows.items()), (0, {}))
        units = {key: squashed(cell) for key, cell in first.items()}
        if len(self.rows) < 2 or units.get(self.keys[0]) or set(units.values()) - _UNITS - {""}:
            return
        del self.rows[line]
        for key, unit in units.items():
            if unit in _UNITS and key not in self.keys:
                for row, cell in self.cells(key).items():
                    self.rows[row][key] = f"{cell} {unit}" if cell[-1].isdigit() else cell

    def _drop_footer(self) -> None:
        """Passes over last lines, such as a total or a source, that lack a needed cell."""
        last = islice(reversed(self.rows.items()), _FOOTER_LINES)
        footer = [line for line, _ in takewhile(lambda each: self._is_a_note(each[1]), last)]
        if footer and len(footer) < len(self.rows):
            text = next(iter(self.rows[footer[-1]].values()), "")
            for line in footer:
                del self.rows[line]
            warn(
                self.source,
                f"the text from line {footer[-1]} on ({shown(text)}) was taken as a footer.",
            )

    def _is_a_note(self, row: Mapping[str, str]) -> bool:
        """A row that is cut short begins as others do, which a note does not."""
        given = [row[key] for key in self.keys if key in row]
        if len(given) == len(self.keys) or len(self.keys) == 1 or len(row) > 3:
            return False
        if self._shapes:
            from stormroute.maps.readers.wkt import geometry_of

            if any(geometry_of(cell) is not None for cell in row.values()):
                return False
        others = (
            each.get(key) for each in self.rows.values() if each is not row for key in self.keys
        )
        return not any(map(str.isdigit, given)) and set(given).isdisjoint(others)

    def _repeats_header(self, cells: Sequence[str]) -> bool:
        pairs = zip_longest(map(plain_name, cells), self.columns)
        return all(cell == column for cell, column in pairs)

    def _rows(self, text: str, start: int) -> Iterator[tuple[int, dict[str, str]]]:
        lines = islice(io.StringIO(text), start, None)
        trimmed = (line.rstrip(" \n") + "\n" for line in lines)
        reader = csv.reader(trimmed, delimiter=self._separator, skipinitialspace=True, strict=True)
        try:
            for row in reader:
                cells, line = [cell.strip() for cell in row], start + reader.line_num
                if any(cells[len(self.columns) :]):
                    raise InputError(
                        f"{self.source}: line {line} has {len(cells)} cells, but the header has "
                        f"{len(self.columns)}. Quote a cell with {shown(self._separator)} in it."
                    )
                if any(cells) and not self._repeats_header(cells):
                    pairs = zip(self.columns, cells, strict=False)
                    yield line, {k: self._tidied(k, v) for k, v in pairs if k and v}
        except csv.Error as error:
            line = start + reader.line_num
            raise InputError(f"{self.source}: line {line} is not valid CSV ({error}).") from None


def _matching(columns: Sequence[str], headers: Sequence[Sequence[str]]) -> Sequence[str]:
    """The columns of the first header that is among them, or failing that, is spelt much alike."""
    for plain in (str, squashed):
        own = {plain(column): column for column in reversed(columns)}
        for header in headers:
            if all(plain(name) in own for name in header):
                return [own[plain(name)] for name in header]
    return ()
