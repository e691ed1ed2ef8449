"""A gritting truck, and the itinerary that it and the decision centre each keep."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from agents.incidents import Alert, Incident
from agents.messages import Leg, LegDriven, Order
from metronome.agent import Message, Step


@dataclass
class Itinerary:
    """A vehicle's route. It comes out the same whether orders or incidents arrive first."""

    vehicle: str
    legs: list[Leg] = field(default_factory=list)
    incidents: list[Incident] = field(default_factory=list)
    clear: int = 0
    """How many of the legs come before the first that a breakdown or a closure stops."""

    @property
    def blocked(self) -> bool:
        return self.clear < len(self.legs)

    def follow(self, order: Order) -> None:
        self.legs[order.keep :] = order.legs
        self._find_blockage(min(self.clear, order.keep))

    def add_incidents(self, incidents: Iterable[Incident]) -> None:
        self.incidents += incidents
        self._find_blockage(0)

    def _find_blockage(self, start: int) -> None:
        stopped = (
            index
            for index in range(start, len(self.legs))
            for incident in self.incidents
            if incident.stops(self.vehicle, self.legs[index])
        )
        self.clear = next(stopped, len(self.legs))


class Vehicle:
    """Drives its legs, and reports each at its end. At a closure it waits for an order."""

    def __init__(self, id: str) -> None:
        self.id = id
        self.itinerary = Itinerary(id)
        self.driven = 0

    def step(self, now: float, inbox: Sequence[Message]) -> Step:
        for message in inbox:
            if isinstance(message, Order):
                self._follow(message, now)
            elif isinstance(message, Alert):
                self.itinerary.add_incidents(message.incidents)
        legs, clear, reports = self.itinerary.legs, self.itinerary.clear, []
        while self.driven < clear and legs[self.driven].end <= now:
            reports.append(LegDriven(self.id, legs[self.driven]))
            self.driven += 1
        return Step(send=reports, wake_at=legs[self.driven].end if self.driven < clear else None)

    def _follow(self, order: Order, now: float) -> None:
        legs = self.itinerary.legs
        if order.keep > len(legs):
            raise ValueError(f"{self.id} was told to keep {order.keep} of {len(legs)} legs")
        dropped = legs[order.keep : self.itinerary.clear]
        if order.keep < self.driven or (dropped and dropped[0].start < now):
            raise ValueError(f"{self.id} was told at {now:g} to drop {dropped[0]}, already begun")
        self.itinerary.follow(order)
