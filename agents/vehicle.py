"""A gritting truck."""

from collections.abc import Sequence

from agents.incidents import Alert
from agents.itinerary import Itinerary
from agents.messages import LegDriven, Order
from metronome.agent import Message, Step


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
                self.itinerary.heed(message.mishaps)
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
