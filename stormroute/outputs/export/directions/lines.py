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
    at: Step
    """The step that it begins with. The finish has the truck's last."""
    steps: tuple[Step, ...] = ()
    """Those that are driven. A stop has none."""
    metres: float | None = None
    tail: str = ""
    notes: tuple[Note, ...] = ()
    stop: str = ""
    """A stop's action, such as "refill" or "finish"."""
    lead: int = 0
    """How many of the steps only lead to the road, as those around a roundabout do."""

    @property
    def text(self) -> str:
        return f"{self.order} {self.road}{self.tail}"

    @property
    def working(self) -> bool:
        """Whether the spreader is on as the line begins."""
        return bool(self.steps) and self.steps[0].working


def directions(export: Export, trip: Trip) -> list[Line]:
    ground, steps, lines = export.ground, trip.truck.steps, list[Line]()

    def wait(since: float, until: float) -> str:
        long = (until - since) * export.replay.seconds_per_unit >= _SHORTEST_WAIT
        return f"wait until {export.hour(trip, until)}" if long else ""

    ready = steps[0].start if steps else 0.0
    for drives, group in groupby(steps, lambda step: step.road < len(ground.town.links)):
        own = tuple(group)
        if drives:
            lines += _drive(ground, own, ready, wait, export.tool)
        else:
            lines += [_stop(export, trip, step) for step in own]
        ready = own[-1].end
    if lines and not lines[-1].stop:
        node = ground.target(Way(steps[-1].road, steps[-1].backwards))
        lines.append(Line("Finish at", place(export, node), ready, steps[-1], stop="finish"))
    return lines


def start_of(export: Export, trip: Trip) -> str:
    """What the driver calls the place where a trip begins."""
    ground, first = export.ground, trip.truck.steps[0]
    if first.road < len(ground.town.links):
        return place(export, ground.origin(Way(first.road, first.backwards)))
    return place(export, ground.town.roads[first.road].id)


def place(export: Export, node: str) -> str:
    """What a driver calls a node: its own name, or its depot's, or the roads that meet there."""
    ground = export.ground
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
            steps[done],
            tuple(steps[part]),
            None if None in metres else sum(filter(None, metres)),
            tail,
            tuple(notes(ground, stretch, steps[part], waits[part], switched)),
            lead=stretch.lead,
        )
        done, before = part.stop, stretch.ways[-1]


def _stop(export: Export, trip: Trip, step: Step) -> Line:
    count = step.details.get("people")
    words = _STOPS[step.action].format(people="1 person" if count == 1 else f"{count} people")
    leaves = export.hour(trip, step.end)
    until = () if leaves == export.hour(trip, step.start) else (Note(f"until {leaves}"),)
    where = place(export, export.ground.town.roads[step.road].id)
    return Line(words, where, step.start, step, notes=until, stop=step.action)
