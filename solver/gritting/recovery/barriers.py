"""A planned route, driven forward in time past streets that are closed for a while."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver.model import REFILL, ROUNDING, Drive, Pass
from solver.roads.graph import Place, RoadGraph, stop_at


class Hop(NamedTuple):
    """A path, and the service or refill to which it leads. The last leads home, to no stop."""

    path: Sequence[Pass]
    stop: Drive | None
    not_before: float
    """When the plan sets off, if it waits first. Such a wait absorbs a delay."""


@dataclass(frozen=True)
class Driver:
    roads: RoadGraph
    timing_cost: Callable[[str, float], float]
    """Of serving a street from a given time."""
    depot: str
    deadline: float | None

    def follow(self, route: Sequence[Drive], place: Place, clock: float) -> list[Drive]:
        """Each path waits at its barriers or goes round, whichever leaves the route cheaper."""
        hops, drives = list(_hops(route, clock)), list[Drive]()
        for index, hop in enumerate(hops):
            clock = max(clock, hop.not_before)
            paths = self._choices(hop, place, clock)
            if len(paths) > 1:
                rest = hops[index + 1 :]
                prices = [self._price([hop._replace(path=path), *rest], clock) for path in paths]
                hop = hop._replace(path=paths[prices.index(min(prices))])
            if driven := self._drive(hop, clock):
                drives += driven
                place, clock = self.roads.after(Pass(*driven[-1][:2])), driven[-1].end
        return drives

    def _choices(self, hop: Hop, place: Place, clock: float) -> list[Sequence[Pass]]:
        if not hop.path:
            return [hop.path]
        goal = Pass(*hop.stop[:2]) if hop.stop else stop_at(self.depot)
        paths = (hop.path, self.roads.path(place, goal), self.roads.path(place, goal, clock))
        return list(dict.fromkeys(tuple(path) for path in paths if path is not None))

    def _drive(self, hop: Hop, clock: float) -> list[Drive]:
        drives = self.roads.drive(hop.path, clock)
        clock = drives[-1].end if drives else clock
        if (stop := hop.stop) is None:
            return drives
        if stop.street == REFILL:
            return [*drives, stop._replace(start=clock, end=clock + (stop.end - stop.start))]
        return drives + self.roads.drive([Pass(*stop[:2])], clock, served=True)

    def _price(self, hops: Sequence[Hop], clock: float) -> tuple[float, float, float]:
        """By how much the deadline is missed, the cost, and the time at home."""
        cost = 0.0
        for hop in hops:
            for drive in self._drive(hop, max(clock, hop.not_before)):
                clock = drive.end
                if drive.served:
                    cost += self.timing_cost(drive.street, drive.start)
                elif drive.street != REFILL:
                    cost += self.roads.streets[drive.street].travel_cost
        overrun = clock - (self.deadline or math.inf)
        return overrun if overrun > ROUNDING else 0.0, round(cost, 7), clock


def _hops(route: Sequence[Drive], clock: float) -> Iterator[Hop]:
    path: list[Pass] = []
    not_before = -math.inf
    for drive in route:
        if not path and drive.start > clock + ROUNDING:
            not_before = drive.start
        clock = drive.end
        if drive.served or drive.street == REFILL:
            yield Hop(path, drive, not_before)
            path, not_before = [], -math.inf
        else:
            path.append(Pass(*drive[:2]))
    if path:
        yield Hop(path, None, not_before)
