"""A gritting truck."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from agents.messages import Leg, LegDriven, Order
from metronome.agent import Message, Step


@dataclass
class Vehicle:
    """Drives its legs, and reports each at its end."""

    id: str
    legs: list[Leg] = field(default_factory=list)
    driven: int = 0

    def step(self, now: float, inbox: Sequence[Message]) -> Step:
        for message in inbox:
            if isinstance(message, Order):
                self._follow(message, now)
        reports = []
        while self.driven < len(self.legs) and self.legs[self.driven].end <= now:
            reports.append(LegDriven(self.id, self.legs[self.driven]))
            self.driven += 1
        on_duty = self.driven < len(self.legs)
        return Step(send=reports, wake_at=self.legs[self.driven].end if on_duty else None)

    def _follow(self, order: Order, now: float) -> None:
        if order.keep > len(self.legs):
            raise ValueError(f"{self.id} was told to keep {order.keep} of {len(self.legs)} legs")
        dropped = self.legs[order.keep :]
        if order.keep < self.driven or (dropped and dropped[0].start < now):
            raise ValueError(f"{self.id} was told at {now:g} to drop {dropped[0]}, already begun")
        self.legs[order.keep :] = order.legs
