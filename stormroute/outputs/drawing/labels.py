"""Where names go on a map, so that none covers another or leaves the picture."""

import math
import unicodedata
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from stormroute.geometry import length_of
from stormroute.outputs.drawing.frame import Frame
from stormroute.outputs.drawing.paths import Line, distance_from
from stormroute.outputs.replay.model import Point

_CELL = 4  # Pixels. Room is given out in squares of this side.
_LONGEST = 36  # Characters. A longer name is cut short.
_OVERHANG = 1.8  # How many times as long as its road a name may be.


class Spot(NamedTuple):
    """The middle of a label, and its slope in radians."""

    x: float
    y: float
    angle: float = 0.0


def shortened(text: str) -> str:
    """A name on one line, without the control characters that XML forbids."""
    plain = "".join(" " if unicodedata.category(sign) in ("Cc", "Cs") else sign for sign in text)
    plain = " ".join(plain.split())
    return plain if len(plain) <= _LONGEST else f"{plain[: _LONGEST - 1]}…"


def text_width(text: str, size: float) -> float:
    """A generous guess, since the reader's fonts are not known."""
    return size * sum(map(_ems, text))


def _ems(sign: str) -> float:
    if unicodedata.east_asian_width(sign) in "WF" or sign in "MW@…":
        return 1.0
    return 0.34 if sign in " .,'iljtfrI-" else 0.76 if sign.isupper() or sign in "mw" else 0.6


class Room:
    """The parts of a picture that are still free."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._taken: set[tuple[int, int]] = set()

    def take(self, spot: Spot, width: float, height: float, *, anyway: bool = False) -> bool:
        """Claim a box if it is free and within the picture, and say whether it was claimed."""
        cells = set()
        for pixel in _covered(spot, width, height):
            cell = (int(pixel[0] // _CELL), int(pixel[1] // _CELL))
            if not anyway and (cell in self._taken or not self._frame.holds(pixel)):
                return False
            cells.add(cell)
        self._taken |= cells
        return True


def _covered(spot: Spot, width: float, height: float) -> Iterator[Point]:
    cos, sin = math.cos(spot.angle), math.sin(spot.angle)
    columns, rows = (math.ceil(2 * side / _CELL) or 1 for side in (width, height))
    for column in range(columns + 1):
        for row in range(rows + 1):
            along, across = width * (column / columns - 0.5), height * (row / rows - 0.5)
            yield spot.x + along * cos - across * sin, spot.y + along * sin + across * cos


def spots_beside(pixel: Point, width: float, height: float, gap: float) -> Iterator[Spot]:
    """Places for a level label around a point, the best first."""
    for right, down in (0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1):
        reach = 0.0 if right and down else gap
        yield Spot(pixel[0] + right * (width / 2 + reach), pixel[1] + down * (height / 2 + gap))


def spots_along(road: Line, width: float, size: float) -> Iterator[Spot]:
    """Places for a name just beside the straight parts of a road, from its middle outwards."""
    whole = length_of(road)
    if whole * _OVERHANG < width or not whole:
        return
    step = max(size / 2, whole / 400)
    points = list(_evenly(road, step))
    span = min(len(points) - 1, math.ceil(width / step))
    starts = range(0, len(points) - span, 2)
    for start in sorted(starts, key=lambda start: abs(2 * start + span - len(points))):
        part = points[start : start + span + 1]
        (x, y), (to_x, to_y) = ends = sorted((part[0], part[-1]))
        straight = all(distance_from(point, *ends) < size * 0.6 for point in part)
        if straight and math.dist(*ends) * _OVERHANG >= width:
            angle = math.atan2(to_y - y, to_x - x)
            middle_x, middle_y = (x + to_x) / 2, (y + to_y) / 2
            for lift in (0.7 * size, -0.8 * size):
                aside, up = lift * math.sin(angle), lift * math.cos(angle)
                yield Spot(middle_x + aside, middle_y - up, angle)


def _evenly(line: Line, step: float) -> Iterator[Point]:
    ahead = 0.0
    for (x, y), (to_x, to_y) in pairwise(line):
        piece = math.hypot(to_x - x, to_y - y)
        while ahead < piece:
            yield x + (to_x - x) * ahead / piece, y + (to_y - y) * ahead / piece
            ahead += step
        ahead -= piece
    yield line[-1]
