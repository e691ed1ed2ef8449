"""A night's legs as kilometres, hours, tonnes, money and promises kept."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from msgspec import UNSET
from msgspec.structs import asdict

from agents.addresses import type_of
from agents.messages import Leg
from decision_center.gritting.pricing import Charge, Legs, Tariff
from decision_center.gritting.weather import Weather
from stormroute.outputs.replay.answers import Answers, Money, Promise, TruckWork, Work
from stormroute.outputs.replay.clock import Clock, clock_from
from stormroute.outputs.replay.geometry import street_metres
from stormroute.scenario import Scenario

_Made = list[tuple[Leg, Charge]]


def has_units(scenario: Scenario) -> bool:
    """Whether it says what its figures are in the real world, so that a result has a summary."""
    given = (scenario.prices, scenario.kg_per_unit, scenario.start)
    return any(given) or any(street.length is not None for street in scenario.streets)


def answers(
    scenario: Scenario,
    tariff: Tariff,
    routes: Legs,
    charges: Mapping[str, Sequence[Charge]],
    weather: Weather,
    clock: Clock | None = None,
) -> Answers:
    """`charges` are for these routes under `weather`. With no `clock`, the scenario's is used."""
    reckoner = _Reckoner(scenario, tariff, clock or clock_from(scenario.start))
    routes = {vehicle: legs for vehicle, legs in routes.items() if legs}
    made: dict[str, _Made] = defaultdict(list)
    for vehicle, legs in routes.items():
        for leg, charge in zip(legs, charges[vehicle], strict=True):
            if leg.served and tariff.streets[leg.street].service:
                made[leg.street].append((leg, charge))
    needed = Counter[str | None]({each.id: 0 for each in scenario.priorities})
    ranked: dict[str | None, _Made] = defaultdict(list)
    for street in scenario.streets:
        if street.service:
            passes = len(tariff.town.passes(street))
            needed[street.service.priority] += passes * weather.calls_for(street.id)
            # Routes that were not planned here may treat a street more often than it needs.
            ranked[street.service.priority] += sorted(made[street.id], key=_start)[:passes]
    whole = reckoner.promise(None, needed.total(), [m for own in ranked.values() for m in own])
    home = max((legs[-1].end for legs in routes.values()), default=None)
    return Answers(
        **asdict(reckoner.work(routes)),
        on_time=whole.on_time,
        missed=whole.missed,
        finished=whole.finished,
        finished_at=whole.finished_at,
        home_at=None if home is None else reckoner.moment(home),
        priorities=tuple(reckoner.promise(rank, n, ranked[rank]) for rank, n in needed.items()),
        trucks=tuple(reckoner.truck(vehicle, legs) for vehicle, legs in routes.items()),
    )


def _start(made: tuple[Leg, Charge]) -> float:
    return made[0].start


class _Reckoner:
    def __init__(self, scenario: Scenario, tariff: Tariff, clock: Clock) -> None:
        self._scenario, self._streets, self._clock = scenario, tariff.streets, clock
        self._metres = street_metres(scenario)

    def moment(self, time: float) -> str:
        return self._clock.moment(time * self._scenario.seconds_per_unit)

    def promise(self, rank: str | None, passes: int, made: _Made) -> Promise:
        finished = max((leg.end for leg, _ in made), default=None)
        due = [charge.timing for _, charge in made if not charge.needless]
        timings = Counter(each.timeliness for each in due)
        # A storm's night begins with the call-out, but real weather may still be a day away.
        real = self._scenario.weather is not None
        too_early = sum(each.lateness < 0 < each.cost for each in due) if real else 0
        return Promise(
            id=rank,
            passes=passes,
            missed=passes - len(due),
            late=timings["late"],
            early=timings["early"],
            on_time=(len(due) - timings["late"] - too_early) / passes if passes else 1.0,
            worst_lateness=max([0.0, *(each.lateness for each in due)]),
            finished=finished,
            finished_at=None if finished is None else self.moment(finished),
            needless=len(made) - len(due) if real else UNSET,
            too_early=too_early if real else UNSET,
        )

    def truck(self, vehicle: str, legs: Sequence[Leg]) -> TruckWork:
        left, home = self.moment(legs[0].start), self.moment(legs[-1].end)
        work = asdict(self.work({vehicle: legs}))
        return TruckWork(**work, vehicle=vehicle, left_at=left, home_at=home)

    def work(self, routes: Legs) -> Work:
        every = [leg for legs in routes.values() for leg in legs]
        served = [leg for leg in every if leg.served]
        return Work(
            treated_km=self._km(served),
            driven_km=self._km(every),
            hours=math.fsum(map(self._hours, routes.values())),
            tonnes=self._tonnes(served),
            refills=sum(leg.refill for leg in every),
            money=self._money(routes, self._tonnes(served) or 0.0),
        )

    def _km(self, legs: Sequence[Leg]) -> float | None:
        """None if some street that is driven has no length, since a part would mislead."""
        names = [leg.street for leg in legs if not leg.refill]
        if not self._metres or not self._metres.keys() >= set(names):
            return None
        return math.fsum(map(self._metres.__getitem__, names)) / 1000

    def _hours(self, legs: Sequence[Leg]) -> float:
        return (legs[-1].end - legs[0].start) * self._scenario.seconds_per_unit / 3600

    def _tonnes(self, served: Sequence[Leg]) -> float | None:
        if (kg := self._scenario.kg_per_unit) is None:
            return None
        services = (self._streets[leg.street].service for leg in served)
        return math.fsum(service.demand for service in services if service) * kg / 1000

    def _money(self, routes: Legs, tonnes: float) -> Money | None:
        if (prices := self._scenario.prices) is None:
            return None
        trucks = [(prices.of(type_of(vehicle)), legs) for vehicle, legs in routes.items()]
        parts = (
            math.fsum(own.km * (self._km(legs) or 0.0) for own, legs in trucks),
            math.fsum(own.hour * self._hours(legs) for own, legs in trucks),
            math.fsum(own.call_out for own, _ in trucks),
            prices.tonne * tonnes,
        )
        return Money(prices.currency, *parts, math.fsum(parts))
