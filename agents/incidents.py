"""The messages that report breakdowns and street closures."""

import math
from typing import TypeAlias

from agents.messages import Leg, Notice, ToVehicle


class Breakdown(Notice, frozen=True, tag="Breakdown"):
    """A vehicle breaks down. It finishes the leg that it has begun, and drives no other."""

    vehicle: str

    def stops(self, vehicle: str, leg: Leg) -> bool:
        return vehicle == self.vehicle and leg.start > self.time


class Closure(Notice, frozen=True, tag="Closure"):
    """A street closes: for good, unless there is an `until`."""

    street: str
    until: float | None = None

    @property
    def end(self) -> float:
        return math.inf if self.until is None else self.until

    def stops(self, vehicle: str, leg: Leg) -> bool:
        """Whether the leg is blocked. One that starts at the very instant of closure is not."""
        return leg.street == self.street and self.time < leg.start < self.end


class Reopening(Notice, frozen=True, tag="Reopening"):
    street: str


Incident: TypeAlias = Breakdown | Closure


class Alert(ToVehicle, frozen=True, tag="Alert", rename={"incidents": "mishaps"}):
    """Incidents that the decision centre passes on to a vehicle, in the instant they happen."""

    incidents: tuple[Incident, ...]
