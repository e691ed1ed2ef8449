"""Rows of an edge list that give a street again from its other end. It is gritted once."""

import math
from collections import defaultdict

import shapely

from stormroute.formats.error_text import warn
from stormroute.maps.columns import networks
from stormroute.maps.columns.sheet import Sheet
from stormroute.maps.directions import Direction, direction_of
from stormroute.maps.lines import Line, Point

_REPEATED = "rows that repeat a two-way street from its other end"
_ROUNDING = 0.002  # The share by which two copies of a length may differ.
_SURVEYED = 0.1  # And by which those of two directed links may.
_APART = 6  # m. Lines further apart are the carriageways of a divided road.
_TRIES = 20  # Of the rows that wait between the same two nodes.


def merge_return_rows(sheet: Sheet) -> None:
    directed, gmns = networks.has_directed_links(sheet), networks.is_gmns(sheet)
    waiting: dict[tuple[object, ...], list[Line]] = defaultdict(list)
    repeats, paired = set(), set()
    each_way = _lists_each_way(sheet.map.lines)
    for line in sheet.map.lines:
        way = direction_of(line.tags)
        both = way is Direction.BOTH
        if gmns and both and line.facts.lanes:  # GMNS counts those of one direction.
            line.facts = line.facts._replace(lanes=2 * line.facts.lanes)
        ends = (
            (line.target, line.origin) if way is Direction.AGAINST else (line.origin, line.target)
        )
        others = waiting[both, *ends[::-1]]
        latest = others[: -_TRIES - 1 : -1]
        twin = next((o for o in latest if _is_return(o, line, directed, each_way)), None)
        if twin is None:
            waiting[both, *ends].append(line)
            continue
        others.remove(twin)
        repeats.add(line)
        paired.add(twin)
        twin.shared_with += (line.tags,)
        twin.facts = twin.facts._replace(name=twin.facts.name or line.facts.name)
        if not both:
            twin.tags["oneway"] = Direction.BOTH.tag
            if twin.facts.lanes and line.facts.lanes:
                twin.facts = twin.facts._replace(lanes=twin.facts.lanes + line.facts.lanes)
    sheet.leave_out(lambda line: _REPEATED if line in repeats else None)
    lines = sheet.map.lines
    if len(lines) / 2 < len(paired) < len(lines) and not any("oneway" in x.tags for x in lines):
        warn(
            sheet.source,
            f"most streets have a row each way, but {len(lines) - len(paired):,} have only one, "
            "and were taken as two-way too. If they are one-way, add a column oneway.",
        )


def _lists_each_way(lines: list[Line]) -> bool:
    ends = {(line.origin, line.target) for line in lines if line.origin != line.target}
    return 2 * sum((target, origin) in ends for origin, target in ends) > len(ends)


def _is_return(first: Line, second: Line, directed: bool, each_way: bool) -> bool:
    names = first.facts.name, second.facts.name
    if names[0] != names[1] and (all(names) or not directed):
        return False
    if not math.isclose(first.length, second.length, rel_tol=_SURVEYED if directed else _ROUNDING):
        return False
    there, back = _as_driven(first), _as_driven(second)[::-1]
    if first.origin == first.target and len(there) < 4:
        # With no shape to tell by, the list must name the loop, key its edges or double the rest.
        return each_way or all(names) or "key" in first.tags
    if there == back:
        return True
    near = _APART if directed else 0.5
    lines = shapely.LineString(there), shapely.LineString(back)
    same_turn = first.origin != first.target or shapely.is_ccw(lines[0]) == shapely.is_ccw(lines[1])
    return bool(same_turn and shapely.hausdorff_distance(*lines) <= near)


def _as_driven(line: Line) -> list[Point]:
    return line.points[::-1] if direction_of(line.tags) is Direction.AGAINST else line.points
