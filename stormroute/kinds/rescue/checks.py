"""Whether a rescue scenario makes sense, and whether every request can be served."""

from collections.abc import Iterator

from solver.roads.graph import RoadGraph
from stormroute.formats import limits
from stormroute.formats.error_text import shown, suggestion
from stormroute.kinds.checks import distinct, not_negative, positive
from stormroute.scenario import RescueScenario


def faults(scenario: RescueScenario) -> Iterator[str]:
    # Each step relies on those before it having found nothing.
    for step in (_units, _requests, _delays, _categories, _roads):
        yield from step(scenario)


def _units(scenario: RescueScenario) -> Iterator[str]:
    units = scenario.fleet.units
    if not units:
        yield "fleet.units is empty. List at least one."
    yield from limits.UNITS.faults(len(units))
    yield from distinct("fleet.units", (unit.id for unit in units))
    for unit in units:
        for fault in positive({"capacity": unit.capacity, "slowness": unit.slowness}):
            yield f"unit {shown(unit.id)}: {fault}"


def _requests(scenario: RescueScenario) -> Iterator[str]:
    yield from limits.REQUESTS.faults(len(scenario.requests))
    yield from distinct("requests", (request.id for request in scenario.requests))
    yield from positive({"horizon": scenario.horizon})
    nodes = _nodes(scenario)
    for request in scenario.requests:
        label = f"request {shown(request.id)}"
        for fault in (
            *positive({"people": request.people, "priority": request.priority}),
            *not_negative({"release": request.release, "service_time": request.service_time}),
        ):
            yield f"{label}: {fault}"
        if request.deadline < request.release:
            yield (
                f"{label}: deadline is {shown(request.deadline)}, before its release at "
                f"{shown(request.release)}. A deadline counts from time 0."
            )
        if request.node not in nodes:
            hint = suggestion(request.node, nodes)
            yield f"{label} is at the unknown node {shown(request.node)}.{hint}"


def _delays(scenario: RescueScenario) -> Iterator[str]:
    nodes = _nodes(scenario)
    for index, delay in enumerate(scenario.delays):
        label = f"delays[{index}]"
        if delay.node not in nodes:
            hint = suggestion(delay.node, nodes)
            yield f"{label} is at the unknown node {shown(delay.node)}.{hint}"
        yield from not_negative(
            {f"{label}.travel": delay.travel, f"{label}.per_person": delay.per_person}
        )
        if delay.until < delay.since:
            yield f"{label}.until is {shown(delay.until)}, before its from, {shown(delay.since)}."


def _categories(scenario: RescueScenario) -> Iterator[str]:
    smallest: dict[str, int] = {}
    for unit in scenario.fleet.units:
        smallest[unit.category] = min(unit.capacity, smallest.get(unit.category, unit.capacity))
    for request in scenario.requests:
        if request.category not in smallest:
            hint = suggestion(request.category, smallest) or " Add one to fleet.units."
            yield (
                f"request {shown(request.id)} has the category {shown(request.category)}, "
                f"but no unit does.{hint}"
            )
    yield from limits.LOADS.faults(sum(r.people / smallest[r.category] for r in scenario.requests))


def _roads(scenario: RescueScenario) -> Iterator[str]:
    depot = scenario.fleet.depot
    outward, homeward = RoadGraph(scenario.streets).linked(depot)
    for request in scenario.requests:
        for reached, way in ((outward, "to it from"), (homeward, "from it to")):
            if request.node not in reached:
                yield (
                    f"request {shown(request.id)} is at node {shown(request.node)}, but no road "
                    f"leads {way} the depot, {shown(depot)}. Check the streets around it."
                )


def _nodes(scenario: RescueScenario) -> set[str]:
    on_streets = {end for street in scenario.streets for end in (street.origin, street.target)}
    return on_streets | {node.id for node in scenario.nodes}
