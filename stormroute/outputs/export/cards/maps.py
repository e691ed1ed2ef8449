"""A card's maps: the whole route, and the part of it that is on one sheet."""

import math
from collections.abc import Iterator, Sequence

from markupsafe import Markup
from msgspec.structs import replace

from stormroute.geometry import length_of, point_along
from stormroute.outputs.drawing.frame import Frame
from stormroute.outputs.drawing.svg_map import INK, SvgMap
from stormroute.outputs.export.cards.sheets import Row
from stormroute.outputs.export.trips import Export
from stormroute.outputs.replay.model import Point, Road, Step, path

_WIDTH, _SHEET_HEIGHT, _WHOLE_HEIGHT = 716, 440, 660  # Pixels, of which 96 make an inch.
_TREATED, _DRIVEN = "#5b9bd5", "#000"  # In grey, a wide pale band and a thin dashed line.
_LEAST_SPAN = 300.0  # Metres, so that a short route is seen among its neighbours.
_ARROW, _ARROW_GAP = 4.0, 70.0  # Pixels.


class CardMaps:
    def __init__(self, export: Export) -> None:
        self._town, axes = export.ground.town, export.ground.axes
        markers = (m for m in export.replay.scenes[0].markers if m.shape in ("square", "diamond"))
        self._markers = [replace(each, point=axes.point(each.point)) for each in markers]
        corners = (list(zip(*road.points, strict=True)) for road in self._town.roads)
        self._boxes = [(min(xs), max(xs), min(ys), max(ys)) for xs, ys in corners]

    def whole(self, sheets: Sequence[Sequence[Row]], label: str) -> Markup:
        """The route, with each sheet's number where it begins."""
        rows = [row for sheet in sheets for row in sheet]
        drawing = self._route(rows, _WHOLE_HEIGHT, weight=0.5)
        _point_the_way(drawing, self._points(rows), 2 * _ARROW_GAP)
        for number, sheet in enumerate(sheets, 1):
            drawing.number(number, self._spots(drawing.frame, sheet))
        drawing.road_names(self._roads(rows))
        return drawing.svg(label)

    def sheet(self, rows: Sequence[Row], label: str) -> Markup:
        """Some lines, each with its number near where it begins."""
        drawing = self._route(rows, _SHEET_HEIGHT)
        for row in rows:
            _point_the_way(drawing, self._points([row]), _ARROW_GAP)
        own = self._roads(rows)
        drawing.road_names(own, most=12)
        # Short lines have the fewest places for a number, so they choose first.
        for row in sorted(rows, key=lambda row: length_of(self._points([row]))):
            drawing.number(row.number, self._spots(drawing.frame, [row]))
        names = {road.name for road in own}
        drawing.road_names((r for r in self._seen(drawing.frame) if r.name not in names), most=8)
        return drawing.svg(label)

    def _route(self, rows: Sequence[Row], height: float, weight: float = 1.0) -> SvgMap:
        least = _LEAST_SPAN if self._town.metres else 0.0
        frame = Frame.around(self._points(rows), _WIDTH, height, margin=24, least_span=least)
        drawing = SvgMap(replace(self._town, roads=self._seen(frame)), frame, text_size=9)
        drawing.streets()
        steps = _steps(rows)
        drawing.lines((path(self._town, s) for s in steps if s.working), _TREATED, 5 * weight)
        driven = (path(self._town, step) for step in steps if not step.working)
        drawing.lines(driven, _DRIVEN, 1.2 * weight, stroke_dasharray="3 3")
        drawing.markers(self._markers)
        return drawing

    def _seen(self, frame: Frame) -> tuple[Road, ...]:
        x, y = frame.centre
        across, up = frame.width / 2 / frame.scale, frame.height / 2 / frame.scale
        return tuple(
            road
            for road, (west, east, south, north) in zip(self._town.roads, self._boxes, strict=True)
            if east >= x - across and west <= x + across and north >= y - up and south <= y + up
        )

    def _roads(self, rows: Sequence[Row]) -> list[Road]:
        return [self._town.roads[road] for road in dict.fromkeys(s.road for s in _steps(rows))]

    def _points(self, rows: Sequence[Row]) -> list[Point]:
        points: list[Point] = []
        for line in (row.line for row in rows):
            points += [point for step in line.steps for point in path(self._town, step)]
            points += path(self._town, line.at)[-1:] if line.stop else ()
        return points

    def _spots(self, frame: Frame, rows: Sequence[Row]) -> Iterator[Point]:
        """Places along some lines, from just after their start."""
        points = self._points(rows)
        whole, step = length_of(points), 5 / frame.scale
        for index in range(2, 10):
            yield point_along(points, min(index * step, whole / 2) if index == 2 else index * step)
            if (index + 2) * step > whole:
                return


def _steps(rows: Sequence[Row]) -> list[Step]:
    return [step for row in rows for step in row.line.steps]


def _point_the_way(drawing: SvgMap, points: Sequence[Point], gap: float) -> None:
    """Arrowheads along a line. They sit late in it, clear of its number and of the way back."""
    scale = drawing.frame.scale
    size, whole = _ARROW / scale, length_of(points)
    count = math.ceil(whole * scale / gap) if whole > 4 * size else 0
    for index in range(count):
        middle = whole * (index + 0.7) / count
        (x, y), tip = point_along(points, middle - size), point_along(points, middle + size)
        dx, dy = (tip[0] - x) * 0.4, (tip[1] - y) * 0.4
        drawing.area([tip, (x - dy, y + dx), (x + dy, y - dx)], INK)
