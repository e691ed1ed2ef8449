"""What each leg of a night costs. The ledger adds these up, and reports show them one by one."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from agents.addresses import type_of
from agents.messages import Leg
from decision_center.gritting.punctuality import Punctuality, punctuality
from decision_center.gritting.weather import Weather
from solver.gritting.town import Town
from solver.model import Fleet

Legs = Mapping[str, Sequence[Leg]]
"""Each vehicle's legs, in driving order."""


class Charge(NamedTuple):
    """What one leg costs, and how well it was timed. The defaults are those of a refill."""

    travel: float = 0.0
    service: float = 0.0
    turn: float = 0.0
    """Of turning into this leg's street."""
    switch: float = 0.0
    """Paid by the first leg of each unbroken stretch of service."""
    timing: Punctuality = Punctuality()
    round: int = 0
    """The round of the street's passes that this leg belongs to, from 0."""
    priority: str | None = None
    """That of the street, if this leg serves it."""
    needless: bool = False
    """Whether it serves a street that the weather does not call for: not on time, and not late."""

    @property
    def total(self) -> float:
        return self.travel + self.service + self.turn + self.switch + self.timing.cost


class Tariff:
    """A town's prices."""

    def __init__(self, town: Town) -> None:
        self.town = town
        self.streets = {street.id: street for street in town.streets}
        self.fleets = town.fleet.by_type()
        self._turns = {(into, node, out): cost for into, node, out, cost in town.turn_costs}

    def fleet_of(self, vehicle: str) -> Fleet:
        """The rules and prices of a vehicle's type."""
        return self.fleets[type_of(vehicle)]

    def charges(self, routes: Legs, weather: Weather) -> dict[str, list[Charge]]:
        """One for each leg. It takes all the routes, since a pass's round depends on the others."""
        rounds = self._rounds(routes)
        return {
            vehicle: list(self._charges(vehicle, legs, rounds, weather))
            for vehicle, legs in routes.items()
        }

    def _charges(
        self,
        vehicle: str,
        legs: Sequence[Leg],
        rounds: Mapping[tuple[str, int], int],
        weather: Weather,
    ) -> Iterator[Charge]:
        fleet, came_by, serving = self.fleet_of(vehicle), "", False
        for index, leg in enumerate(legs):
            turn = self._turns.get((came_by, leg.origin, leg.street), 0.0)
            if leg.refill:
                yield Charge()
            elif (street := self.streets[leg.street]).service and leg.served:
                number = rounds.get((vehicle, index), 0)
                yield Charge(
                    service=street.service_cost * fleet.cost_factor,
                    turn=turn,
                    switch=0.0 if serving else fleet.switch_cost,
                    timing=punctuality(street, leg.start, weather, self.town, number),
                    round=number,
                    priority=street.service.priority,
                    needless=not weather.calls_for(street.id),
                )
            else:
                yield Charge(travel=street.travel_cost * fleet.cost_factor, turn=turn)
            came_by, serving = leg.street, leg.served

    def _rounds(self, routes: Legs) -> dict[tuple[str, int], int]:
        """The round of each pass, by its vehicle and its place in the route."""
        if all(priority.rounds == 1 for priority in self.town.priorities):
            return {}
        passes: defaultdict[str, list[tuple[float, str, int]]] = defaultdict(list)
        for vehicle, legs in routes.items():
            for index, leg in enumerate(legs):
                if leg.served and self.streets[leg.street].service:
                    passes[leg.street].append((leg.start, vehicle, index))
        rounds = {}
        for name, made in passes.items():
            places = [(vehicle, index) for _, vehicle, index in sorted(made)]
            origins = (routes[vehicle][index].origin for vehicle, index in places)
            dues = self.town.passes_made(self.streets[name], origins)
            rounds.update({place: due.round for place, due in zip(places, dues, strict=True)})
        return rounds
