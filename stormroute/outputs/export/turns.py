"""The directions as a CSV sheet: a row for each line of a driver's card."""

from collections.abc import Iterator

from stormroute.outputs.export.directions.lines import directions
from stormroute.outputs.export.sheet import table
from stormroute.outputs.export.trips import Export, Record

_COLUMNS = ("vehicle", "line", "start", "instruction", "road", "length", "spreader", "notes")


def turns(export: Export) -> bytes:
    return table(list(_records(export)), _COLUMNS)


def _records(export: Export) -> Iterator[Record]:
    for trip in export.trips:
        for number, line in enumerate(directions(export, trip), 1):
            record: Record = {} if trip.day is None else {"day": trip.day}
            record |= {
                "vehicle": trip.truck.name,
                "line": number,
                "start": export.text(trip, line.start),
                "instruction": line.text,
                "road": line.road,
                "length": None if line.metres is None else round(line.metres),
            }
            if export.tool:
                record[export.tool] = "on" if line.working else "off"
            yield record | {"notes": "; ".join(map(str, line.notes))}
