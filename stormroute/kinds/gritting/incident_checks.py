"""Whether a scenario's refills and incidents make sense."""

import re
from collections.abc import Collection, Iterator

from solver.roads.graph import RoadGraph
from stormroute.formats import limits
from stormroute.formats.error_text import shown, suggestion
from stormroute.kinds.checks import not_negative
from stormroute.scenario import Incident, Scenario

_KEYS = {"breakdown": ("vehicle",), "closure": ("street", "until")}


def refill_faults(scenario: Scenario) -> Iterator[str]:
    refill, depot, streets = scenario.fleet.refill, scenario.fleet.depot, scenario.streets
    if refill is None:
        return
    yield from not_negative({"fleet.refill.time": refill.time})
    if not refill.nodes:
        yield "fleet.refill.nodes is empty. List at least one, or remove fleet.refill."
    known = {end for street in streets for end in (street.origin, street.target)}
    known.update(node.id for node in scenario.nodes)
    reached, left = RoadGraph(streets, scenario.forbidden_turns).linked(depot)
    seen: set[str] = set()
    for index, node in enumerate(refill.nodes):
        key = f"fleet.refill.nodes[{index}]"
        if node not in known:
            yield f"{key} is the unknown node {shown(node)}.{suggestion(node, known)}"
        if node in seen:
            yield f"{key} is {shown(node)}, which is listed twice."
        seen.add(node)
        for nodes, way in ((reached, "to it from"), (left, "from it to")):
            if node not in nodes:
                yield f"{key} is {shown(node)}, but no road leads {way} the depot, {shown(depot)}."


def incident_faults(scenario: Scenario) -> Iterator[str]:
    yield from limits.INCIDENTS.faults(len(scenario.incidents))
    streets = {street.id for street in scenario.streets}
    for index, incident in enumerate(scenario.incidents):
        yield from _faults(f"incidents[{index}]", incident, streets, scenario.fleet.vehicles)


def _faults(
    label: str, incident: Incident, streets: Collection[str], vehicles: int | None
) -> Iterator[str]:
    keys = _KEYS[incident.kind]
    for key in ("vehicle", "street", "until"):
        if key not in keys and (value := getattr(incident, key)) is not None:
            yield f"{label}.{key} is {shown(value)}, but a {incident.kind} has no {key}."
    if getattr(incident, keys[0]) is None:
        yield f'the key "{keys[0]}" is missing in {label}, which is a {incident.kind}.'
    yield from not_negative({f"{label}.time": incident.time})
    if (street := incident.street) is not None and street not in streets:
        yield f"{label}.street is the unknown street {shown(street)}.{suggestion(street, streets)}"
    if incident.until is not None and incident.until <= incident.time:
        yield (
            f"{label}.until is {shown(incident.until)}, but must be after its time, "
            f"{shown(incident.time)}. It counts from time 0."
        )
    if (vehicle := incident.vehicle) is not None:
        if not re.fullmatch(r"v[1-9][0-9]{0,8}", vehicle):
            yield f"{label}.vehicle is {shown(vehicle)}, but vehicles are named v1, v2 and so on."
        elif vehicles is not None and int(vehicle[1:]) > vehicles:
            yield f"{label}.vehicle is {shown(vehicle)}, but fleet.vehicles is {vehicles}."
