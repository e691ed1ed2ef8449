"""Which column says what, by the usual headers, and what its cells mean."""

import re
from collections.abc import Collection

from stormroute.errors import InputError
from stormroute.formats.error_text import shown, suggestion
from stormroute.maps.columns.direction_codes import of_two_way
from stormroute.maps.columns.headers import squashed
from stormroute.maps.directions import Direction
from stormroute.maps.lines import spelling
from stormroute.scoring.choices import Choices

ZONES = "zone zone_id zone_name area district territory sector beat"
HEADERS = {
    "route": "route route_id route_name route_no route_number rte tour circuit itinerary "
    f"vehicle vehicle_id truck truck_id truck_no gritter plow plough {ZONES}",
    "order": "order step seq sequence seq_no sequence_no sequence_number order_no step_no "
    "step_number stop stop_no leg position ordre",
    "street": "street_id source_id segment_id seg_id link_id edge_id road_id asset_id street "
    "segment link edge road street_name road_name rue",
    "from": "from from_node from_node_id from_id from_junction start_node origin from_street",
    "to": "to to_node to_node_id to_id to_junction end_node target to_street",
    "direction": "direction dir travel_direction",
    "treats": "treats treat treated treating served serve serves service spread spreading "
    "gritted salted action activity",
    "type": "vehicle_type truck_type type vehicle truck",
    "depot": "depot yard garage",
}
"""For each thing that a column may say, its headers, with the likeliest first."""

_TREATS = re.compile(r"on$|.*(grit|salt|sand|plow|plough|treat|serv|spread|brine|deic)")
_DRIVES = re.compile(r"off$|no|un|.*(dead|free|driv|travel|transit|blank|breakdown|stranded)")
_REFILLS = re.compile(r"re(fill|load)|load")


def named(wanted: str, columns: Collection[str], flag: str, source: object) -> str:
    """The column that a flag names."""
    for column in sorted(columns, key=lambda column: spelling(column) != wanted):
        if squashed(column) == squashed(wanted):
            return column
    spelt = [spelling(column) for column in columns if column]
    raise InputError(
        f"{source}: {flag} names the column {shown(wanted)}, but the columns are "
        f"{shown(spelt)}.{suggestion(wanted, spelt)}"
    )


def chosen(role: str, choices: Choices) -> str | None:
    """The header that a flag gives for a key of `HEADERS`."""
    header: str | None = getattr(choices, f"{role}_column", None)
    return header


def roles(columns: Collection[str], choices: Choices, source: object) -> dict[str, str]:
    """The column for each key of `HEADERS` that has one."""
    given = {role: header for role in HEADERS if (header := chosen(role, choices))}
    found = {r: named(header, columns, f"--{r}-column", source) for r, header in given.items()}
    free = {squashed(column): column for column in columns if column not in found.values()}
    for role, headers in HEADERS.items():
        if own := [free[key] for key in map(squashed, headers.split()) if key in free]:
            found.setdefault(role, own[0])
    return found


def is_refill(cell: str) -> bool:
    return _REFILLS.match(squashed(cell)) is not None


def treats(cell: str) -> bool | None:
    """What a cell says of whether its row treats, or None if that is not understood."""
    if answer := of_two_way([cell]):
        return answer[cell] is Direction.BOTH
    if _DRIVES.match(word := squashed(cell)) and word != "unknown":
        return False
    return True if _TREATS.match(word) else None
