"""Where a vehicle may drive, in plain Python: directions, forbidden turns and closures.

It answers single questions without loading numba. Planners, which need many paths, use `network`.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import count
from typing import NamedTuple

from msgspec.structs import replace

from solver.model import REFILL, Drive, Pass, Street, Turn, TurnCost


class Place(NamedTuple):
    """Where a vehicle stands between two streets."""

    node: str
    by: str = ""
    """The street that led there, if that limits the turns or prices them."""


def stop_at(node: str) -> Pass:
    """The goal of a path that may reach a node by any street."""
    return Pass(REFILL, node)


def passes(street: Street) -> list[Pass]:
    """The ways to drive a street. A loop has one."""
    ways = [Pass(street.id, street.origin)]
    if street.two_way and street.origin != street.target:
        ways.append(Pass(street.id, street.target))
    return ways


class RoadGraph:
    """A town's streets. `closures` says when each closed one opens again: infinity is never.

    `slowness` and `cost_factor` are those of the vehicle that drives them.
    """

    def __init__(
        self,
        streets: Iterable[Street],
        forbidden_turns: Iterable[Turn] = (),
        closures: Mapping[str, float] | None = None,
        *,
        turn_costs: Iterable[TurnCost] = (),
        slowness: float = 1.0,
        cost_factor: float = 1.0,
    ) -> None:
        self.streets = {street.id: street for street in streets}
        self.forbidden, self.closures = set(forbidden_turns), closures or {}
        self._turn_costs = {(into, node, out): cost for into, node, out, cost in turn_costs}
        self._slowness, self._cost_factor = slowness, cost_factor
        self._restricted = {(into, node) for into, node, _ in (*self.forbidden, *self._turn_costs)}
        self._steps: dict[Place, list[tuple[Pass, Place, float, float]]] = {}

    @classmethod
    def either_way(cls, streets: Iterable[Street]) -> "RoadGraph":
        """The graph as if no street were one-way."""
        return cls(replace(street, two_way=True) for street in streets)

    def ways(self, name: str) -> list[Pass]:
        """The ways to drive a street. One that is closed for good has none."""
        return [] if self.closures.get(name) == math.inf else passes(self.streets[name])

    def target(self, way: Pass) -> str:
        return self.streets[way.street].other_end(way.origin)

    def after(self, way: Pass) -> Place:
        """Where a vehicle stands after a street, or after a refill, which frees it to turn."""
        if way.street == REFILL:
            return Place(way.origin)
        node = self.target(way)
        return Place(node, way.street if (way.street, node) in self._restricted else "")

    def exits(self, place: Place) -> list[Pass]:
        """The ways that a vehicle may take next."""
        node, by = place
        return [way for way in self._leaving[node] if (by, node, way.street) not in self.forbidden]

    def turn_cost(self, place: Place, way: Pass) -> float:
        return self._turn_costs.get((place.by, place.node, way.street), 0.0)

    def travel_cost(self, way: Pass) -> float:
        return self.streets[way.street].travel_cost * self._cost_factor

    def approaches(self, *starts: Place) -> dict[Pass, float]:
        """The least time from any of some places to the start of each way that can be reached."""
        times: dict[Pass, float] = {}
        for place, _, time, _ in self._nearest_first(*starts, by_time=True):
            for step in self._steps_from(place):
                times.setdefault(step[0], time)
        return times

    def returns(self, *nodes: str) -> dict[Pass, float]:
        """The least time to any of some nodes from the end of each way that leads to one."""
        streets = (replace(s, origin=s.target, target=s.origin) for s in self.streets.values())
        turns = ((out, at, into) for into, at, out in self.forbidden)
        backward = RoadGraph(streets, turns, self.closures, slowness=self._slowness)
        times = backward.approaches(*map(Place, nodes))
        return {Pass(way.street, self.target(way)): time for way, time in times.items()}

    def times_from(self, node: str) -> dict[str, float]:
        """The least time to each node that can be reached: itself, then by time and by name."""
        times: dict[str, float] = {}
        for place, _, time, _ in self._nearest_first(Place(node), by_time=True):
            times.setdefault(place.node, time)
        return {node: 0.0} | dict(sorted(times.items(), key=lambda item: item[::-1]))

    def linked(self, node: str) -> tuple[set[str], set[str]]:
        """The nodes that can be reached from a node, and those from which it can be reached."""
        return set(self.times_from(node)), {node, *(way.origin for way in self.returns(node))}

    def path(self, start: Place, goal: Pass, at: float | None = None) -> list[Pass] | None:
        """The cheapest path to where `goal` begins, with ties going to the faster.

        If it is to be driven `at` a given time, it goes round the streets that it finds closed.
        """
        if goal.street == REFILL:
            return self.path_to_any(start, lambda node: node == goal.origin, at)
        best: list[Pass] | None = None
        least = math.inf
        for place, cost, _, trail in self._nearest_first(start, at=at):
            if place.node == goal.origin and goal in self.exits(place):
                total = cost + self.turn_cost(place, goal)
                best, least = (_unwound(trail), total) if total < least else (best, least)
            if cost >= least:
                break
        return best

    def path_to_any(
        self, start: Place, wanted: Callable[[str], bool], at: float | None = None
    ) -> list[Pass] | None:
        """As `path`, to whichever of the `wanted` nodes is the cheapest to reach."""
        for place, _, _, trail in self._nearest_first(start, at=at):
            if wanted(place.node):
                return _unwound(trail)
        return None

    def drive(self, path: Iterable[Pass], clock: float, served: bool = False) -> list[Drive]:
        """The path in time, with a wait at each closed street until it opens."""
        drives = []
        for way in path:
            street = self.streets[way.street]
            start = max(clock, self.closures.get(way.street, clock))
            clock = start + (street.service_time if served else street.time) * self._slowness
            drives.append(Drive(*way, self.target(way), start, clock, served))
        return drives

    def _nearest_first(
        self, *starts: Place, by_time: bool = False, at: float | None = None
    ) -> Iterator[tuple[Place, float, float, "_Trail"]]:
        """Dijkstra's method: each place, the cost and the time to it, and the ways back from it."""
        tie, seen = count(), set()
        queue: list[tuple[float, float, int, Place, _Trail]] = [
            (0.0, 0.0, next(tie), start, None) for start in starts
        ]
        while queue:
            cost, time, _, place, trail = heapq.heappop(queue)
            if place in seen:
                continue
            seen.add(place)
            yield place, cost, time, trail
            for way, onward, price, duration in self._steps_from(place):
                closed = at is not None and at + time < self.closures.get(way.street, -math.inf)
                if not closed and onward not in seen:
                    total = cost + (duration if by_time else price)
                    heapq.heappush(queue, (total, time + duration, next(tie), onward, (way, trail)))

    def _steps_from(self, place: Place) -> list[tuple[Pass, Place, float, float]]:
        if place not in self._steps:
            self._steps[place] = [
                (
                    way,
                    self.after(way),
                    self.travel_cost(way) + self.turn_cost(place, way),
                    self.streets[way.street].time * self._slowness,
                )
                for way in self.exits(place)
            ]
        return self._steps[place]

    @cached_property
    def _leaving(self) -> defaultdict[str, list[Pass]]:
        leaving = defaultdict(list)
        for name in self.streets:
            for way in self.ways(name):
                leaving[way.origin].append(way)
        return leaving


_Trail = tuple[Pass, "_Trail"] | None


def _unwound(trail: _Trail) -> list[Pass]:
    path = []
    while trail:
        way, trail = trail
        path.append(way)
    return path[::-1]
