"""The bases of all messages, and those that vehicles and the weather station exchange."""

from collections import deque
from typing import TypeVar

import msgspec

from agents.addresses import DECISION_CENTER, WEATHER_STATION
from metronome.agent import Message, Step

Onsets = tuple[float | None, ...]
"""When the weather reaches each of its points. None is never."""


class Record(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """The base of a value that messages carry."""


class Leg(Record, frozen=True, rename={"origin": "from", "target": "to"}):
    """One street, driven or to be driven. With no street, it is a refill at its `origin`."""

    street: str
    origin: str
    target: str
    start: float
    end: float
    served: bool

    @property
    def refill(self) -> bool:
        return not self.street


class ToCenter(Message, frozen=True):
    """The base of what the decision centre reads."""

    @property
    def to(self) -> str:
        return DECISION_CENTER


class Notice(ToCenter, frozen=True):
    """The base of an event that is published only when its `time` comes."""

    time: float


N = TypeVar("N", bound=Notice)


def publish(upcoming: deque[N], now: float) -> Step:
    """Send the notices that are due, and ask to be woken for the next."""
    due = []
    while upcoming and upcoming[0].time <= now:
        due.append(upcoming.popleft())
    return Step(send=due, wake_at=upcoming[0].time if upcoming else None)


class ToStation(Message, frozen=True):
    """The base of what the weather station reads."""

    @property
    def to(self) -> str:
        return WEATHER_STATION


class ToVehicle(Message, frozen=True):
    """The base of what a gritting vehicle reads."""

    vehicle: str

    @property
    def to(self) -> str:
        return self.vehicle


class Order(ToVehicle, frozen=True, tag="Order"):
    """A new route: keep the first `keep` legs of the whole run, then drive `legs`."""

    keep: int
    legs: tuple[Leg, ...]


class LegDriven(ToCenter, frozen=True, tag="LegDriven"):
    """A vehicle's report, sent at the end of each leg."""

    vehicle: str
    leg: Leg


class WeatherReport(Notice, frozen=True, tag="WeatherReport"):
    """From `time` on, the front moves at `speed`."""

    speed: float


class NewForecast(Notice, frozen=True, tag="NewForecast"):
    """An issue that replaces the last. Its members are equally likely."""

    members: tuple[Onsets, ...]


class Observation(Notice, frozen=True, tag="Observation"):
    """The weather has reached some points, by number, each at its own onset."""

    onsets: tuple[tuple[int, float], ...]


Bulletin = WeatherReport | NewForecast | Observation
"""What the weather station publishes."""


class StationBriefing(ToStation, frozen=True, tag="StationBriefing"):
    """The weather's future, in order of time. Only the weather station is told it."""

    reports: tuple[Bulletin, ...]


class StandDown(ToStation, frozen=True, tag="StandDown"):
    """The run is over, so later reports are not wanted."""
