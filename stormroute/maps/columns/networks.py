"""How the tables of network models say which way a link runs: GMNS's and pgRouting's."""

import math
import re
from collections.abc import Iterable, Mapping
from statistics import median_low

from stormroute.maps.columns.direction_codes import Meanings
from stormroute.maps.columns.headers import squashed
from stormroute.maps.columns.quantities import small_number
from stormroute.maps.columns.sheet import Sheet
from stormroute.maps.directions import Direction, word_for
from stormroute.maps.lines import Line, Tags

_REVERSE_COSTS = ("reversecost", "reversecos", "reverseco", "rcost", "revcost", "costreverse")
_BAN = 100  # A cost this many times a typical one is meant as a ban.
_HUGE = 99_999  # If it is also at least this.
_NO_TRUCKS = re.compile(r"walk\w*|ped\w*|foot|bike|bicycle|bus|transit|\w*rail\w*|tram|ferry|none")
_NEGATIVE = re.compile(r"\D?[-\u2212].*\d.*|.*\d-|\(.*\)")  # As spreadsheets may show one.
_BY_OPENING = {
    (True, True): Direction.BOTH,
    (True, False): Direction.ALONG,
    (False, True): Direction.AGAINST,
    (False, False): None,
}


def is_gmns(sheet: Sheet) -> bool:
    return len(sheet.present("link_id", "from_node_id", "to_node_id")) == 3


def is_pgrouting(sheet: Sheet) -> bool:
    return bool(_cost_columns(sheet.filled) or sheet.present("source_osm", "maxspeed_forward"))


def has_directed_links(sheet: Sheet) -> bool:
    """Whether a two-way street may be two one-way links that differ a little."""
    return is_gmns(sheet) or bool(direction_columns(sheet) or _cost_columns(sheet.filled))


def direction_columns(sheet: Sheet) -> list[str]:
    return sheet.present("directed", "dir_flag")


def of_dir_flag(sheet: Sheet) -> Meanings:
    """Where links share a geometry, -1 only says that its points are in the other order."""
    meanings: Meanings = {v: way for v in sheet.values("dir_flag") if (way := word_for(v))}
    if sheet.present("geometry_id"):
        return {v: Direction.ALONG if w is Direction.AGAINST else w for v, w in meanings.items()}
    return meanings


def directions_by_cost(sheet: Sheet) -> dict[int, Direction | None]:
    """By the identity of each line's tags, or empty if no cost forbids anything."""
    if not (keys := _cost_columns(sheet.filled)):
        return {}
    costs = {id(tags): [_cost(tags.get(key, "0")) for key in keys] for tags in sheet.rows}
    ban = _least_ban(costs.values())
    ways = {row: _BY_OPENING[0 <= a < ban, 0 <= b < ban] for row, (a, b) in costs.items()}
    if set(ways.values()) == {Direction.BOTH}:
        return {}
    columns = " and ".join(map(sheet.spelt, keys))
    sheet.map.columns.append(f"directions: {columns}, closed if negative or huge (--direction)")
    return ways


def cost_of_length(rows: Mapping[int, Tags]) -> dict[int, str]:
    """Each row's `cost`, or its reverse cost where that is the only way open. 0 if neither is."""
    keys = _cost_columns({key for tags in rows.values() for key in tags})
    if "cost" not in keys:
        return {row: tags["cost"] for row, tags in rows.items()}
    cells = {row: [tags.get(key, "-1") for key in keys] for row, tags in rows.items()}
    ban = _least_ban(list(map(_cost, pair)) for pair in cells.values())
    return {row: next((c for c in pair if 0 <= _cost(c) < ban), "0") for row, pair in cells.items()}


def leave_out_other_modes(sheet: Sheet) -> None:
    """Leaves out GMNS's links for walking, cycling and transit, and those that stand for a zone."""

    def reason(line: Line) -> str | None:
        uses = re.findall(r"\w+", line.tags.get("allowed_uses", "").lower())
        if uses and all(map(_NO_TRUCKS.fullmatch, uses)):
            return "not for motor traffic (allowed_uses)"
        return "centroid connectors" if "centroid" in (line.facts.road_class or "") else None

    if is_gmns(sheet) or sheet.present("allowed_uses"):
        sheet.leave_out(reason)


def _least_ban(costs: Iterable[list[float]]) -> float:
    usable = [min(positive) for pair in costs if (positive := [c for c in pair if c > 0])]
    return max(_HUGE, _BAN * median_low(usable or [0]))


def _cost_columns(columns: Iterable[str]) -> list[str]:
    keys = {squashed(key): key for key in columns}
    for unit in ("", "s", "m", "len", "time"):
        for reverse in _REVERSE_COSTS:
            if f"cost{unit}" in keys and reverse + unit in keys:
                return [keys[f"cost{unit}"], keys[reverse + unit]]
    return []


def _cost(cell: str) -> float:
    try:
        cost = float(cell)
    except ValueError:
        cost = small_number(cell) or -float(bool(_NEGATIVE.fullmatch(cell)))
    return 0 if math.isnan(cost) else cost
