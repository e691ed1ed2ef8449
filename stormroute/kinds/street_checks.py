"""Checks that gritting and periodic plans share: forbidden turns, and plain infeasibility."""

import math
from collections.abc import Collection, Iterable, Iterator

from solver.model import Fleet, Street, Turn
from solver.roads.graph import Place, RoadGraph, passes
from stormroute.formats.error_text import shown, suggestion
from stormroute.scenario import Scenario

# Sums of decimal demands and times may pass an exact limit by a rounding error.
_ALLOWANCE = 1 + 1e-9


def turn_faults(scenario: Scenario) -> Iterator[str]:
    streets = {street.id: street for street in scenario.streets}
    nodes = {end for street in scenario.streets for end in (street.origin, street.target)}
    nodes.update(node.id for node in scenario.nodes)
    if scenario.fleet.direct and scenario.forbidden_turns:
        yield "fleet.direct cannot be combined with forbidden_turns. Keep one."
    for index, turn in enumerate(scenario.forbidden_turns):
        if fault := _fault(turn, streets, nodes):
            yield f"forbidden_turns[{index}] is {shown(turn)}, but {fault}"


def _fault(turn: Turn, streets: dict[str, Street], nodes: Collection[str]) -> str | None:
    into, node, out = turn
    for name in (into, out):
        if name not in streets:
            return f"there is no street {shown(name)}.{suggestion(name, streets)}"
    if node not in nodes:
        return f"there is no node {shown(node)}.{suggestion(node, nodes)}"
    for street in (streets[into], streets[out]):
        if node not in (street.origin, street.target):
            return (
                f"{street.label} does not touch node {shown(node)}. "
                "A turn is [street in, node, street out]."
            )
    return None


def obstacles(scenario: Scenario) -> Iterator[str]:
    """A sentence for each. Having none does not prove that a plan exists."""
    yield from _loads(scenario.streets, scenario.fleet)
    yield from _journeys(scenario)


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
    if fleet.vehicles is None or fleet.refill:
        return
    advice = "Raise fleet.vehicles or fleet.capacity, or add fleet.refill."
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


def _journeys(scenario: Scenario) -> Iterator[str]:
    streets, fleet, turns = scenario.streets, scenario.fleet, set(scenario.forbidden_turns)
    roads = RoadGraph(streets, turns)
    outward = roads.approaches(Place(fleet.depot))
    homeward = roads.returns(fleet.depot)
    depot = shown(fleet.depot)
    causes = "one-way streets and forbidden turns" if turns else "one-way streets"
    advice = f"Check the {causes} around it, or remove its service."
    for street in streets:
        if street.service is None:
            continue
        reached = [way for way in passes(street) if way in outward]
        trips = [outward[way] + homeward[way] for way in reached if way in homeward]
        if not reached:
            yield f"{street.label} cannot be reached from the depot, {depot}. {advice}"
        elif not trips:
            yield f"{street.label} cannot be left: no way leads to the depot, {depot}. {advice}"
        elif fleet.deadline is not None:
            trip = street.service_time + min(trips)
            if trip > fleet.deadline * _ALLOWANCE:
                yield (
                    f"serving {street.label} and coming home takes at least {shown(trip)}, but "
                    f"fleet.deadline is {shown(fleet.deadline)}. Set a later deadline."
                )
