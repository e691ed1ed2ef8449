"""The length of each row of an edge list, in metres."""

from collections import Counter
from statistics import median

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, warn
from stormroute.maps.choices import Choices
from stormroute.maps.columns import lengths
from stormroute.maps.columns.networks import cost_of_length
from stormroute.maps.columns.quantities import METRES, Quantity, decimal_mark, quantity
from stormroute.maps.columns.sheet import column_named, is_blank
from stormroute.maps.lines import StreetMap, spelling
from stormroute.maps.readers.tables.table import Table

_PLAIN = ("length", "distance", "dist", "len")
_COSTS = ("weight", "cost")
_UNITS = ("metres", "meters", "miles", "feet", "m", "km", "mi", "ft")
# Taken first, in this order, and even where the rows have a geometry to measure.
_USUAL = (*(f"{name}_{unit}" for name in _PLAIN + _COSTS for unit in _UNITS), *_UNITS, *_PLAIN)
_SHORTEST_TYPICAL_STREET = 5  # A lower median suggests that the lengths are not in metres.
_WINDING = 0.7  # The least that a typical straight distance is of a street's length.


class RowLengths:
    """`on_earth` has the metres that each row is drawn as, or is empty."""

    def __init__(self, table: Table, street_map: StreetMap, on_earth: dict[int, float]) -> None:
        self._table, self._map, self._on_earth = table, street_map, on_earth

    def read(self, choices: Choices, *, placed: bool, bent: bool) -> dict[int, float]:
        """A row may lack one if the map is `placed`. With `bent` lines, they need none."""
        table, given = self._table, lengths.length_unit(choices)
        if choices.length_column:
            names = list(filter(None, table.columns))
            column = column_named("--length-column", choices.length_column, names, table.source)
            return self._of(column, given, placed, sure=True)
        usual = [column for column in table.columns if column in _USUAL]
        columns = sorted(usual, key=_USUAL.index)
        unsure = [key for key in _COSTS if key in table.columns]
        if not (bent and self._on_earth):
            unsure += [key for key in lengths.possible_columns(table.columns) if key not in usual]
            columns += [key for key in lengths.length_columns(table.columns) if key not in usual]
        for column in (*columns, *unsure):
            if stated := self._of(column, given, placed, sure=column in columns, bent=bent):
                return stated
        if not placed:
            raise InputError(
                f"{table.source}: there is no length or distance column. "
                "Name one with --length-column, or add --nodes."
            )
        if given:
            warn(table.source, "--length-unit was not used. Name a column with --length-column.")
        self._map.columns.append("lengths: none, so they are measured on the map (--length-column)")
        return {}

    def _of(
        self, column: str, given: str | None, placed: bool, *, sure: bool, bent: bool = False
    ) -> dict[int, float]:
        """Empty if the column holds something else. Some are not `sure` to be lengths."""
        table, name = self._table, spelling(self._table.column(column) or column)
        texts = {row: text for row, text in table.cells(column).items() if not is_blank(text)}
        if column == "cost":
            texts = cost_of_length({row: table.rows[row] for row in texts})
        cells = {row: quantity(text) for row, text in texts.items()}
        bare = {row: cell for row, cell in cells.items() if not cell.unit}
        unit = given or lengths.header_unit(column)
        decimal = self._decimal_mark(column, bare, unit, placed)
        numbers = lengths.in_metres(bare, decimal, "m")
        ratio = lengths.metres_per_unit(numbers, self._on_earth) if self._on_earth else None
        named = lengths.header_unit(column) if sure else None
        if ratio and not given and not named and not _is_a_length(ratio, sure, bent):
            what = "is in degrees" if lengths.nearest_unit(ratio) is None else "is no length"
            self._map.assumed.append(f"{name} {what}, by the map (--length-column)")
            return {}
        if numbers and not unit:
            unit = self._unit(list(numbers.values()), ratio, cells)
        stated = lengths.in_metres(cells, decimal, unit or "m")
        self._check(column, stated, texts, placed)
        if self._on_earth:
            lengths.warn_if_far_off(
                lengths.metres_per_unit(stated, self._on_earth), name, table.source
            )
            stated = {row: n for row, n in stated.items() if n or not self._on_earth[row]}
        if stated:
            remark = f"in {unit}" if numbers else "in each cell's unit"
            self._map.columns.append(f"lengths: {name}, {remark} ({lengths.FLAGS})")
        if stated and (lacking := len(table.rows) - len(stated)):
            self._map.assumed.append(
                f"lengths measured on the map, where none is given: {lacking:,}"
            )
        return stated

    def _decimal_mark(
        self, column: str, bare: dict[int, Quantity], unit: str | None, placed: bool
    ) -> str:
        digits = {row: cell.digits for row, cell in bare.items()}
        if mark := decimal_mark(digits.values()):
            return mark
        marks = {mark for cell in digits.values() for mark in ",." if mark in cell}
        whole = [int(cell) for cell in digits.values() if cell.isdecimal()]
        # Beside 984 and 656, 1,312 is not a street of little more than a metre.
        if len(marks) == 1 and whole and min(whole) >= 20 and unit not in ("km", "mi"):
            marked = [cell for cell in digits.values() if not cell.isdecimal()]
            if all(cell[1:2] in marks for cell in marked) and marks == {self._table.doubtful[-1]}:
                return "." if marks == {","} else ","
        if placed and len(marks) == 1 and marks <= set(self._table.doubtful) and unit:
            return self._mark_by_map(bare, unit) or self._table.decimal_mark(digits, column)
        return self._table.decimal_mark(digits, column)

    def _mark_by_map(self, bare: dict[int, Quantity], unit: str) -> str | None:
        marked = {row: cell for row, cell in bare.items() if not cell.digits.isdecimal()}
        for mark in ".," if self._on_earth else ():
            ratio = lengths.metres_per_unit(lengths.in_metres(marked, mark, unit), self._on_earth)
            if 0.1 < (ratio or 0) < 10:
                return mark
        return None

    def _unit(self, numbers: list[float], ratio: float | None, cells: dict[int, Quantity]) -> str:
        """That of numbers which have none, under a header which has none."""
        written = Counter(cell.unit for cell in cells.values() if cell.unit)
        unit = (ratio and lengths.nearest_unit(ratio)) or self._map.units.get("length")
        unit = unit or (next(iter(written)) if len(written) == 1 else None)
        if not unit and (typical := median(numbers)) < _SHORTEST_TYPICAL_STREET:
            unit = "km"
            warn(
                self._table.source,
                f"lengths have no unit, and a typical one is {shown(typical)}, so they were read "
                "as kilometres. If they are miles or metres, add --length-unit mi or m.",
            )
        self._map.assumed.append(f"lengths: in {unit or 'm'} (--length-unit)")
        return unit or "m"

    def _check(
        self, column: str, stated: dict[int, float], texts: dict[int, str], placed: bool
    ) -> None:
        table = self._table
        if not placed and (row := next((row for row in table.rows if row not in stated), None)):
            cell = table.cell(row, column)
            if (quantity(cell).metres(".", "m") or 0) < 0:
                raise InputError(f"{table.source}: line {row} has the negative {column} {cell}.")
            raise table.not_a_number(row, column)
        if unread := [row for row in texts if row not in stated]:
            warn(
                table.source,
                f"{shown(column)} cannot be read as a length on {len(unread):,} rows, such as "
                f"line {unread[0]} with {shown(texts[unread[0]])}. Those were measured on the map.",
            )


def _is_a_length(ratio: float, sure: bool, bent: bool) -> bool:
    """Whether numbers are lengths, if one of them is `ratio` metres on the map."""
    unit = lengths.nearest_unit(ratio)
    return unit is not None and (sure or (0.97 if bent else _WINDING) < ratio / METRES[unit] < 1.1)
