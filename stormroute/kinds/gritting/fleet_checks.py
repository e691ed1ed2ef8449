"""Whether a gritting fleet makes sense: its numbers, its types, and the nodes that they name."""

import re
from collections.abc import Collection, Iterator, Sequence

from agents.addresses import type_of, vehicle_id
from solver.model import Fleet
from solver.roads.graph import RoadGraph
from stormroute.formats import limits
from stormroute.formats.error_text import shown, suggestion
from stormroute.formats.fleet_keys import NamedType, named_types
from stormroute.formats.versions import format_2_rules
from stormroute.kinds.checks import not_negative, positive
from stormroute.kinds.obstacles import lacks_salt
from stormroute.kinds.reach import Reach, reaches
from stormroute.scenario import Scenario

_POSITIVE = ("capacity", "vehicles", "deadline", "shift", "slowness")
_NOT_NEGATIVE = ("fixed_cost", "available", "cost_factor", "switch_cost")


def number_faults(scenario: Scenario) -> Iterator[str]:
    for each in named_types(scenario.fleet):
        fleet, key = each.fleet, each.key
        yield from positive({key(name): getattr(fleet, name) for name in _POSITIVE})
        yield from not_negative({key(name): getattr(fleet, name) for name in _NOT_NEGATIVE})
    yield from not_negative({"fleet.territory_cost": scenario.fleet.territory_cost})
    if scenario.fleet.direct and (rules := format_2_rules(scenario)):
        yield f"fleet.direct cannot be combined with {rules[0]}. Keep one."


def size_faults(scenario: Scenario) -> Iterator[str]:
    fleets = scenario.fleet.by_type().values()
    yield from limits.VEHICLES.faults(sum(fleet.vehicles or 0 for fleet in fleets))


def node_faults(scenario: Scenario) -> Iterator[str]:
    known = {end for street in scenario.streets for end in (street.origin, street.target)}
    known.update(node.id for node in scenario.nodes)
    for each in named_types(scenario.fleet):
        ends, refill = each.fleet.ends, each.fleet.refill
        if isinstance(ends, tuple):
            yield from _listed(each.key("ends"), ends, known, each.key("ends"))
        if refill is not None:
            key = each.key("refill")
            yield from not_negative({f"{key}.time": refill.time})
            yield from _listed(f"{key}.nodes", refill.nodes, known, key)
    yield from _cut_off_refills(scenario)


def _listed(key: str, nodes: Sequence[str], known: Collection[str], whole: str) -> Iterator[str]:
    if not nodes:
        yield f"{key} is empty. List at least one, or remove {whole}."
    seen: set[str] = set()
    for index, node in enumerate(nodes):
        if node not in known:
            yield f"{key}[{index}] is the unknown node {shown(node)}.{suggestion(node, known)}"
        if node in seen:
            yield f"{key}[{index}] is {shown(node)}, which is listed twice."
        seen.add(node)


def _cut_off_refills(scenario: Scenario) -> Iterator[str]:
    fleet = scenario.fleet
    if fleet.refill is None or not _has_one_home(fleet):
        return
    reached, left = RoadGraph(scenario.streets, scenario.forbidden_turns).linked(fleet.depot)
    for index, node in enumerate(fleet.refill.nodes):
        for nodes, way in ((reached, "to it from"), (left, "from it to")):
            if node not in nodes:
                yield (
                    f"fleet.refill.nodes[{index}] is {shown(node)}, but no road leads {way} the "
                    f"depot, {shown(fleet.depot)}."
                )


def _has_one_home(fleet: Fleet) -> bool:
    return not fleet.types and fleet.ends is None


def doubts(scenario: Scenario) -> Iterator[str]:
    """A sentence for each key of a sound fleet that has no effect, or may not be enough."""
    fleet = scenario.fleet
    if scenario.weather and lacks_salt(scenario):
        yield (
            "the fleet has too little salt for all the streets. If the night calls for more than "
            "it holds, false alarms included, some will be left unserved."
        )
    if fleet.types and fleet.vehicles is not None:
        yield (
            f"fleet.vehicles is {fleet.vehicles}, but is ignored beside fleet.types. "
            "Give each type its own vehicles."
        )
    if _has_one_home(fleet):
        return
    users: dict[str, list[Reach]] = {}
    for reach in reaches(scenario):
        refill = reach.kind.fleet.refill
        for node in refill.nodes if refill else ():
            users.setdefault(node, []).append(reach)
    for node, own in users.items():
        if not any(reach.passes_through(node) for reach in own):
            yield f"no vehicle can refill at {shown(node)}: none can drive there and on to finish."


def vehicle_fault(vehicle: str, fleet: Fleet) -> str | None:
    """Why no vehicle of the fleet has this name, if none has."""
    types: dict[str, NamedType] = {each.id: each for each in named_types(fleet)}
    own, number = types.get(type_of(vehicle)), re.search(r"[1-9][0-9]{0,8}\Z", vehicle)
    if not (own and number and vehicle == vehicle_id(int(number[0]), own.id)):
        if not fleet.types:
            return "vehicles are named v1, v2 and so on."
        names = [vehicle_id(1, name) for name in types]
        return f"vehicles are named after their type, as in {shown(names)}."
    if own.fleet.vehicles is not None and int(number[0]) > own.fleet.vehicles:
        return f"{own.key('vehicles')} is {own.fleet.vehicles}."
    return None
