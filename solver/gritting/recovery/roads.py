"""The streets as the closures leave them, and the paths through them."""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import count
from typing import NamedTuple

from solver.model import REFILL, Drive, Pass, Street, Turn

Closures = Mapping[str, float]
"""When each closed street opens again. Infinity is never."""


class Place(NamedTuple):
    node: str
    by: str = ""
    """The street that led there, where that limits the turns."""


class Roads:
    def __init__(
        self, streets: Mapping[str, Street], turns: Collection[Turn], closures: Closures
    ) -> None:
        self.streets, self.closures = streets, closures
        self._forbidden = set(turns)
        self._restricted = {(into, node) for into, node, _ in turns}
        self._exits: defaultdict[str, list[Pass]] = defaultdict(list)
        for name in streets:
            for way in self.ways(name):
                self._exits[way.origin].append(way)

    def ways(self, name: str) -> list[Pass]:
        """The ways to drive a street. One that is closed for good has none."""
        street = self.streets[name]
        if self.closures.get(name) == math.inf:
            return []
        origins = (street.origin, street.target)[: 1 + street.two_way]
        return [Pass(name, origin) for origin in dict.fromkeys(origins)]

    def after(self, way: Pass) -> Place:
        if way.street == REFILL:
            return Place(way.origin)
        street = self.streets[way.street]
        node = street.target if way.origin == street.origin else street.origin
        return Place(node, way.street if (way.street, node) in self._restricted else "")

    def exits(self, place: Place) -> Iterator[Pass]:
        for way in self._exits[place.node]:
            if (place.by, place.node, way.street) not in self._forbidden:
                yield way

    def onward(self, place: Place) -> set[Pass]:
        """Every way that can be driven, sooner or later, from a place."""
        found: set[Pass] = set()
        stack = [place]
        while stack:
            new = [way for way in self.exits(stack.pop()) if way not in found]
            found.update(new)
            stack += map(self.after, new)
        return found

    def leading_to(self, node: str) -> set[Pass]:
        """Every way after which a node can be reached."""
        entries: defaultdict[str, list[tuple[Pass, Place]]] = defaultdict(list)
        for ways in self._exits.values():
            for way in ways:
                place = self.after(way)
                entries[place.node].append((way, place))
        stack = [way for way, _ in entries[node]]
        found = set(stack)
        while stack:
            out = stack.pop()
            for way, place in entries[out.origin]:
                if way not in found and (place.by, place.node, out.street) not in self._forbidden:
                    found.add(way)
                    stack.append(way)
        return found

    def path(self, start: Place, goal: Pass, at: float | None = None) -> list[Pass] | None:
        """The cheapest path to where `goal` begins, with ties going to the faster.

        If it is to be driven `at` a given time, it goes round the streets that it finds closed.
        """
        tie = count()
        queue: list[tuple[float, float, int, Place, Place, Pass]]
        queue = [(0.0, 0.0, next(tie), start, start, goal)]
        trail: dict[Place, tuple[Place, Pass]] = {}
        while queue:
            cost, time, _, place, before, by = heapq.heappop(queue)
            if place in trail:
                continue
            trail[place] = (before, by)
            if place.node == goal.origin and (goal.street == REFILL or goal in self.exits(place)):
                path = []
                while place != start:
                    place, by = trail[place]
                    path.append(by)
                return path[::-1]
            for way in self.exits(place):
                if at is None or at + time >= self.closures.get(way.street, -math.inf):
                    street = self.streets[way.street]
                    label = (cost + street.travel_cost, time + street.time)
                    heapq.heappush(queue, (*label, next(tie), self.after(way), place, way))
        return None

    def drive(self, path: Iterable[Pass], clock: float, served: bool = False) -> list[Drive]:
        """The path in time, with a wait at each barrier until it opens."""
        drives = []
        for way in path:
            street = self.streets[way.street]
            start = max(clock, self.closures.get(way.street, clock))
            clock = start + (street.service_time if served else street.time)
            drives.append(Drive(*way, self.after(way).node, start, clock, served))
        return drives


def stop_at(node: str) -> Pass:
    """The goal of a path that may reach a node by any street."""
    return Pass(REFILL, node)
