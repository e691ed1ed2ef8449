"""A truck's directions: a line for each road, for each stop, and for the finish."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from stormroute.outputs.export.directions.notes import Note, notes, out_and_back
from stormroute.outputs.export.directions.orders import order, road_name
from stormroute.outputs.export.directions.stretches import stretches
from stormroute.outputs.export.ground.streets import Ground, Way
from stormroute.outputs.export.trips import Export, Trip
from stormroute.outputs.replay.model import Step

_SHORTEST_WAIT = 60.0  # Seconds. Times are shown to the minute.
_STOPS = {
    "refill": "Refill at",
    "collect": "Collect {people} at",
    "unload": "Unload at",
    "break down": "Broken down at",
    "stranded": "Stranded at",
}


class Line(NamedTuple):
    """It reads as `order`, `road` and `tail`: "Turn left onto", "Mill Lane", ", to the end…"."""

    order: str
    road: str
    start: float
    steps: tuple[Step, ...] = ()
    """Those that are driven. A stop has none."""
    metres: float | None = None
    tail: str = ""
    notes: tuple[Note, ...] = ()
    stop: str = ""
    """A stop's action, such as "refill" or "finish"."""

    @property
    def text(self) -> str:
        return f"{self.order} {self.road}{self.tail}"

    @property
    def working(self) -> bool:
        """Whether the spreader is on as the line begins."""
        return bool(self.steps) and self.steps[0].working


def directions(export: Export, ground: Ground, trip: Trip) -> list[Line]:
    steps, lines = trip.truck.steps, list[Line]()

    def wait(since: float, until: float) -> str:
        long = (until - since) * export.replay.seconds_per_unit >= _SHORTEST_WAIT
        return f"wait until {export.hour(trip, until)}" if long else ""

    ready = steps[0].start if steps else 0.0
    for drives, group in groupby(steps, lambda step: step.road < len(ground.town.links)):
        own = tuple(group)
        if drives:
            lines += _drive(ground, own, ready, wait, tool(export).lower())
        else:
            lines += [_stop(export, ground, trip, step) for step in own]
        ready = own[-1].end
    if lines and not lines[-1].stop:
        node = ground.target(Way(steps[-1].road, steps[-1].backwards))
        lines.append(Line("Finish at", place(export, ground, node), ready, stop="finish"))
    return lines


def tool(export: Export) -> str:
    """What is on while a street is served. Nothing, if no street ever is."""
    actions = {step.action for trip in export.trips for step in trip.truck.steps}
    return "Spreader" if "grit" in actions else "Service" if "serve" in actions else ""


def place(export: Export, ground: Ground, node: str) -> str:
    """What a driver calls a node: its own name, or its depot's, or the roads that meet there."""
    if node in ground.names:
        return ground.names[node]
    arms = ground.arms[node]
    roads = " / ".join(list(dict.fromkeys(filter(None, map(ground.name, arms))))[:2])
    points = {ground.points(arm)[0] for arm in arms}
    for marker in export.replay.scenes[0].markers:
        if marker.shape == "square" and ground.axes.point(marker.point) in points:
            depot = "the depot" if marker.name == "Depot" else marker.name
            return f"{depot} ({roads})" if roads else depot
    return f"{roads} (node {node})" if roads else f"node {node}"


def _drive(
    ground: Ground,
    steps: Sequence[Step],
    ready: float,
    wait: Callable[[float, float], str],
    switched: str,
) -> Iterator[Line]:
    ends = [ready, *(step.end for step in steps)]
    waits = [wait(end, step.start) for end, step in zip(ends, steps, strict=False)]
    done, before = 0, None
    for stretch in stretches(ground, [Way(step.road, step.backwards) for step in steps]):
        part = slice(done, done + len(stretch.ways))
        metres = [ground.metres(way) for way in stretch.ways]
        tail = ", to the end and back" if out_and_back(ground, stretch) else ""
        if not tail and ground.heading(stretch.ways[-1]) is None:
            tail = f", to node {ground.target(stretch.ways[-1])}"
        yield Line(
            order(ground, before, stretch),
            road_name(ground, stretch),
            steps[done].start,
            tuple(steps[part]),
            None if None in metres else sum(filter(None, metres)),
            tail,
            tuple(notes(ground, stretch, steps[part], waits[part], switched)),
        )
        done, before = part.stop, stretch.ways[-1]


def _stop(export: Export, ground: Ground, trip: Trip, step: Step) -> Line:
    count = step.details.get("people")
    words = _STOPS[step.action].format(people="1 person" if count == 1 else f"{count} people")
    leaves = export.hour(trip, step.end)
    until = () if leaves == export.hour(trip, step.start) else (Note(f"until {leaves}"),)
    where = place(export, ground, ground.town.roads[step.road].id)
    return Line(words, where, step.start, notes=until, stop=step.action)
