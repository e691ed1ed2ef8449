"""A planned route, driven forward in time past streets that are closed for a while."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver.gritting.recovery.manual import after
from solver.gritting.situation import Underway
from solver.model import REFILL, ROUNDING, Drive, Fleet, Pass
from solver.roads.graph import Place, RoadGraph


class Hop(NamedTuple):
    """A path, and the service or refill to which it leads. The last leads home, to no stop."""

    path: Sequence[Pass]
    stop: Drive | None
    not_before: float
    """When the plan sets off, if it waits first. Such a wait absorbs a delay."""


@dataclass(frozen=True)
class Driver:
    """Drives for one type of vehicle."""

    roads: RoadGraph
    fleet: Fleet
    timing_cost: Callable[[Drive, float], float]
    """Of beginning a planned service at another time."""

    def follow(self, route: Sequence[Drive], vehicle: Underway) -> list[Drive]:
        """Each path waits at its barriers or goes round, whichever leaves the route cheaper."""
        hops, drives = list(_hops(route, vehicle.ready)), list[Drive]()
        for index, hop in enumerate(hops):
            clock = max(vehicle.ready, hop.not_before)
            paths = self._choices(hop, self.roads.after(vehicle.last), clock)
            if len(paths) > 1:
                rest = hops[index + 1 :]
                prices = [self._price([hop._replace(path=path), *rest], vehicle) for path in paths]
                hop = hop._replace(path=paths[prices.index(min(prices))])
            if driven := self._drive(hop, clock):
                drives += driven
                vehicle = after(vehicle, driven[-1])
        return drives

    def _choices(self, hop: Hop, place: Place, clock: float) -> list[Sequence[Pass]]:
        if not hop.path:
            return [hop.path]
        others = (
            self.roads.path(place, Pass(*hop.stop[:2]), at)
            if hop.stop
            else self.roads.path_to_any(place, self.fleet.may_end_at, at)
            for at in (None, clock)
        )
        return list(dict.fromkeys(tuple(path) for path in (hop.path, *others) if path is not None))

    def _drive(self, hop: Hop, clock: float) -> list[Drive]:
        drives = self.roads.drive(hop.path, clock)
        clock = drives[-1].end if drives else clock
        if (stop := hop.stop) is None:
            return drives
        if stop.street == REFILL:
            return [*drives, stop._replace(start=clock, end=clock + (stop.end - stop.start))]
        return drives + self.roads.drive([Pass(*stop[:2])], clock, served=True)

    def _price(self, hops: Sequence[Hop], vehicle: Underway) -> tuple[float, float, float]:
        """By how much the deadline or the shift is missed, the cost, and the time at home."""
        roads, cost, clock, serving = self.roads, 0.0, vehicle.ready, vehicle.serving
        place = roads.after(vehicle.last)
        for hop in hops:
            for drive in self._drive(hop, max(clock, hop.not_before)):
                way = Pass(*drive[:2])
                cost += roads.turn_cost(place, way)
                if hop.stop and drive.served:
                    cost += self.timing_cost(hop.stop, drive.start)
                    cost += 0.0 if serving else self.fleet.switch_cost
                elif drive.street != REFILL:
                    cost += roads.travel_cost(way)
                place, clock, serving = roads.after(way), drive.end, drive.served
        overrun = clock - (self.fleet.due_home(vehicle.left) or math.inf)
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
