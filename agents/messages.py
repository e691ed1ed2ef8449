"""What vehicles and the weather station say and are told."""

import msgspec

from agents.addresses import DECISION_CENTER, WEATHER_STATION
from metronome.agent import Message


class Leg(
    msgspec.Struct,
    frozen=True,
    forbid_unknown_fields=True,
    rename={"origin": "from", "target": "to"},
):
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
    """The base of what is held back until its time."""

    time: float


class ToStation(Message, frozen=True):
    """The base of what the weather station reads."""

    @property
    def to(self) -> str:
        return WEATHER_STATION


class Order(Message, frozen=True, tag="Order"):
    """Keep your first `keep` legs, counted from the start of the run, then drive `legs`."""

    vehicle: str
    keep: int
    legs: tuple[Leg, ...]

    @property
    def to(self) -> str:
        return self.vehicle


class LegDriven(ToCenter, frozen=True, tag="LegDriven"):
    vehicle: str
    leg: Leg


class WeatherReport(Notice, frozen=True, tag="WeatherReport"):
    """From `time` on, the front moves at `speed`."""

    speed: float


class StationBriefing(ToStation, frozen=True, tag="StationBriefing"):
    """The storm's future, in order of time. Only the weather station is told it."""

    reports: tuple[WeatherReport, ...]


class StandDown(ToStation, frozen=True, tag="StandDown"):
    """The run is over, so later reports are not wanted."""
