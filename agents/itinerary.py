"""A vehicle's legs, and how far it can follow them. The vehicle and the centre each keep one."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from agents.incidents import Mishap
from agents.messages import Leg, Order


@dataclass
class Itinerary:
    """A vehicle's route. It comes out the same whether orders or incidents arrive first."""

    vehicle: str
    legs: list[Leg] = field(default_factory=list)
    mishaps: list[Mishap] = field(default_factory=list)
    clear: int = 0
    """How many of the legs come before the first that a breakdown or a closure stops."""

    @property
    def blocked(self) -> bool:
        return self.clear < len(self.legs)

    def follow(self, order: Order) -> None:
        self.legs[order.keep :] = order.legs
        self._find_blockage(min(self.clear, order.keep))

    def heed(self, mishaps: Iterable[Mishap]) -> None:
        self.mishaps += mishaps
        self._find_blockage(0)

    def _find_blockage(self, start: int) -> None:
        stopped = (
            index
            for index in range(start, len(self.legs))
            for mishap in self.mishaps
            if mishap.stops(self.vehicle, self.legs[index])
        )
        self.clear = next(stopped, len(self.legs))
