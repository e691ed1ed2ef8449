"""Forbidden turns: whether they make sense, and where a vehicle can go under them."""

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from solver.model import Street, Turn
from stormroute.formats.error_text import shown, suggestion
from stormroute.scenario import Scenario


class Way(NamedTuple):
    """A street in one direction."""

    street: str
    origin: str
    target: str


def ways(street: Street) -> list[Way]:
    along = Way(street.id, street.origin, street.target)
    if street.two_way and street.origin != street.target:
        return [along, Way(street.id, street.target, street.origin)]
    return [along]


def approaches(
    streets: Iterable[Street], forbidden: Collection[Turn], depot: str, *, homeward: bool = False
) -> dict[Way, float]:
    """The least time from the depot to the start of each way, or `homeward` from its end."""
    onward: dict[str, list[tuple[Way, float]]] = defaultdict(list)
    for street in streets:
        for way in ways(street):
            onward[way.target if homeward else way.origin].append((way, street.time))
    times: dict[Way, float] = {}
    queue = [(0.0, way, time) for way, time in onward.pop(depot, [])]
    heapq.heapify(queue)
    while queue:
        elapsed, way, time = heapq.heappop(queue)
        if way in times:
            continue
        times[way] = elapsed
        node = way.origin if homeward else way.target
        for other, its_time in onward[node]:
            into, out = (other, way) if homeward else (way, other)
            if other not in times and (into.street, node, out.street) not in forbidden:
                heapq.heappush(queue, (elapsed + time, other, its_time))
    return times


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
