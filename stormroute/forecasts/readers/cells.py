"""A table's column as numbers or as times."""

import math
from collections.abc import Iterable, Mapping
from datetime import datetime

from stormroute.errors import InputError
from stormroute.forecasts import times
from stormroute.formats.error_text import shown
from stormroute.maps.columns.quantities import small_number
from stormroute.maps.lines import spelling
from stormroute.maps.readers.tables.table import Table

_WORDS = "na n/a #n/a nan null none m missing - -- --- / // /// . ? \N{EN DASH} \N{EM DASH}"
_MISSING = frozenset(_WORDS.split())
_TRACE = "t"  # Too little to measure, in American records.


def numbers(
    table: Table, column: str, *, needed: bool = False, lines: Iterable[int] | None = None
) -> dict[int, float]:
    """For these `lines` or for all, with NaN for a missing value unless one is `needed`.

    No weather is in the thousands, so a comma is a decimal mark.
    """
    found = {}
    read: dict[str, float | None] = {_TRACE: 0.0}
    for line in table.rows if lines is None else lines:
        cell = (table.cell(line, column) if needed else table.rows[line].get(column, "-")).lower()
        if cell not in read:
            read[cell] = math.nan if cell in _MISSING and not needed else small_number(cell)
        if (number := read[cell]) is None:
            raise table.not_a_number(line, column)
        found[line] = number
    return found


def has_numbers(table: Table, column: str) -> bool:
    return any(small_number(cell) is not None for cell in table.cells(column).values())


def moments(
    cells: Mapping[int, str], column: str, source: object, *, days: bool = False
) -> dict[int, datetime]:
    """With `days`, a column that has only dates is read too."""
    distinct = set(cells.values())
    day_first = times.day_comes_first(sorted(distinct))
    read = {cell: times.moment(cell, day_first=day_first) for cell in distinct}
    # Some programs write midnight as the day alone.
    if days or any(read.values()):
        bare = [cell for cell in distinct if read[cell] is None]
        read |= {cell: times.moment(f"{cell} 00:00", day_first=day_first) for cell in bare}
    found = {}
    for line, cell in cells.items():
        if (when := read[cell]) is None:
            doubtful = day_first is None and times.moment(cell, day_first=True)
            fault = "may have the day or the month first" if doubtful else "is no date and time"
            raise InputError(
                f"{source}: line {line} has {shown(cell)} for {shown(spelling(column))}, which "
                f"{fault}. Write it as 2027-01-15T18:00Z."
            )
        found[line] = when
    return found
