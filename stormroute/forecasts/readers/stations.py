"""CSV of stations or members: a row for each time, with the members in rows or in columns."""

import math
from collections.abc import Iterator, Sequence
from datetime import tzinfo

from stormroute.errors import InputError
from stormroute.forecasts.model import Request
from stormroute.forecasts.readers import cells
from stormroute.forecasts.readers.names import UNNAMED, Meaning, meaning
from stormroute.forecasts.readers.row_times import HEADERS, RowTimes, row_times
from stormroute.forecasts.readers.tracks import (
    Position,
    Reading,
    Track,
    lacking,
    series_of,
    suffice,
)
from stormroute.forecasts.times import placed
from stormroute.forecasts.units import unit_of
from stormroute.formats.error_text import shown, warn
from stormroute.maps.lines import spelling
from stormroute.maps.readers.tables.table import Table

_LAT = ("lat", "latitude", "lat_deg", "latitude_deg", "latitude_y", "station_lat")
_LON = ("lon", "longitude", "long", "lng", "lon_deg", "longitude_deg", "longitude_x", "station_lon")
_STATION = ("station", "station_id", "stations_id", "sid", "site", "site_id", "station_name")
_MEMBER = ("member", "ensemble_member", "realization", "realisation", "number", "ens", "mbr")
_FOOTER_LINES = 10
_VARIABLE = ("variable", "parameter", "element", "param")


def read(text: str, source: str, request: Request, zone: tzinfo | None) -> Reading:
    table = Table(text, source, HEADERS, shapes=False)
    units = _units_row(table)
    _drop_footer(table)
    if not table.rows:
        raise InputError(f"{source}: there are no rows under the header.")
    variables = list(_variables(table, units, request))
    # Beside a known variable, a name such as "p0" or "m2" is something else than a member.
    variables = [each for each in variables if each[0].variable != UNNAMED] or variables
    if not suffice((meant for meant, _ in variables), request):
        named = table.column(*_VARIABLE)
        names = table.cells(named).values() if named else map(spelling, table.columns)
        raise lacking(source, request, names)
    when, positions = row_times(table, zone), _positions(table)
    labels = [table.column(*names) for names in (("model",), _MEMBER)]
    station = table.column(*_STATION)
    tracks = []
    for meant, values in variables:
        rows: dict[tuple[str, object, object, object], list[int]] = {}
        for line in values:
            row = table.rows[line]
            member = " ".join(row.get(label, "") for label in labels if label)
            key = member, when.issued.get(line), positions.get(line), row.get(station or "")
            rows.setdefault(key, []).append(line)
        for (member, *_), lines in rows.items():
            steps = _steps(lines, values, when, source)
            own = meant._replace(member=f"{meant.member} {member}")
            at, issued = positions.get(lines[0]), when.issued.get(lines[0])
            tracks.append(Track(own, at, list(steps), list(steps.values()), issued))
    offset = next(iter(when.valid.values())).tzinfo
    return Reading(series_of(tracks, source, request, [when.note]), offset)


def _units_row(table: Table) -> dict[str, str]:
    """Takes out a first row that holds units, and returns it."""
    line, first = next(iter(table.rows.items()), (0, {}))
    has_time = any(map(str.isdigit, first.get(table.keys[0], "")))
    return table.rows.pop(line) if not has_time and any(map(unit_of, first.values())) else {}


def _drop_footer(table: Table) -> None:
    """Passes over last lines, such as a total or a source, that have no time."""
    key = table.keys[0]
    footer: list[int] = []
    for line, row in reversed(table.rows.items()):
        if row.get(key, "")[:1].isdigit() or len(footer) == _FOOTER_LINES:
            break
        footer.append(line)
    if footer and len(footer) < len(table.rows):
        warn(table.source, f"the text from line {footer[-1]} on was taken as a footer.")
        for line in footer:
            del table.rows[line]


def _variables(
    table: Table, units: dict[str, str], request: Request
) -> Iterator[tuple[Meaning, dict[int, float]]]:
    """Each variable that the event can use, with its values by line."""
    named, value, unit = (
        table.column(*_VARIABLE),
        table.column("value"),
        table.column("unit", "units"),
    )
    if named and value:
        lines: dict[tuple[str, str | None], list[int]] = {}
        for line, name in table.cells(named).items():
            lines.setdefault((name, table.rows[line].get(unit or "")), []).append(line)
        for (name, given), own in lines.items():
            if meant := meaning(name, request):
                values = cells.numbers(table, value, lines=own)
                yield meant._replace(unit=given or meant.unit), values
        return
    stated = set(table.cells(unit).values()) if unit else set()
    for column in filter(None, table.columns):
        # A name such as "st" or "road" may head a column of words.
        meant = meaning(spelling(column), request)
        if meant and (meant.rank < 0 or cells.has_numbers(table, column)):
            heat = meant.quantity.endswith("temperature")
            fitting = [s for s in stated if (known := unit_of(s)) and known.of_heat == heat]
            if len(set(map(unit_of, fitting))) > 1:
                raise InputError(f"{table.source}: {shown(column)} is in several units. Keep one.")
            given = meant.unit or units.get(column) or min(fitting, default=None)
            yield meant._replace(unit=given), cells.numbers(table, column)


def _positions(table: Table) -> dict[int, Position]:
    lon, lat = table.column(*_LON), table.column(*_LAT)
    if lon and lat:
        lons, lats = (cells.numbers(table, each, needed=True) for each in (lon, lat))
        return {line: (lons[line], lats[line]) for line in table.rows}
    station = table.column(*_STATION)
    if lon or lat or (station and len(set(table.cells(station).values())) > 1):
        raise InputError(
            f'{table.source}: its stations cannot be placed. Add the columns "lat" and "lon".'
        )
    return {}


def _steps(
    lines: Sequence[int], values: dict[int, float], when: RowTimes, source: str
) -> dict[float, float]:
    """One track's values by time. An hour that the clocks repeat is the later, the second time."""
    steps: dict[float, float] = {}
    backwards = placed(when.valid[lines[0]], when.zone) > placed(when.valid[lines[-1]], when.zone)
    for line in reversed(lines) if backwards else lines:
        local, value = placed(when.valid[line], when.zone), values[line]
        time = (local.replace(fold=1) if local.timestamp() in steps else local).timestamp()
        if math.isnan(known := steps.get(time, math.nan)):
            steps[time] = value
        elif known != value and not math.isnan(value):
            raise InputError(
                f"{source}: line {line} gives a second value for {local:%Y-%m-%d %H:%M} at one "
                'place. Tell them apart with a column "issued" or "member", or give --time-zone '
                "if the clocks went back."
            )
    return steps
