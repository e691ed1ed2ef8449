"""What closures for good leave within reach of each type of vehicle."""

import math
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from solver.gritting.recovery.jobs import Side
from solver.gritting.town import Town
from solver.model import ROUNDING, Fleet, Pass
from solver.roads.graph import Place, RoadGraph


class Scope(NamedTuple):
    """What a vehicle can do from where it stands, and still come home."""

    sides: frozenset[Side]
    """The passes that it may make, if it has the salt."""
    refills: bool


class Reach:
    """The streets and the refills that a vehicle of one type can reach, and come home from."""

    def __init__(self, roads: RoadGraph, fleet: Fleet) -> None:
        self.roads, self.fleet = roads, fleet
        outward = set(roads.approaches(Place(fleet.depot)))
        if fleet.ends == "anywhere":
            self._homeward = {way for name in roads.streets for way in roads.ways(name)}
        else:
            self._homeward = set(roads.returns(*(fleet.ends or (fleet.depot,))))
        self._ways = outward & self._homeward
        self.streets = {way.street for way in self._ways}
        reached = {fleet.depot, *(roads.after(way).node for way in outward)}
        nodes = fleet.refill.nodes if fleet.refill else ()
        self.refills = tuple(n for n in nodes if n in reached and self.leads_home(Place(n)))
        self.from_depot = Scope(self._sides(self._ways), bool(self.refills))

    def leads_home(self, place: Place) -> bool:
        exits = self.roads.exits(place)
        return self.fleet.may_end_at(place.node) or not self._homeward.isdisjoint(exits)

    def leads_to_depot(self, place: Place) -> bool:
        exits = self.roads.exits(place)
        return place.node == self.fleet.depot or not self._depotward.isdisjoint(exits)

    def scope(self, place: Place) -> Scope:
        """A vehicle that may finish away from its depot can be cut off without being stranded."""
        if self.leads_to_depot(place):
            return self.from_depot
        onward = set(self.roads.approaches(place))
        nodes = {place.node, *map(self.roads.target, onward)}
        return Scope(self._sides(self._ways & onward), not nodes.isdisjoint(self.refills))

    @cached_property
    def _depotward(self) -> set[Pass]:
        return set(self.roads.returns(self.fleet.depot)) if self.fleet.ends else self._homeward

    def _sides(self, ways: Iterable[Pass]) -> frozenset[Side]:
        """Those of the ways whose demand a full vehicle can meet."""
        most, streets = self.fleet.capacity + ROUNDING, self.roads.streets
        services = ((way, streets[way.street].service) for way in ways)
        light = (way for way, service in services if service and service.demand <= most)
        return frozenset((way.street, origin) for way in light for origin in (way.origin, None))


def reaches(town: Town, closures: Mapping[str, float]) -> dict[str, Reach]:
    """That of each type. To a type, a street that is barred to it is closed for good."""
    found = {}
    for type_id, fleet in town.fleet.by_type().items():
        barred = {street.id: math.inf for street in town.streets if type_id in street.barred}
        roads = RoadGraph(
            town.streets,
            town.turns,
            {**closures, **barred},
            turn_costs=town.turn_costs,
            slowness=fleet.slowness,
            cost_factor=fleet.cost_factor,
        )
        found[type_id] = Reach(roads, fleet)
    return found
