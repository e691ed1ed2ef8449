"""The days on which a street may be served, and what each visit then takes."""

import math
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import islice, pairwise
from typing import NamedTuple

from solver.periodic.model import Days, Horizon, PeriodicService, PeriodicStreet

MOST_COMBINATIONS = 2_000
ALLOWANCE = 1 + 1e-9
"""Sums of decimal demands and times may pass an exact limit by a rounding error."""


class Visit(NamedTuple):
    day: int
    amount: float
    time: float
    cost: float


def combinations(service: PeriodicService, horizon: Horizon) -> tuple[Days, ...]:
    """Each in order of day. If there are over `MOST_COMBINATIONS`, some may be left out."""
    listed = horizon.combinations if service.combinations is None else service.combinations
    spacings = range(service.min_spacing or 1, (service.max_spacing or horizon.days) + 1)
    return _combinations(horizon, listed, service.visits, spacings)


def visits(street: PeriodicStreet, horizon: Horizon, days: Days) -> list[Visit]:
    """Of a street that is served on these days."""
    service = street.service
    assert service is not None
    return [
        Visit(
            day,
            amount,
            street.service_time + service.time_per_unit * amount,
            street.service_cost + service.cost_per_unit * amount,
        )
        for day, amount in zip(days, amounts(service, horizon, days), strict=True)
    ]


def amounts(service: PeriodicService, horizon: Horizon, days: Days) -> list[float]:
    """A visit collects what was produced after the one before, up to and including its own day."""
    demand, length = service.demand, horizon.days
    daily = demand if isinstance(demand, tuple | list) else (demand,) * length
    if not horizon.builds_up:
        return [daily[day - 1] for day in days]
    made = [each * by for each, by in zip(daily, horizon.growth or (1.0,) * length, strict=True)]
    before = days[-1] - length if horizon.cyclic else 0
    return [
        math.fsum(made[index] for index in range(last, day))
        for last, day in pairwise((before, *days))
    ]


def _combinations(
    horizon: Horizon, listed: tuple[Days, ...] | None, frequency: int, spacings: range
) -> tuple[Days, ...]:
    cycle = horizon.days if horizon.cyclic else None
    if listed is None:
        return _every_spaced(horizon.open_days, cycle, frequency, spacings)
    ordered = dict.fromkeys(tuple(sorted(days)) for days in listed if len(days) == frequency)
    return tuple(days for days in ordered if all(gap in spacings for gap in _gaps(days, cycle)))


def _gaps(days: Days, cycle: int | None) -> list[int]:
    return [b - a for a, b in pairwise((*days, days[0] + cycle) if cycle else days)]


@lru_cache(maxsize=256)
def _every_spaced(
    open_days: Days, cycle: int | None, frequency: int, spacings: range
) -> tuple[Days, ...]:
    # Dead ends are remembered: a long horizon has too many to walk into each.
    @cache
    def leads_on(first: int, day: int, left: int) -> bool:
        if not left:
            return cycle is None or first + cycle - day in spacings
        return bool(onward(first, day, left))

    def onward(first: int, day: int, left: int) -> list[int]:
        return [to for to in open_days if to - day in spacings and leads_on(first, to, left - 1)]

    def completed(days: Days) -> Iterator[Days]:
        if len(days) == frequency:
            yield days
        else:
            for day in onward(days[0], days[-1], frequency - len(days)):
                yield from completed((*days, day))

    firsts = (day for day in open_days if leads_on(day, day, frequency - 1))
    every = (days for first in firsts for days in completed((first,)))
    return tuple(islice(every, MOST_COMBINATIONS + 1))
