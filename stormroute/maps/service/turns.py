"""The cost of each turn that a service dislikes: U-turns, across traffic, and off a road."""

from collections.abc import Collection, Iterator, Mapping

from solver.model import Turn, TurnCost
from stormroute.geometry import change
from stormroute.maps.service.costs import Costs, figure
from stormroute.maps.service.model import RoadService
from stormroute.maps.turns.graph import TurnGraph
from stormroute.maps.turns.hairpins import bearings
from stormroute.maps.turns.u_turns import avoidable

_STRAIGHT = 40  # Degrees either way, within which a truck goes straight on.


def turn_costs(
    service: RoadService,
    graph: TurnGraph,
    originals: Mapping[str, str],
    forbidden: Collection[Turn],
    costs: Costs,
) -> tuple[TurnCost, ...]:
    """Where there is no choice of way on, no turn costs anything."""
    dislikes = service.dislikes
    u_turn = costs.of(dislikes.u_turn) if dislikes.u_turn else 0.0
    across, leaving = costs.of(dislikes.turn_across_traffic), costs.of(dislikes.leaving_road)
    side = -1 if service.drives_on_left else 1
    u_turns, looks = avoidable(graph, originals), list(bearings(graph))
    priced: dict[Turn, float] = {}
    for vertex, exits in enumerate(graph.exits):
        onward = [out for out in exits if (vertex, out) not in u_turns]
        angles = {out: _angle(looks[vertex], looks[out]) for out in onward}
        same = set(_same_road(graph, vertex, angles))
        for out in exits if len(exits) > 1 else ():
            if out not in angles:
                cost = u_turn + leaving
            elif len(onward) == 1:
                continue
            else:
                crosses = side * angles[out] < -_STRAIGHT and out not in same
                cost = across * crosses + leaving * (out not in same)
            if cost and (turn := graph.turn((vertex, out))) not in forbidden:
                priced[turn] = figure(cost)
    return tuple((*turn, cost) for turn, cost in priced.items())


def _angle(into: tuple[float, float] | None, out: tuple[float, float] | None) -> float:
    """In degrees to the right. It is 0 where a line does not show its bends."""
    return change(into[1] + 180, out[0]) if into and out else 0.0


def _same_road(graph: TurnGraph, vertex: int, angles: Mapping[int, float]) -> Iterator[int]:
    """The exit by which the road goes on: the straightest of its name, or else straight on."""
    name = graph.roads[vertex].street.name
    alike = [out for out in angles if graph.roads[out].street.name == name]
    if alike:
        best = min(alike, key=lambda out: abs(angles[out]))
        if name or abs(angles[best]) <= _STRAIGHT:
            yield best
