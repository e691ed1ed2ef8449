"""What the legs that were driven cost."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain

import msgspec

from agents.addresses import type_of
from agents.messages import Leg
from decision_center.gritting.pricing import Charge, Tariff
from decision_center.gritting.weather import Weather
from solver.gritting.town import Town
from solver.model import REFILL, Service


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
        return (
            self.travel
            + self.service
            + self.timing
            + self.fixed
            + (self.turns or 0)
            + (self.switches or 0)
        )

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

    def __init__(self, town: Town) -> None:
        self.tariff = Tariff(town)
        self._legs: defaultdict[str, list[Leg]] = defaultdict(list)
        self.leg_count = self.served = 0
        self.passes: Counter[str] = Counter()
        """How many each street has had."""

    def record(self, vehicle: str, leg: Leg) -> None:
        self._legs[vehicle].append(leg)
        self.leg_count += 1
        self.served += leg.served
        self.passes[leg.street] += leg.served

    def routes(self) -> tuple[Route, ...]:
        """In the order of the types, and then by number."""
        ranks = {type_id: rank for rank, type_id in enumerate(self.tariff.fleets)}
        in_order = sorted(self._legs, key=lambda name: (ranks[type_of(name)], len(name), name))
        return tuple(Route(vehicle, tuple(self._legs[vehicle])) for vehicle in in_order)

    def charges(self, weather: Weather) -> dict[str, list[Charge]]:
        """What each leg of `routes` costs, and how well it was timed."""
        return self.tariff.charges({route.vehicle: route.legs for route in self.routes()}, weather)

    def costs(self, weather: Weather) -> Costs:
        """The cost so far. It is final once the weather has reached every street served."""
        travel = service = timing = turns = switches = 0.0
        for charge in chain.from_iterable(self.charges(weather).values()):
            travel += charge.travel
            service += charge.service
            timing += charge.timing.cost
            turns += charge.turn
            switches += charge.switch
        fleets, used = self.tariff.fleets, Counter(map(type_of, self._legs))
        return Costs(
            travel,
            service,
            timing,
            sum(fleet.fixed_cost * used[type_id] for type_id, fleet in fleets.items()),
            turns if self.tariff.town.turn_costs else None,
            switches if any(fleet.switch_cost for fleet in fleets.values()) else None,
        )


def trip_demand(legs: Sequence[Leg], services: Mapping[str, Service]) -> float:
    """The demand that these legs serve after the last refill among them."""
    refills = [index for index, leg in enumerate(legs) if leg.street == REFILL]
    trip = legs[refills[-1] :] if refills else legs
    return sum([services[leg.street].demand for leg in trip if leg.served])
