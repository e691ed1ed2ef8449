"""Reasons why no plan can exist that are plain without a search."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from solver.model import Fleet, Street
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
    outward = _fastest(drives, fleet.depot)
    homeward = _fastest(((b, a, time) for a, b, time in drives), fleet.depot)
    depot = shown(fleet.depot)
    advice = "Check the one-way streets around it, or remove its service."
    for street in streets:
        if street.service is None:
            continue
        if street.origin not in outward:
            yield f"{street.label} cannot be reached from the depot, {depot}. {advice}"
        elif street.target not in homeward:
            yield f"{street.label} cannot be left: no way leads back to the depot, {depot}. {advice}"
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


def _fastest(drives: Iterable[tuple[str, str, float]], start: str) -> dict[str, float]:
    exits = defaultdict(list)
    for origin, target, time in drives:
        exits[origin].append((target, time))
    times: dict[str, float] = {}
    queue = [(0.0, start)]
    while queue:
        time, node = heapq.heappop(queue)
        if node not in times:
            times[node] = time
            for target, step in exits[node]:
                if target not in times:
                    heapq.heappush(queue, (time + step, target))
    return times
