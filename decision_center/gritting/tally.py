"""A night's legs, added up by street, by priority and by type, for the metrics and the reports."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from agents.addresses import type_of
from agents.messages import Leg
from decision_center.gritting.pricing import Charge, Legs, Tariff
from decision_center.gritting.punctuality import Punctuality, Timeliness
from decision_center.gritting.weather import Weather
from solver.model import Fleet

_WORST_FIRST: tuple[Timeliness, ...] = ("late", "early", "on_time")


@dataclass
class Progress:
    """The passes of a street, or of all the streets of a priority."""

    needed: int = 0
    made: list[Punctuality] = field(default_factory=list)
    given_up: int = 0
    needless: int = 0
    """The passes made that the weather does not call for. They are in none of the other counts."""

    @property
    def done(self) -> bool:
        return len(self.made) >= self.needed

    @property
    def remaining(self) -> int:
        return self.needed - len(self.made) - self.given_up

    @property
    def timings(self) -> Counter[Timeliness]:
        return Counter(each.timeliness for each in self.made)

    @property
    def timeliness(self) -> Timeliness:
        """Late if any pass was, or else early if any was."""
        timings = self.timings
        return next((timing for timing in _WORST_FIRST if timings[timing]), "on_time")

    @property
    def worst_lateness(self) -> float:
        return max([0.0, *(each.lateness for each in self.made)])


@dataclass
class Usage:
    """What a vehicle has done, or all those of a type."""

    vehicles: int = 0
    passes: int = 0
    salt: float = 0.0
    refills: int = 0
    metres: float = 0.0
    unmeasured: int = 0
    """The streets driven that have no `length`, and so are missing from `metres`."""
    time: float = 0.0
    """From leaving to the end of the last leg, waits included."""
    cost: float = 0.0
    """With the fixed cost, so that the types add up to the whole."""


class Tally(NamedTuple):
    streets: dict[str, Progress]
    """Each that the weather calls for."""
    spared: dict[str, Progress]
    """The others that have a service. Only real weather spares any."""
    priorities: dict[str | None, Progress]
    """Each of the town's, and then None if some street to serve has none."""
    vehicles: dict[str, Usage]
    types: dict[str, Usage]
    """Each of the fleet's, used or not. A fleet with no types has the one type ""."""
    measured: bool
    """Whether any street has a length."""


def tally(
    tariff: Tariff,
    routes: Legs,
    charges: Mapping[str, Sequence[Charge]],
    weather: Weather,
    given_up: Mapping[str, int] | None = None,
) -> Tally:
    """Add up the legs that were driven. `given_up` counts the passes that never will be."""
    town = tariff.town
    streets = {
        street.id: Progress(len(town.passes(street)), [], (given_up or {}).get(street.id, 0))
        for street in town.streets
        if street.service and weather.calls_for(street.id)
    }
    spared = {
        each.id: Progress() for each in town.streets if each.service and each.id not in streets
    }
    for vehicle, legs in routes.items():
        for leg, charge in zip(legs, charges[vehicle], strict=True):
            if leg.served and leg.street in streets:
                streets[leg.street].made.append(charge.timing)
            elif leg.served and leg.street in spared:
                spared[leg.street].needless += 1
    ranked: dict[str | None, list[Progress]] = {each.id: [] for each in town.priorities}
    for street in town.streets:
        if street.service:
            own = streets.get(street.id) or spared[street.id]
            ranked.setdefault(street.service.priority, []).append(own)
    vehicles = {
        vehicle: _usage(tariff, tariff.fleet_of(vehicle), legs, charges[vehicle])
        for vehicle, legs in routes.items()
    }
    typed: dict[str, list[Usage]] = {type_id: [] for type_id in tariff.fleets}
    for vehicle, usage in vehicles.items():
        typed[type_of(vehicle)].append(usage)
    return Tally(
        streets,
        spared,
        {priority: all_passes(each) for priority, each in ranked.items()},
        vehicles,
        {type_id: all_usage(each) for type_id, each in typed.items()},
        any(street.length is not None for street in town.streets),
    )


def all_passes(parts: Iterable[Progress]) -> Progress:
    whole = Progress()
    for part in parts:
        whole.needed += part.needed
        whole.made += part.made
        whole.given_up += part.given_up
        whole.needless += part.needless
    return whole


def all_usage(parts: Iterable[Usage]) -> Usage:
    return Usage(*map(sum, zip(*(vars(part).values() for part in parts), strict=True)))


def _usage(tariff: Tariff, fleet: Fleet, legs: Sequence[Leg], charges: Sequence[Charge]) -> Usage:
    driven = [(tariff.streets[leg.street], leg.served) for leg in legs if not leg.refill]
    services = [street.service for street, served in driven if served and street.service]
    return Usage(
        vehicles=1,
        passes=len(services),
        salt=sum(service.demand for service in services),
        refills=len(legs) - len(driven),
        metres=sum(street.length or 0.0 for street, _ in driven),
        unmeasured=sum(street.length is None for street, _ in driven),
        time=legs[-1].end - legs[0].start,
        cost=fleet.fixed_cost + sum(charge.total for charge in charges),
    )
