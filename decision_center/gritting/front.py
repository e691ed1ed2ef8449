"""The storm's geometry: a straight front that moves along its heading."""

import math
from bisect import bisect_left

import msgspec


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
    """The reports so far, then the last speed for ever."""

    def __init__(self, forecast: Forecast) -> None:
        self._midpoints = forecast.midpoints
        self._times = [0.0]
        self._positions = [forecast.position]
        self._speeds = [forecast.speed]

    def report(self, time: float, speed: float) -> None:
        self._positions.append(self._positions[-1] + self._speeds[-1] * (time - self._times[-1]))
        self._times.append(time)
        self._speeds.append(speed)

    def at(self, now: float) -> tuple[float, float]:
        """Its position and speed, at a time since the last report."""
        speed = self._speeds[-1]
        return self._positions[-1] + speed * (now - self._times[-1]), speed

    def arrival(self, street: str) -> float | None:
        """When the front reaches a street. It is negative for one that is behind it at time 0."""
        midpoint = self._midpoints.get(street)
        return None if midpoint is None else self._reaches(midpoint)

    def passes_all(self) -> float:
        """When the front reaches the last street."""
        return self._reaches(max(self._midpoints.values(), default=self._positions[0]))

    def _reaches(self, position: float) -> float:
        piece = max(bisect_left(self._positions, position) - 1, 0)
        return self._times[piece] + (position - self._positions[piece]) / self._speeds[piece]


CALM = Forecast(position=0.0, speed=1.0, midpoints={})
"""No storm: a front that reaches no street."""
