"""Reasons why no plan can exist that are plain without a search."""

import math
from collections.abc import Iterable, Iterator

from solver.model import Fleet, Street
from stormroute.formats.distances import exits_of, fastest
from stormroute.formats.phrases import shown
from stormroute.scenario import Scenario

# Sums of decimal demands and times may pass an exact limit by a rounding error.
_ALLOWANCE = 1 + 1e-9


def obstacles(scenario: Scenario) -> Iterator[str]:
    """A sentence for each. Having none does not prove that a plan exists."""
    yield from _loads(scenario.streets, scenario.fleet)
    yield from _journeys(scenario.streets, scenario.fleet)


def _loads(streets: Iterable[Street], fleet: Fleet) -> Iterator[str]:
    capacity = shown(fleet.capacity)
    demands = []
    for street in streets:
        if street.service:
            demands.append(street.service.demand)
            if street.service.demand > fleet.capacity:
                yield (
                    f"{street.label} needs {shown(street.service.demand)}, but a vehicle holds "
                    f"{capacity}. Raise fleet.capacity or split the street."
                )
    if fleet.vehicles is None:
        return
    advice = "Raise fleet.vehicles or fleet.capacity."
    total, room = math.fsum(demands), fleet.vehicles * fleet.capacity
    if total > room * _ALLOWANCE:
        yield (
            f"the fleet is too small: the streets need {shown(total)} in all, but it holds "
            f"{shown(room)} ({fleet.vehicles} x {capacity}). {advice}"
        )
    for count, demand in enumerate(sorted(filter(None, demands), reverse=True), 1):
        fit = fleet.capacity * _ALLOWANCE // demand
        if count > fit * fleet.vehicles:
            yield (
                f"the fleet is too small: {count} streets need {shown(demand)} or more, a vehicle "
                f"of {capacity} holds {shown(fit)} of them, and fleet.vehicles is "
                f"{fleet.vehicles}. {advice}"
            )


def _journeys(streets: tuple[Street, ...], fleet: Fleet) -> Iterator[str]:
    drives = [(a, b, street.time) for street in streets for a, b in _directions(street)]
    outward = fastest(exits_of(drives), fleet.depot)
    homeward = fastest(exits_of((b, a, time) for a, b, time in drives), fleet.depot)
    depot = shown(fleet.depot)
    advice = "Check the one-way streets around it, or remove its service."
    for street in streets:
        if street.service is None:
            continue
        if street.origin not in outward:
            yield f"{street.label} cannot be reached from the depot, {depot}. {advice}"
        elif street.target not in homeward:
            yield f"{street.label} cannot be left: no way leads to the depot, {depot}. {advice}"
        elif fleet.deadline is not None:
            trip = street.service_time + min(
                outward[a] + homeward[b] for a, b in _directions(street)
            )
            if trip > fleet.deadline * _ALLOWANCE:
                yield (
                    f"serving {street.label} and coming home takes at least {shown(trip)}, but "
                    f"fleet.deadline is {shown(fleet.deadline)}. Set a later deadline."
                )


def _directions(street: Street) -> list[tuple[str, str]]:
    along = (street.origin, street.target)
    return [along, (street.target, street.origin)] if street.two_way else [along]
