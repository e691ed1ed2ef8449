"""Whether the forbidden turns and the turn costs of a gritting or periodic scenario make sense."""

from collections.abc import Collection, Iterator

from solver.model import Street, Turn
from stormroute.formats.error_text import shown, suggestion
from stormroute.scenario import Scenario


def turn_faults(scenario: Scenario) -> Iterator[str]:
    streets = {street.id: street for street in scenario.streets}
    nodes = {end for street in scenario.streets for end in (street.origin, street.target)}
    nodes.update(node.id for node in scenario.nodes)
    if scenario.fleet.direct and scenario.forbidden_turns:
        yield "fleet.direct cannot be combined with forbidden_turns. Keep one."
    for index, turn in enumerate(scenario.forbidden_turns):
        if fault := _fault(turn, streets, nodes):
            yield f"forbidden_turns[{index}] is {shown(turn)}, but {fault}"
    first: dict[Turn, int] = {}
    for index, (into, node, out, cost) in enumerate(scenario.turn_costs):
        fault = _fault((into, node, out), streets, nodes)
        if cost < 0:
            fault = "a cost must not be negative."
        if (earlier := first.setdefault((into, node, out), index)) != index:
            fault = f"turn_costs[{earlier}] is the same turn. Keep one."
        if fault:
            yield f"turn_costs[{index}] is {shown((into, node, out, cost))}, but {fault}"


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
