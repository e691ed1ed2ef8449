"""Whether a scenario's forbidden turns make sense."""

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
