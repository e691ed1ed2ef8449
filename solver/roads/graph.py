"""Where a vehicle may drive, in plain Python: directions, forbidden turns and closures.

It answers single questions without loading numba. Planners, which need many paths, use `network`.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import count
from typing import NamedTuple

from msgspec.structs import replace

from solver.model import REFILL, Drive, Pass, Street, Turn


class Place(NamedTuple):
    """Where a vehicle stands between two streets."""

    node: str
    by: str = ""
    """The street that led there, if that limits the turns."""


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
    """A town's streets. `closures` says when each closed one opens again: infinity is never."""

    def __init__(
        self,
        streets: Iterable[Street],
        forbidden_turns: Iterable[Turn] = (),
        closures: Mapping[str, float] | None = None,
    ) -> None:
        self.streets = {street.id: street for street in streets}
        self.forbidden, self.closures = set(forbidden_turns), closures or {}
        self._restricted = {(into, node) for into, node, _ in self.forbidden}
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

    def approaches(self, start: Place) -> dict[Pass, float]:
        """The least time from a place to the start of each way that can be reached."""
        times: dict[Pass, float] = {}
        for place, time, _ in self._nearest_first(start, by_time=True):
            for step in self._steps_from(place):
                times.setdefault(step[0], time)
        return times

    def returns(self, node: str) -> dict[Pass, float]:
        """The least time to a node from the end of each way that leads there."""
        streets = (replace(s, origin=s.target, target=s.origin) for s in self.streets.values())
        turns = ((out, at, into) for into, at, out in self.forbidden)
        times = RoadGraph(streets, turns, self.closures).approaches(Place(node))
        return {Pass(way.street, self.target(way)): time for way, time in times.items()}

    def times_from(self, node: str) -> dict[str, float]:
        """The least time to each node that can be reached: itself, then by time and by name."""
        times: dict[str, float] = {}
        for place, time, _ in self._nearest_first(Place(node), by_time=True):
            times.setdefault(place.node, time)
        return {node: 0.0} | dict(sorted(times.items(), key=lambda item: item[::-1]))

    def linked(self, node: str) -> tuple[set[str], set[str]]:
        """The nodes that can be reached from a node, and those from which it can be reached."""
        return set(self.times_from(node)), {node, *(way.origin for way in self.returns(node))}

    def path(self, start: Place, goal: Pass, at: float | None = None) -> list[Pass] | None:
        """The cheapest path to where `goal` begins, with ties going to the faster.

        If it is to be driven `at` a given time, it goes round the streets that it finds closed.
        """
        for place, _, trail in self._nearest_first(start, at=at):
            if place.node == goal.origin and (goal.street == REFILL or goal in self.exits(place)):
                path = []
                while trail:
                    way, trail = trail
                    path.append(way)
                return path[::-1]
        return None

    def drive(self, path: Iterable[Pass], clock: float, served: bool = False) -> list[Drive]:
        """The path in time, with a wait at each closed street until it opens."""
        drives = []
        for way in path:
            street = self.streets[way.street]
            start = max(clock, self.closures.get(way.street, clock))
            clock = start + (street.service_time if served else street.time)
            drives.append(Drive(*way, self.target(way), start, clock, served))
        return drives

    def _nearest_first(
        self, start: Place, *, by_time: bool = False, at: float | None = None
    ) -> Iterator[tuple[Place, float, "_Trail"]]:
        """Dijkstra's method: each place, the time to it, and the ways that lead back from it."""
        tie, seen = count(), set()
        queue: list[tuple[float, float, int, Place, _Trail]] = [(0.0, 0.0, -1, start, None)]
        while queue:
            cost, time, _, place, trail = heapq.heappop(queue)
            if place in seen:
                continue
            seen.add(place)
            yield place, time, trail
            for way, onward, price, duration in self._steps_from(place):
                closed = at is not None and at + time < self.closures.get(way.street, -math.inf)
                if not closed and onward not in seen:
                    total = cost + (duration if by_time else price)
                    heapq.heappush(queue, (total, time + duration, next(tie), onward, (way, trail)))

    def _steps_from(self, place: Place) -> list[tuple[Pass, Place, float, float]]:
        if place not in self._steps:
            streets = ((way, self.streets[way.street]) for way in self.exits(place))
            self._steps[place] = [(w, self.after(w), s.travel_cost, s.time) for w, s in streets]
        return self._steps[place]

    @cached_property
    def _leaving(self) -> defaultdict[str, list[Pass]]:
        leaving = defaultdict(list)
        for name in self.streets:
            for way in self.ways(name):
                leaving[way.origin].append(way)
        return leaving


_Trail = tuple[Pass, "_Trail"] | None
