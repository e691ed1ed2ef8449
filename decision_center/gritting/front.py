"""The storm as a straight front that moves along its heading."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable

import msgspec

from agents.messages import WeatherReport
from solver.gritting.situation import CERTAIN, Spread


def along(heading: float, x: float, y: float) -> float:
    """How far a point lies along a heading, in degrees clockwise from +y."""
    angle = math.radians(heading)
    return x * math.sin(angle) + y * math.cos(angle)


class Forecast(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """The storm as it is known at time 0."""

    position: float
    speed: float
    midpoints: dict[str, float]
    """How far along the heading each street to serve lies."""


class Front:
    """A `Weather` that moves at the last reported speed. With no forecast it reaches no street."""

    def __init__(self, forecast: Forecast | None, reports: Iterable[WeatherReport] = ()) -> None:
        forecast = forecast or Forecast(position=0.0, speed=1.0, midpoints={})
        self._midpoints = forecast.midpoints
        self.times, self.positions, self.speeds = [0.0], [forecast.position], [forecast.speed]
        for report in reports:
            self.update(report)

    def update(self, report: WeatherReport) -> None:
        """Take in the next report, in order of time."""
        self.positions.append(self.at(report.time)[0])
        self.times.append(report.time)
        self.speeds.append(report.speed)

    def at(self, time: float) -> tuple[float, float]:
        """The front's position and speed at a time from 0 on."""
        last = bisect_right(self.times, time) - 1
        speed = self.speeds[last]
        return self.positions[last] + speed * (time - self.times[last]), speed

    def onset(self, street: str) -> float | None:
        midpoint = self._midpoints.get(street)
        return None if midpoint is None else self._reaches(midpoint)

    def spread(self, street: str) -> Spread:
        return CERTAIN

    def calls_for(self, street: str) -> bool:
        return True

    def last_onset(self) -> float:
        """When it reaches the last street. From then on no report can change a cost."""
        return self._reaches(max(self._midpoints.values(), default=self.positions[0]))

    def _reaches(self, position: float) -> float:
        last = max(bisect_left(self.positions, position) - 1, 0)
        return self.times[last] + (position - self.positions[last]) / self.speeds[last]
