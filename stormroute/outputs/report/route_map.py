"""The map of who goes where: each truck's work in its colour, and the streets that were missed."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from statistics import median
from string import ascii_uppercase

from markupsafe import Markup

from stormroute.geometry import length_of
from stormroute.outputs.drawing.frame import Frame
from stormroute.outputs.drawing.paths import Line
from stormroute.outputs.drawing.svg_map import INK, SvgMap
from stormroute.outputs.replay.charts import Tone
from stormroute.outputs.replay.model import Marker, Point, Scene, State, Town, Truck

_FLOOD, _MISSED, _WASTED = "#dcebfa", "#ff5a5a", "#ffe066"
_DOTS: dict[Tone, str] = {"orange": "#d62718", "green": "#11865f"}
_PIXELS_A_NAME = 20_000  # A map has a road's name for about this much of its area.
_MOST_BADGES = 12  # The names of more trucks than this would hide the map.
_LONGEST_BADGE = 8  # Characters.
_INKED = 0.07  # Lines may be widened until they cover this share of a map.
_BUSY = 4  # A street that is driven this often counts most towards its road being named.


def extent(town: Town, scenes: Iterable[Scene]) -> Iterator[Point]:
    """The points that a map must show: the routes and what they miss, or else the whole town."""
    roads: set[int] = set()
    for scene in scenes:
        roads.update(scene.missed, (step.road for truck in scene.trucks for step in truck.steps))
        yield from (marker.point for marker in scene.markers if marker.shape == "dot")
    for road in roads or range(len(town.roads)):
        yield from town.roads[road].points


def letters(scene: Scene) -> str:
    """One for each truck, to stand for names that are too long for a map. Or else none."""
    long = any(len(truck.name) > _LONGEST_BADGE for truck in scene.trucks)
    return (
        ascii_uppercase[: len(scene.trucks)] if long and len(scene.trucks) <= _MOST_BADGES else ""
    )


def last_state(scene: Scene, marker: Marker) -> State | None:
    changes = marker.story.changes
    return scene.states[changes[-1][1]] if changes and changes[-1][1] >= 0 else None


def dot_colour(state: State) -> str:
    return _DOTS.get(state.tone, INK)


def route_map(town: Town, scene: Scene, colours: Sequence[str], frame: Frame) -> Markup:
    """What belongs to a truck has its number as `data-truck`, for the page to pick it out."""
    drawing = SvgMap(town, frame, text_size=11 if frame.width > 500 else 10)
    routes = [_worked_and_driven(town, truck) for truck in scene.trucks]
    width = _line_width([line for worked, _ in routes for line in worked], frame)
    for area in scene.areas:
        drawing.area(area, _FLOOD)
    wasted = [town.roads[road].points for road in scene.wasted]
    drawing.lines(wasted, _WASTED, 2 * width + 4, class_="wasted")
    drawing.streets(max(0.6, width / 2.5))
    for number, (worked, driven) in enumerate(routes):
        colour, dashes = colours[number], f"{width:.1f} {2 * width:.1f}"
        passing = {"class_": "passing", "stroke_dasharray": dashes}
        drawing.lines(driven, colour, 0.7 * width, data_truck=number, **passing)
        drawing.lines(worked, colour, width, data_truck=number, class_="worked")
    missed = [town.roads[road].points for road in scene.missed]
    drawing.lines(missed, _MISSED, width + 4, class_="missed")
    drawing.lines(missed, INK, width, stroke_dasharray=f"0 {1.8 * width:.1f}")
    for marker in scene.markers:
        if marker.shape == "dot" and (state := last_state(scene, marker)):
            drawing.symbol(marker.point, "dot", dot_colour(state), f"{marker.name}: {state.label}")
    drawing.markers(marker for marker in scene.markers if marker.shape != "dot")
    names = int(frame.width * frame.height / _PIXELS_A_NAME)
    if len(routes) <= _MOST_BADGES:
        owners = Counter(line for worked, _ in routes for line in worked)
        badges = letters(scene) or [truck.name for truck in scene.trucks]
        for number, (worked, _) in enumerate(routes):
            own = [line for line in worked if owners[line] == 1]
            drawing.badge(badges[number], _middle_first(own), colours[number], data_truck=number)
    drives = Counter(town.roads[step.road].id for truck in scene.trucks for step in truck.steps)
    weights = {street: 1 + min(count, _BUSY) for street, count in drives.items()}
    drawing.road_names(town.roads, names, weights)
    return drawing.svg(f"A map of the routes, coloured by {scene.noun}")


def _line_width(lines: Sequence[Line], frame: Frame) -> float:
    """In pixels: as bold as the lines can be without running together."""
    lengths = [length_of(line) * frame.scale for line in lines] or [0.0]
    by_street = 0.9 + median(lengths) / 11
    by_ink = _INKED * frame.width * frame.height / (sum(lengths) or 1)
    return max(1.3, min(4.5, by_street), min(2.2, by_ink))


def _worked_and_driven(town: Town, truck: Truck) -> tuple[list[Line], list[Line]]:
    """A truck whose work is at its stops, as in a flood, has its whole route drawn as work."""
    roads = {step.road: town.roads[step.road].points for step in truck.steps}
    streets: dict[int, Line] = {road: line for road, line in roads.items() if len(line) > 1}
    working = {step.road for step in truck.steps if step.working}
    if working and not working & streets.keys():
        return list(streets.values()), []
    worked = [line for road, line in streets.items() if road in working]
    return worked, [line for road, line in streets.items() if road not in working]


def _middle_first(lines: Sequence[Line]) -> list[Point]:
    """A point on each line, from the middle of them all outwards."""
    pieces = (line[len(line) // 2 - 1 :][:2] for line in lines)
    points = [((x + to_x) / 2, (y + to_y) / 2) for (x, y), (to_x, to_y) in pieces]
    middle = [median(axis) for axis in zip(*points, strict=True)]
    return sorted(points, key=lambda point: math.dist(point, middle))
