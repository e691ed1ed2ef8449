"""What the legs that were driven cost."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import takewhile

import msgspec

from agents.messages import Leg
from solver.gritting.situation import Window
from solver.gritting.timing_cost import timing_cost
from solver.model import Service, Street, Timing


class Costs(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    travel: float
    service: float
    timing: float
    fixed: float

    @property
    def total(self) -> float:
        return self.travel + self.service + self.timing + self.fixed


class Route(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    vehicle: str
    legs: tuple[Leg, ...]


class Ledger:
    """It prices legs only when asked, because a report changes what earlier services cost."""

    def __init__(self, streets: Mapping[str, Street], timing: Timing, fixed_cost: float) -> None:
        self._streets = streets
        self._timing = timing
        self._fixed_cost = fixed_cost
        self._legs: defaultdict[str, list[Leg]] = defaultdict(list)
        self.entries = self.served = 0

    def enter(self, vehicle: str, leg: Leg) -> None:
        self._legs[vehicle].append(leg)
        self.entries += 1
        self.served += leg.served

    def routes(self) -> tuple[Route, ...]:
        by_number = sorted(self._legs, key=lambda vehicle: (len(vehicle), vehicle))
        return tuple(Route(vehicle, tuple(self._legs[vehicle])) for vehicle in by_number)

    def costs(self, storm_window: Callable[[str], Window | None]) -> Costs:
        """The cost so far. It is final once the front has passed every street that was served."""
        travel = service = timing = 0.0
        for route in self.routes():
            for leg in route.legs:
                if leg.refill:
                    continue
                street = self._streets[leg.street]
                if leg.served and street.service is not None:
                    service += street.service_cost
                    window = storm_window(street.id)
                    timing += timing_cost(street.service, window, self._timing, leg.start)
                else:
                    travel += street.travel_cost
        return Costs(travel, service, timing, self._fixed_cost * len(self._legs))


def spread(legs: Sequence[Leg], services: Mapping[str, Service]) -> float:
    """The demand that these legs serve after the last refill among them."""
    trip = list(takewhile(lambda leg: not leg.refill, reversed(legs)))
    return sum(services[leg.street].demand for leg in reversed(trip) if leg.served)
