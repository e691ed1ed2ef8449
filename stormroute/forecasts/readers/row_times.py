"""When each row of a table was issued, and when it is valid."""

from datetime import UTC, datetime, timedelta, tzinfo
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.forecasts import times
from stormroute.forecasts.readers import cells
from stormroute.formats.error_text import shown
from stormroute.maps.readers.tables.table import Table

_UTC, _LOCAL = ("utc", "gmt", "_z"), ("local", "local_time", "lst")


def _with_zones(names: str) -> list[str]:
    zones = ["", *(f"_{zone.lstrip('_')}" for zone in (*_UTC, *_LOCAL))]
    return [name + zone for name in names.split() for zone in zones]


_VALID = _with_zones(
    "valid valid_time valid_dttm valid_date valid_at date_time timestamp time date obs_time "
    "observation_time observed observed_at forecast_time mess_datum"
)
_ISSUED = _with_zones(
    "issued issue issue_time issued_at issue_date forecast_reference_time reference_time ref_time "
    "fcst_dttm fcdate run run_time model_run init init_time base_time analysis_time"
)
_LEAD = ("lead_time", "lead", "lead_h", "lead_hours", "lead_time_h", "step", "forecast_hour", "fhr")
_PARTS = ("year", "month", "day")
HEADERS = [
    *((name,) for name in ("time", "valid", "date", *_VALID)),
    _PARTS,
    *((issued, lead) for issued in _ISSUED for lead in _LEAD),
]
"""A table of weather has the columns of one of these."""
_LONGEST_LEAD = 10_000  # Hours.


class RowTimes(NamedTuple):
    """By line. A valid time has no offset if the file gives none, and is then in `zone`."""

    valid: dict[int, datetime]
    issued: dict[int, datetime]
    zone: tzinfo
    note: str


def row_times(table: Table, chosen: tzinfo | None) -> RowTimes:
    """`chosen` is the zone of --time-zone."""
    issue, column = table.column(*_ISSUED), table.column(*_VALID)
    if column != table.column("time") and not issue and table.column(*_LEAD):
        issue = table.column("time")  # As xarray names it, beside step and valid_time.
    issued = {}
    if issue:
        texts = {line: table.cell(line, issue) for line in table.rows}
        stamps = cells.moments(texts, issue, table.source, days=True)
        issued = {n: times.placed(when, _zone(issue, chosen)) for n, when in stamps.items()}
    if column or table.columns_of([_PARTS]):
        column, texts = _stamps(table, column)
        valid = cells.moments(texts, column, table.source)
    else:
        column = table.column(*_LEAD) or ""
        valid = _after(issued, table, column)
    zone = _zone(column, chosen)
    if offsets := {str(when.tzinfo) for when in valid.values() if when.tzinfo}:
        note = f"Times are in {' and '.join(sorted(offsets))}."
    elif zone is chosen or column.endswith(_UTC):
        note = f"Times are in {zone}."
    elif column.endswith(_LOCAL):
        raise InputError(f"{table.source}: {shown(column)} is local time. Give --time-zone.")
    else:
        note = "Times have no zone, and were taken as UTC. If they are local, give --time-zone."
    return RowTimes(valid, issued, zone, note)


def _zone(column: str, chosen: tzinfo | None) -> tzinfo:
    return UTC if column.endswith(_UTC) else chosen or UTC


def _stamps(table: Table, column: str | None) -> tuple[str, dict[int, str]]:
    """The column with the time, and each row's date and time, which may be in several columns."""
    date = table.column(*_with_zones("date valid_date"))
    clock = table.column(*_with_zones("time hour"))
    parts = [date] if date else table.columns_of([_PARTS])
    first = next(iter(table.rows.values()))
    if column and (not (parts and clock) or times.moment(first.get(column, ""), day_first=True)):
        return column, {line: table.cell(line, column) for line in table.rows}
    if clock is None:
        raise InputError(f'{table.source}: its rows have a day but no "time" or "hour". Add one.')
    texts = {}
    for line, row in table.rows.items():
        day, time = "-".join(table.cell(line, part) for part in parts), table.cell(line, clock)
        if day.isdigit():
            day = f"{day[:4]}-{day[4:6]}-{day[6:]}"
        if time.isdigit():
            time = (
                f"{time[:-2]}:{time[-2:]}" if time[2:] else f"{time}:{row.get('minute', '0'):0>2}"
            )
        texts[line] = f"{day} {time}"
    return clock, texts


def _after(issued: dict[int, datetime], table: Table, column: str) -> dict[int, datetime]:
    valid = {}
    for line, hours in cells.numbers(table, column, needed=True).items():
        if not 0 <= hours <= _LONGEST_LEAD:
            raise InputError(
                f"{table.source}: line {line} has {shown(hours)} for {shown(column)}, which must "
                "be the hours since the issue."
            )
        valid[line] = issued[line].astimezone(UTC) + timedelta(hours=hours)
    return valid
