"""What the legs that were driven cost."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import pairwise

import msgspec

from agents.messages import Leg
from solver.model import Service, Street, Timing
from solver.situation import Window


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
        self.entries = 0

    def enter(self, vehicle: str, leg: Leg) -> None:
        self._legs[vehicle].append(leg)
        self.entries += 1

    def routes(self) -> tuple[Route, ...]:
        by_number = sorted(self._legs, key=lambda vehicle: (len(vehicle), vehicle))
        return tuple(Route(vehicle, tuple(self._legs[vehicle])) for vehicle in by_number)

    def costs(self, storm_window: Callable[[str], Window | None]) -> Costs:
        """The cost so far. It is final once the front has passed every street that was served."""
        travel = service = timing = 0.0
        for route in self.routes():
            for leg in route.legs:
                street = self._streets[leg.street]
                if leg.served and street.service is not None:
                    service += street.service_cost
                    window = storm_window(street.id)
                    timing += timing_cost(street.service, window, self._timing, leg.start)
                else:
                    travel += street.travel_cost
        return Costs(travel, service, timing, self._fixed_cost * len(self._legs))


def timing_cost(service: Service, storm: Window | None, timing: Timing, start: float) -> float:
    """What it costs extra to begin a service at `start`."""
    if service.curve is not None:
        pieces = list(pairwise(service.curve))
        (since, low), (until, high) = next((p for p in pieces if start <= p[1][0]), pieces[-1])
        return low + (high - low) * (start - since) / (until - since)
    window = service.window or storm
    if window is None:
        return 0.0
    opens, closes = window
    early = timing.early if service.early is None else service.early
    late = timing.late if service.late is None else service.late
    return early * max(0.0, opens - start) + late * max(0.0, start - closes)
