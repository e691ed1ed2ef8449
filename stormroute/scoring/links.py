"""The paths that join one street of a route to the next, for one type of vehicle."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from solver.gritting.town import Town
from solver.model import REFILL, Pass
from solver.roads.graph import Place, RoadGraph, stop_at


class Link(NamedTuple):
    ways: tuple[Pass, ...]
    cost: float
    """Of its streets and turns, and of the turn into the street that follows."""
    lawful: bool = True
    """False if it had to break a rule."""


class Links:
    """A link is the cheapest path that keeps the rules. Only if there is none does it break one."""

    def __init__(self, town: Town, type_id: str) -> None:
        self.fleet = town.fleet.by_type()[type_id]
        barred = {street.id: math.inf for street in town.streets if type_id in street.barred}
        self.roads = RoadGraph(
            town.streets,
            town.turns,
            barred,
            turn_costs=town.turn_costs,
            cost_factor=self.fleet.cost_factor,
        )
        self.start = Place(self.fleet.depot)
        self._known: dict[tuple[Place, Pass], Link] = {}

    @cached_property
    def any_way(self) -> RoadGraph:
        """The streets without their rules."""
        return RoadGraph.either_way(self.roads.streets.values())

    @cached_property
    def reach(self) -> dict[str, float]:
        """The time from the depot to each node that any road joins to it."""
        return self.any_way.times_from(self.fleet.depot)

    @cached_property
    def store_times(self) -> tuple[dict[Pass, float], dict[Pass, float]]:
        """From the end of each way to the nearest store, and from the nearest to its start."""
        stores = self.fleet.refill.nodes if self.fleet.refill else ()
        return self.roads.returns(*stores), self.roads.approaches(*map(Place, stores))

    def allows(self, way: Pass) -> bool:
        """Whether the vehicle may drive a street in this direction."""
        return way.street == REFILL or way in self.roads.ways(way.street)

    def to(self, place: Place, goal: Pass, *, as_driven: bool = False) -> Link:
        """To where `goal` begins. `as_driven`, a forbidden turn straight into it is taken."""
        if as_driven and place.node == goal.origin:
            return Link((), self.roads.turn_cost(place, goal))
        if (place, goal) not in self._known:
            path = self.roads.path(place, goal) if self.allows(goal) else None
            lawful = path is not None
            if path is None:
                path, _ = self._path_to_any(place, lambda node: node == goal.origin)
            self._known[place, goal] = Link(tuple(path), self._cost(place, path, goal), lawful)
        return self._known[place, goal]

    def home(self, place: Place) -> Link:
        path, lawful = self._path_to_any(place, self.fleet.may_end_at)
        return Link(tuple(path), self._cost(place, path, stop_at(place.node)), lawful)

    def _path_to_any(self, place: Place, wanted: Callable[[str], bool]) -> tuple[list[Pass], bool]:
        """A path, and whether it keeps the rules."""
        if (path := self.roads.path_to_any(place, wanted)) is not None:
            return path, True
        return self.any_way.path_to_any(place, wanted) or [], False

    def _cost(self, place: Place, path: list[Pass], goal: Pass) -> float:
        cost = 0.0
        for way in path:
            cost += self.roads.turn_cost(place, way) + self.roads.travel_cost(way)
            place = self.roads.after(way)
        return cost + self.roads.turn_cost(place, goal)
