"""What the legs that were driven cost."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import takewhile

import msgspec

from agents.messages import Leg
from decision_center.gritting.punctuality import Punctuality, punctuality
from decision_center.gritting.weather import Weather
from solver.model import Service, Street, Timing


class Costs(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """The parts of a cost: driving, serving, being early or late, and calling vehicles out."""

    travel: float
    service: float
    timing: float
    fixed: float
    turns: float | None = None
    """None if the scenario has no turn costs."""
    switches: float | None = None
    """Of switching the spreader on. None if no vehicle pays for that."""

    @property
    def total(self) -> float:
        return sum(self.parts().values())

    def parts(self) -> dict[str, float]:
        """Those that the scenario has."""
        every = msgspec.structs.asdict(self)
        return {part: cost for part, cost in every.items() if cost is not None}


class Route(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """The legs of one vehicle, in driving order."""

    vehicle: str
    legs: tuple[Leg, ...]


class Ledger:
    """The legs driven so far. They are priced when asked, since a report can change their cost."""

    def __init__(self, streets: Mapping[str, Street], timing: Timing, fixed_cost: float) -> None:
        self._streets = streets
        self._timing = timing
        self._fixed_cost = fixed_cost
        self._legs: defaultdict[str, list[Leg]] = defaultdict(list)
        self.leg_count = self.served = 0

    def record(self, vehicle: str, leg: Leg) -> None:
        self._legs[vehicle].append(leg)
        self.leg_count += 1
        self.served += leg.served

    def routes(self) -> tuple[Route, ...]:
        by_number = sorted(self._legs, key=lambda vehicle: (len(vehicle), vehicle))
        return tuple(Route(vehicle, tuple(self._legs[vehicle])) for vehicle in by_number)

    def passes(self, weather: Weather) -> list[Punctuality]:
        """How well each street served so far was timed."""
        legs = (leg for route in self.routes() for leg in route.legs if leg.served)
        return [punctuality(self._streets[x.street], x.start, weather, self._timing) for x in legs]

    def costs(self, weather: Weather) -> Costs:
        """The cost so far. It is final once the weather has reached every street served."""
        travel = service = timing = 0.0
        for leg in (leg for route in self.routes() for leg in route.legs if not leg.refill):
            street = self._streets[leg.street]
            if leg.served:
                service += street.service_cost
                timing += punctuality(street, leg.start, weather, self._timing).cost
            else:
                travel += street.travel_cost
        return Costs(travel, service, timing, self._fixed_cost * len(self._legs))


def trip_demand(legs: Sequence[Leg], services: Mapping[str, Service]) -> float:
    """The demand that these legs serve after the last refill among them."""
    trip = list(takewhile(lambda leg: not leg.refill, reversed(legs)))
    return sum(services[leg.street].demand for leg in reversed(trip) if leg.served)
