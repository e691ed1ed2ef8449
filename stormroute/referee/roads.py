"""Fastest paths between junctions, heedless of forbidden turns."""

import math
from collections import defaultdict
from collections.abc import Iterable
from heapq import heappop, heappush

from solver.model import Street


def directions(street: Street) -> set[tuple[str, str]]:
    """The junctions from and to which a street may be driven."""
    along = (street.origin, street.target)
    return {along, along[::-1]} if street.two_way else {along}


class Roads:
    """Some streets as a graph."""

    def __init__(self, streets: Iterable[Street]) -> None:
        self._onward: defaultdict[str, list[tuple[float, str]]] = defaultdict(list)
        for street in streets:
            for origin, target in directions(street):
                self._onward[origin].append((street.time, target))

    def times_from(self, origin: str) -> dict[str, float]:
        """The least driving time to each junction that can be reached (Dijkstra's method)."""
        best, frontier = {origin: 0.0}, [(0.0, origin)]
        while frontier:
            so_far, junction = heappop(frontier)
            if so_far > best[junction]:
                continue
            for time, target in self._onward[junction]:
                if so_far + time < best.get(target, math.inf):
                    best[target] = so_far + time
                    heappush(frontier, (so_far + time, target))
        return best
