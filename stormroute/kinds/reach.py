"""Where each type of vehicle can go, and the least time that it could take.

It errs on the hopeful side, so that nothing feasible is refused. A refill frees a vehicle to turn,
so no turn is forbidden where it can refill. A street that is quicker to serve than to drive takes
the shorter time.
"""

from functools import cached_property

from msgspec.structs import replace

from solver.model import Pass
from solver.roads.graph import Place, RoadGraph
from stormroute.formats.fleet_keys import NamedType, named_types
from stormroute.scenario import Scenario


class _Roads:
    """The streets of the types that are barred from the same ones and refill at the same nodes."""

    def __init__(self, scenario: Scenario, barred: frozenset[str], stores: frozenset[str]) -> None:
        self._scenario, self.barred, self._stores = scenario, barred, stores
        self._from: dict[str, dict[Pass, float]] = {}
        self._to: dict[tuple[str, ...], dict[Pass, float]] = {}

    @cached_property
    def graph(self) -> RoadGraph:
        streets = (
            replace(each, time=each.service_time) if each.service_time < each.time else each
            for each in self._scenario.streets
            if each.id not in self.barred
        )
        turns = (turn for turn in self._scenario.forbidden_turns if turn[1] not in self._stores)
        return RoadGraph(streets, turns)

    def outward(self, depot: str) -> dict[Pass, float]:
        if depot not in self._from:
            self._from[depot] = self.graph.approaches(Place(depot))
        return self._from[depot]

    def homeward(self, ends: tuple[str, ...]) -> dict[Pass, float]:
        if ends not in self._to:
            self._to[ends] = self.graph.returns(*ends)
        return self._to[ends]


class Reach:
    """Of one type. Times are at a slowness of 1, and are worked out only when asked for."""

    def __init__(self, kind: NamedType, roads: _Roads) -> None:
        self.kind, self._roads = kind, roads
        self.meets_barred_streets = bool(roads.barred)

    @cached_property
    def outward(self) -> dict[Pass, float]:
        """From its depot to the start of each way that it can reach."""
        return self._roads.outward(self.kind.fleet.depot)

    @cached_property
    def homeward(self) -> dict[Pass, float]:
        """From the end of each way to the nearest node at which it may finish."""
        fleet = self.kind.fleet
        if fleet.ends == "anywhere":
            return dict.fromkeys(self.outward, 0.0)
        return self._roads.homeward(fleet.ends or (fleet.depot,))

    def passes_through(self, node: str) -> bool:
        """Whether it can drive from its depot to a node, and on from there to finish."""
        fleet, exits = self.kind.fleet, self._roads.graph.exits(Place(node))
        there = node == fleet.depot or node in self._arrivals
        return there and (fleet.may_end_at(node) or any(way in self.homeward for way in exits))

    @cached_property
    def _arrivals(self) -> set[str]:
        return set(map(self._roads.graph.target, self.outward))


def reaches(scenario: Scenario) -> list[Reach]:
    """One for each type, in order."""
    types = named_types(scenario.fleet)
    barred: dict[str, set[str]] = {each.id: set() for each in types}
    for street in scenario.streets:
        for name in street.barred:
            barred[name].add(street.id)
    shared: dict[object, _Roads] = {}
    found = []
    for each in types:
        refill = each.fleet.refill
        key = frozenset(barred[each.id]), frozenset(refill.nodes if refill else ())
        found.append(Reach(each, shared.setdefault(key, _Roads(scenario, *key))))
    return found
