"""What goes wrong on a gritting night, and how the word gets round."""

import math
from typing import TypeAlias

from agents.messages import Leg, Notice
from metronome.agent import Message


class Breakdown(Notice, frozen=True, tag="Breakdown"):
    vehicle: str

    def stops(self, vehicle: str, leg: Leg) -> bool:
        return vehicle == self.vehicle and leg.start > self.time


class Closure(Notice, frozen=True, tag="Closure"):
    street: str
    until: float | None = None

    @property
    def end(self) -> float:
        return math.inf if self.until is None else self.until

    def stops(self, vehicle: str, leg: Leg) -> bool:
        """A leg that starts at the very instant of the closure has begun."""
        return leg.street == self.street and self.time < leg.start < self.end


class Reopening(Notice, frozen=True, tag="Reopening"):
    street: str


Mishap: TypeAlias = Breakdown | Closure


class Alert(Message, frozen=True, tag="Alert"):
    """The call centre's news, passed on in the same instant by the one who knows who is out."""

    vehicle: str
    mishaps: tuple[Mishap, ...]

    @property
    def to(self) -> str:
        return self.vehicle
