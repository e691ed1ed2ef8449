"""A still map, built up from lines, markers and names."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from markupsafe import Markup

from stormroute.geometry import length_of
from stormroute.outputs.drawing.frame import Frame
from stormroute.outputs.drawing.labels import (
    Room,
    Spot,
    shortened,
    spots_along,
    spots_beside,
    text_width,
)
from stormroute.outputs.drawing.paths import Line, chained, path_data
from stormroute.outputs.markup import tag
from stormroute.outputs.replay.model import Marker, Point, Road, Town
from stormroute.outputs.replay.quantities import distance

INK, PAPER, STREET = "#1b2333", "#ffffff", "#c9ced8"

_SHAPES = {
    "square": "m-6-6h12v12h-12z",
    "diamond": "m0-7l7 7-7 7-7-7z",
    "ring": "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
    "dot": "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
}


class SvgMap:
    """Lines are drawn in the order given, under all markers and names.

    A name is left out if there is no room for it, so add the most important first. The scale
    bar, the north arrow and the credit are drawn where the town has them. All points are on the
    town's plane, and further keywords are attributes of the SVG element.
    """

    def __init__(self, town: Town, frame: Frame, *, text_size: float = 11) -> None:
        self.frame, self._town, self._size = frame, town, text_size
        self._room = Room(frame)
        self._below: list[Markup] = []
        self._above = list(self._margins())

    def lines(self, lines: Iterable[Line], colour: str, width: float, **more: object) -> None:
        """One path for all the lines. It does not keep their directions."""
        pixels = ([self.frame.pixel(point) for point in line] for line in lines if line)
        if data := path_data(filter(self.frame.touches, pixels)):
            self._below.append(tag("path", d=data, stroke=colour, stroke_width=width, **more))

    def streets(self, width: float = 1.0) -> None:
        """All the town's, in grey."""
        self.lines((road.points for road in self._town.roads), STREET, width)

    def area(self, corners: Line, colour: str) -> None:
        points = " ".join("{:.1f},{:.1f}".format(*self.frame.pixel(each)) for each in corners)
        self._below.append(tag("polygon", points=points, fill=colour))

    def markers(self, markers: Iterable[Marker]) -> None:
        """Depots and stores with their names. A depot is named even where there is no room."""
        shown = [each for each in markers if self.frame.holds(self.frame.pixel(each.point))]
        for each in shown:
            self.symbol(each.point, each.shape, PAPER if each.shape == "ring" else INK, each.name)
        for each in shown:
            text, (x, y) = shortened(each.name), self.frame.pixel(each.point)
            box = (text_width(text, self._size + 1) * 1.1, self._size + 3)
            spots = spots_beside((x, y), *box, gap=13)
            spot = next((spot for spot in spots if self._room.take(spot, *box)), None)
            if spot is None and each.shape == "square":
                spot = Spot(max(box[0] / 2, min(self.frame.width - box[0] / 2, x)), y - 16)
                self._room.take(spot, *box, anyway=True)
            if spot:
                self._above.append(
                    self._text(text, spot, font_size=self._size + 1, font_weight=700)
                )

    def symbol(self, point: Point, shape: str, colour: str, title: str, **more: object) -> None:
        """A marker's shape, whose title shows when it is pointed at."""
        x, y = self.frame.pixel(point)
        self._room.take(Spot(x, y), 12, 12, anyway=True)
        look = {"fill": colour, "stroke": INK if colour == PAPER else PAPER, "stroke_width": 1.5}
        data = f"M{x:.1f} {y:.1f}{_SHAPES[shape]}"
        self._above.append(tag("path", tag("title", shortened(title)), d=data, **look | more))

    def badge(self, text: str, points: Iterable[Point], colour: str, **more: object) -> None:
        """A short text on a coloured plate, at the first of the points that has room."""
        text = shortened(text)
        width, height = text_width(text, self._size) * 1.1 + 8, self._size + 6
        for x, y in map(self.frame.pixel, points):
            if self._room.take(Spot(x, y), width + 2, height + 2):
                box = {"x": x - width / 2, "y": y - height / 2, "width": width, "height": height}
                plate = tag("rect", **box, rx=4, fill=PAPER, stroke=colour, stroke_width=2)
                name = self._text(text, Spot(x, y), font_weight=700, stroke="none")
                self._above.append(tag("g", plate + name, **more))
                return

    def number(self, number: int, points: Iterable[Point]) -> None:
        """A number in a ring, at the first point with room, or else on a stalk from the first."""
        pixels, text = [self.frame.pixel(point) for point in points], str(number)
        width, height = max(text_width(text, self._size), self._size) + 3, self._size + 3
        (x, y), gaps = pixels[0], range(4, 60, 6)
        beside = (spot for gap in gaps for spot in spots_beside((x, y), width, height, gap))
        spots = itertools.chain((Spot(*pixel) for pixel in pixels), beside)
        at = next((s for s in spots if self._room.take(s, width - 2, height - 2)), Spot(x, y))
        if (at.x, at.y) not in pixels:
            stalk = f"M{x:.1f} {y:.1f}L{at.x:.1f} {at.y:.1f}"
            self._below.append(tag("path", d=stalk, stroke=INK, stroke_width=0.6))
        box = {"x": at.x - width / 2, "y": at.y - height / 2, "width": width, "height": height}
        ring = tag("rect", **box, rx=height / 2, fill=PAPER, stroke=INK, stroke_width=0.7)
        name = self._text(text, at, font_weight=700, stroke="none")
        self._above.append(tag("g", ring + name, class_="number"))

    def road_names(
        self, roads: Iterable[Road], most: int = 30, weights: Mapping[str, float] | None = None
    ) -> None:
        """Name the longest roads in view. `weights`, by `Road.id`, multiply streets' lengths."""
        named: dict[str, list[Line]] = defaultdict(list)
        worth: dict[str, float] = defaultdict(float)
        for road in roads:
            pixels = [self.frame.pixel(point) for point in road.points]
            if road.name.strip() and self.frame.touches(pixels):
                named[road.name].append(pixels)
                worth[road.name] += length_of(pixels) * (weights or {}).get(road.id, 1.0)
        for name in sorted(worth, key=worth.__getitem__, reverse=True)[: 6 * most]:
            text = shortened(name)
            width = text_width(text, self._size)
            chains = sorted(chained(named[name]), key=length_of, reverse=True)
            spots = (spot for chain in chains for spot in spots_along(chain, width, self._size))
            free = (spot for spot in spots if self._room.take(spot, width + 6, self._size + 3))
            if spot := next(free, None):
                self._above.append(self._text(text, spot, class_="road"))
                if not (most := most - 1):
                    return

    def svg(self, label: str, **more: object) -> Markup:
        """The whole picture. `label` describes it to those who cannot see it."""
        below = tag("g", Markup().join(self._below), fill="none", stroke_linecap="round")
        above = tag("g", Markup().join(self._above), text_anchor="middle", fill=INK)
        return tag(
            "svg",
            below + above,
            xmlns="http://www.w3.org/2000/svg",
            viewBox=f"0 0 {self.frame.width:g} {self.frame.height:g}",
            role="img",
            aria_label=label,
            font_family="Arial, Helvetica, 'Liberation Sans', sans-serif",
            font_size=self._size,
            stroke_linejoin="round",
            **more,
        )

    def _text(self, text: str, spot: Spot, **more: object) -> Markup:
        turn = f" rotate({math.degrees(spot.angle):.0f})" if spot.angle else ""
        halo = {"stroke": PAPER, "stroke_width": 3, "paint_order": "stroke"}
        place = f"translate({spot.x:.1f} {spot.y:.1f}){turn}"
        return tag("text", text, transform=place, dy=".35em", **halo | more)

    def _margins(self) -> Iterator[Markup]:
        town, frame, size = self._town, self.frame, self._size
        if town.metres:
            metres = frame.round_length(frame.width / 5)
            bar, y = metres * frame.scale, frame.height - size - 10
            text = distance(metres).replace(".0 ", " ") if metres >= 1 else f"{metres:g} m"
            self._room.take(Spot(12 + bar / 2, y - size / 2), bar + 8, size + 12, anyway=True)
            line = tag("path", d=f"M12 {y - 5:.1f}v5h{bar:.1f}v-5", fill="none", stroke=INK)
            name = self._text(text, Spot(12 + bar / 2, y - size / 2 - 3))
            yield tag("g", line + name, class_="scale")
        if town.crs or town.lon_lat:
            self._room.take(Spot(frame.width - 18, 26), 18, 40, anyway=True)
            arrow = tag("path", d=f"M{frame.width - 18:.1f} 24l6 18-6-4-6 4z")
            yield tag("g", arrow + self._text("N", Spot(frame.width - 18, 15)), class_="north")
        note = "Laid out from driving times: not a real map." if town.schematic else town.credit
        if note:
            note = " ".join(map(shortened, note.split()))
            small = min(size - 1, (frame.width - 12) / text_width(note, 1))
            width, y = text_width(note, small), frame.height - size / 2 - 2
            self._room.take(Spot(frame.width - 6 - width / 2, y), width, size, anyway=True)
            yield self._text(note, Spot(frame.width - 6, y), font_size=small, text_anchor="end")
