"""The part of the plane that a picture shows."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from stormroute.outputs.replay.model import Point


@dataclass(frozen=True)
class Frame:
    """A picture's size in pixels, whose y runs downwards, and where it lies on the plane."""

    width: float
    height: float
    centre: Point
    scale: float
    """Pixels for each unit of the plane."""

    @classmethod
    def around(
        cls,
        points: Iterable[Point],
        width: float,
        height: float,
        *,
        margin: float = 30,
        least_span: float = 0,
    ) -> "Frame":
        """The closest view of all the points that is at least `least_span` units each way."""
        xs, ys = zip(*(list(points) or [(0.0, 0.0)]), strict=True)
        across, up = (max(max(each) - min(each), least_span) for each in (xs, ys))
        span = max(across / (width - 2 * margin), up / (height - 2 * margin))
        centre = (min(xs) / 2 + max(xs) / 2, min(ys) / 2 + max(ys) / 2)
        return cls(width, height, centre, 1 / span if span > 1e-12 else 1.0)

    def pixel(self, point: Point) -> Point:
        return (
            self.width / 2 + (point[0] - self.centre[0]) * self.scale,
            self.height / 2 - (point[1] - self.centre[1]) * self.scale,
        )

    def holds(self, pixel: Point) -> bool:
        return 0 <= pixel[0] <= self.width and 0 <= pixel[1] <= self.height

    def touches(self, pixels: Sequence[Point]) -> bool:
        """Whether the box around a line overlaps the picture."""
        xs, ys = [x for x, _ in pixels], [y for _, y in pixels]
        return max(xs) >= 0 and min(xs) <= self.width and max(ys) >= 0 and min(ys) <= self.height

    def round_length(self, most_pixels: float) -> float:
        """The longest of 1, 2, 5, 10, 20 and so on, in the plane's units, that fits a scale bar."""
        most = most_pixels / self.scale
        power = 10.0 ** math.floor(math.log10(most))
        return next((step * power for step in (5, 2) if step * power <= most), power)
