"""CSV as spreadsheets save it: any separator, a title above the header, and decimal commas."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown
from stormroute.maps.lines import Column, plain_name

_TITLE_LINES = 50  # How far down the header is looked for.
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(\{other}\d*)?")
    for mark, other in (",.", ".,")
}
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.IGNORECASE)


class Table:
    """The rows under the first line that has all the columns of one of `headers`."""

    def __init__(self, text: str, source: object, headers: Sequence[Sequence[str]]) -> None:
        self.source = source
        limits.MAP_LINES.enforce(text.count("\n") - _TITLE_LINES, source)
        limits.VALUES.enforce(max(map(text.count, ",;\t|")), source)
        csv.field_size_limit(limits.FILE_SIZE.most)
        self._separator, start, self.columns, self.keys = self._header(text, headers)
        if twice := [c for i, c in enumerate(self.columns) if c and c in self.columns[:i]]:
            raise InputError(f"{source}: the column {shown(twice[0])} is given twice. Keep one.")
        self.rows = dict(self._rows(text, start))
        """Each row by its line number, without its empty cells."""

    def column(self, *names: str) -> str | None:
        return next((name for name in names if name in self.columns), None)

    def cell(self, line: int, column: str) -> str:
        if column not in self.rows[line]:
            raise InputError(f"{self.source}: line {line} has no value for {shown(column)}.")
        return self.rows[line][column]

    def numbers(self, column: str) -> dict[int, float]:
        cells = {line: re.sub(r"[\s'\u2019]", "", self.cell(line, column)) for line in self.rows}
        decimal = self._decimal_mark(cells, column)
        group = "," if decimal == "." else "."
        numbers = {}
        for line, cell in cells.items():
            plain = cell.replace(group, "") if _GROUPED[group].fullmatch(cell) else cell
            plain = plain.replace(",", ".").replace("\u2212", "-")
            if not _NUMBER.fullmatch(plain) or abs(float(plain)) > limits.LARGEST_NUMBER:
                raise InputError(
                    f"{self.source}: line {line} has {shown(cell)} for {shown(column)}, "
                    "which must be a number."
                )
            numbers[line] = float(plain)
        return numbers

    def _decimal_mark(self, cells: dict[int, str], column: str) -> str:
        """A mark that cannot be grouping thousands, as in 0,5, settles the whole column."""
        for mark in ".,":
            if any(mark in cell and not _GROUPED[mark].fullmatch(cell) for cell in cells.values()):
                return mark
        doubtful = ",." if self._separator == ";" else ","
        for line, cell in cells.items():
            if any(mark in cell for mark in doubtful):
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
            for separator in ",;\t|":
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
                columns: list[str] = [Column.of(plain_name(cell), cell.strip()) for cell in cells]
                for header in headers:
                    if set(header) <= set(columns):
                        return separator, number, columns, header
        examples = ", or ".join(" and ".join(header) for header in headers[:3])
        raise InputError(
            f"{self.source}: no CSV header has the columns {examples}. The file begins "
            f"{shown(text.lstrip()[:100].partition(chr(10))[0])}."
        )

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
                    yield line, {k: v for k, v in zip(self.columns, cells, strict=False) if k and v}
        except csv.Error as error:
            line = start + reader.line_num
            raise InputError(f"{self.source}: line {line} is not valid CSV ({error}).") from None
