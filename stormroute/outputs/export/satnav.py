"""The points of a route for a sat-nav, which finds its own way from each to the next.

A point on a junction could be reached by any of its roads, so each lies a little inside a street.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stormroute.geometry import length_of, point_along
from stormroute.outputs.export.directions.lines import Line, directions, start_of
from stormroute.outputs.export.earth import line_of
from stormroute.outputs.export.ground.streets import Way
from stormroute.outputs.export.trips import Export, Trip
from stormroute.outputs.replay.geometry import projected
from stormroute.outputs.replay.model import Point, Step

# Garmin's handhelds follow roads through 50 points, and its trip planner announces about 30.
MOST_POINTS, MOST_ANNOUNCED = 50, 29
_INSIDE = 20.0  # Metres from a junction.
_GAP = 400.0  # Metres along one road, after which it gets another point.
_LAST_GAP = 150.0  # Likewise for the last street before a turn, which a short cut would skip.


class RoutePoint(NamedTuple):
    lon_lat: Point
    name: str
    """It begins with the number of its line on the card."""
    description: str = ""
    announced: bool = False
    """Whether the driver has something to do there, besides following the road."""


def route_points(export: Export, trip: Trip, earth: dict[Point, Point]) -> Iterator[RoutePoint]:
    town, working = export.replay.town, False
    for first in trip.truck.steps[:1]:
        yield RoutePoint(
            earth[line_of(town, first, earth)[0]], f"Start at {start_of(export, trip)}"
        )
    for number, line in enumerate(directions(export, trip), 1):
        if line.stop:
            at = earth[line_of(town, line.at, earth)[-1]]
            yield RoutePoint(at, f"{number} {line.text}", _in_full(export, line), announced=True)
        else:
            yield from _along(export, line, number, earth, switches=line.working != working)
        working = bool(line.steps) and line.steps[-1].working


def parts(points: Sequence[RoutePoint]) -> list[list[RoutePoint]]:
    """Routes that are short enough for a device. Each begins where the one before it ends."""
    found: list[list[RoutePoint]] = [[]] if points else []
    for point in points:
        part = found[-1]
        # Both ends of a route are announced.
        if len(part) == MOST_POINTS or sum(p.announced for p in part[1:-1]) + 2 == MOST_ANNOUNCED:
            found.append(part := [part[-1]])
        part.append(point)
    return found


def _along(
    export: Export, line: Line, number: int, earth: dict[Point, Point], *, switches: bool
) -> Iterator[RoutePoint]:
    notes = {note.step: note for note in line.notes}
    ways = [Way(step.road, step.backwards) for step in line.steps]
    count, since = 0, 0.0
    for index, step in enumerate(line.steps):
        at, metres = _inside(export, step, earth)
        gap = _LAST_GAP if index == len(ways) - 1 else _GAP
        turns = index > 0 and export.ground.is_u_turn(ways[index - 1], ways[index])
        if index == 0:
            state = f", {export.tool} {'on' if line.working else 'off'}" * switches
            name = f"{number} {line.text}{state}"
            yield RoutePoint(at, name, _in_full(export, line), switches or index in notes)
        elif index in notes or turns or index == line.lead or since >= gap:
            count += 1
            what = notes[index].what if index in notes else "U-turn" if turns else line.road
            yield RoutePoint(at, f"{number}.{count} {what}", announced=index in notes)
        else:
            since += metres
            continue
        since = metres


def _in_full(export: Export, line: Line) -> str:
    state = [f"{export.tool} on"] * line.working
    return "; ".join([line.text, *state, *map(str, line.notes)])


def _inside(export: Export, step: Step, earth: dict[Point, Point]) -> tuple[Point, float]:
    """The longitude and latitude just inside a street, and the street's length in metres."""
    line = [earth[point] for point in line_of(export.replay.town, step, earth)]
    flat = list(projected(dict(enumerate(line))).values())
    ahead = min(_INSIDE, length_of(flat) / 2)
    for index in range(len(line) - 1):
        if 0 < (piece := math.dist(flat[index], flat[index + 1])) >= ahead:
            (lon, lat), (to_lon, to_lat) = line[index : index + 2]
            ends = ((lon, lat), (lon + math.remainder(to_lon - lon, 360), to_lat))
            lon, lat = point_along(ends, length_of(ends) * ahead / piece)
            return (math.remainder(lon, 360), lat), length_of(flat)
        ahead -= piece
    return line[0], 0.0
