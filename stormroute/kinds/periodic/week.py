"""The trips of a periodic plan, and what they carry and cost."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from msgspec import Struct

from agents.messages import Leg
from solver.periodic.model import Days
from solver.periodic.schedules import Visit, visits
from stormroute.scenario import PeriodicScenario


class DayRoute(Struct, frozen=True):
    day: int
    vehicle: str
    legs: tuple[Leg, ...]


class PeriodicCosts(Struct, frozen=True):
    travel: float
    service: float

    @property
    def total(self) -> float:
        return self.travel + self.service


class Day(Struct, frozen=True):
    """A row of the week's table."""

    day: int
    vehicles: int
    streets: int
    load: float
    cost: float


class Tariff:
    """What a visit takes depends on the street's other days."""

    def __init__(self, scenario: PeriodicScenario, served: Iterable[tuple[str, int]]) -> None:
        """`served` has a street and a day for each visit."""
        self.streets = {street.id: street for street in scenario.streets}
        self._horizon = scenario.horizon
        days = defaultdict(set)
        for street, day in served:
            days[street].add(day)
        self.days: dict[str, Days] = {street: tuple(sorted(own)) for street, own in days.items()}
        self.visits: dict[tuple[str, int], Visit] = {
            (street, visit.day): visit
            for street, own in self.days.items()
            for visit in visits(self.streets[street], scenario.horizon, own)
        }

    def amount(self, day: int, leg: Leg) -> float:
        return self.visits[leg.street, day].amount if leg.served else 0.0

    def cost(self, day: int, leg: Leg) -> float:
        if leg.served:
            return self.visits[leg.street, day].cost
        return self.streets[leg.street].travel_cost

    def costs(self, routes: Sequence[DayRoute]) -> PeriodicCosts:
        travel, service = (
            math.fsum(self.cost(r.day, leg) for r in routes for leg in r.legs if leg.served == part)
            for part in (False, True)
        )
        return PeriodicCosts(travel, service)

    def table(self, routes: Sequence[DayRoute]) -> tuple[Day, ...]:
        """A row for each working day."""
        rows = []
        for day in self._horizon.open_days:
            own = [route for route in routes if route.day == day]
            loads = [self.amount(day, leg) for route in own for leg in route.legs if leg.served]
            rows.append(Day(day, len(own), len(loads), math.fsum(loads), self.costs(own).total))
        return tuple(rows)
