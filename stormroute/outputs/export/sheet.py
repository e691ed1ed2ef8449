"""The CSV route sheet: a row for each step."""

import csv
import io
from collections.abc import Sequence

from stormroute.outputs.export.trips import Export, Record

_COLUMNS = ("vehicle", "step", "start", "end", "action", "name", "street")


def sheet(export: Export) -> bytes:
    return table([record for _, record in export.records()], _COLUMNS)


def table(records: Sequence[Record], if_empty: Sequence[str]) -> bytes:
    """Records as CSV, under their keys. With no records, the headings are `if_empty`."""
    columns = list(dict.fromkeys(column for record in records for column in record) or if_empty)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows([cell(record.get(column)) for column in columns] for record in records)
    # Without the mark, Excel reads the file in a local code page.
    return text.getvalue().encode("utf-8-sig")


def cell(value: str | float | None) -> str | float | None:
    """Text that a spreadsheet would take for a formula gets the apostrophe that keeps it text."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value
