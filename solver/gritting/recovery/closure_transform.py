"""Closures, put in terms that a planner which knows nothing of them will heed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from solver.gritting.recovery.reach import Reach
from solver.gritting.situation import Underway, Window
from solver.gritting.timing_cost import timing_cost
from solver.gritting.town import Town
from solver.model import REFILL, Pass, Service, Street

_NOWHERE = "\0"
_STEEPER = 4.0
"""Reaching a closed street early holds up the rest of the route, so it costs more than lateness."""


@dataclass(frozen=True)
class ClosureTransform:
    """The real town, rewritten so that closed streets are missing or dear."""

    real: Town
    reach: Reach
    waits: Mapping[str, float]
    """The wait to expect at each street that is closed for a while."""
    windows: Mapping[str, Window | None]

    def town(self) -> Town:
        """Streets closed for good are gone, and those closed for a while cost more."""
        roads, fleet = self.reach.roads, self.real.fleet
        lost = {name for name, until in roads.closures.items() if until == math.inf}
        streets = [self._street(street) for street in self.real.streets if street.id not in lost]
        turns = [turn for turn in self.real.turns if lost.isdisjoint(turn[::2])]
        # A vehicle may stand at the end of what is gone, so a ramp leads to each such place.
        gone = [Pass(REFILL, node) for node in (fleet.refill.nodes if fleet.refill else ())]
        for street in map(roads.streets.__getitem__, sorted(lost)):
            gone += [Pass(street.id, street.origin), Pass(street.id, street.target)]
        for way in filter(self._gone, dict.fromkeys(gone)):
            ramp, node = _ramp(way), roads.after(way).node
            streets.append(Street(*ramp, node, time=0.0))
            banned = (turn for turn in self.real.turns if turn[:2] == (way.street, node))
            turns += [(ramp.street, node, out) for _, _, out in banned if out not in lost]
        if fleet.refill:
            nodes = self.reach.refills
            fleet = replace(fleet, refill=replace(fleet.refill, nodes=nodes) if nodes else None)
        return Town(streets, fleet, self.real.timing, turns)

    def vehicle(self, vehicle: Underway) -> Underway:
        last = _ramp(vehicle.last) if self._gone(vehicle.last) else vehicle.last
        return vehicle._replace(last=last, services=self.services(vehicle.services))

    def services(self, ways: Sequence[Pass]) -> list[Pass]:
        return [
            way
            for way in ways
            if not self._gone(way) and (way.street == REFILL or way.street in self.windows)
        ]

    def window(self, name: str) -> Window | None:
        window = self.windows[name]
        return self._postponed(name, window) if window and name in self.waits else window

    def _gone(self, way: Pass) -> bool:
        if way.street == REFILL:
            return way.origin not in self.reach.refills
        return not self.reach.roads.ways(way.street)

    def _postponed(self, name: str, window: Window) -> Window:
        until = self.reach.roads.closures[name]
        return max(window[0], until), max(window[1], until)

    def _street(self, street: Street) -> Street:
        if street.id not in self.waits:
            return street
        service = street.service
        if service and street.id in self.windows:
            service = replace(self._service(street.id, service), cost=street.service_cost)
        surcharge = self.waits[street.id] * self.real.timing.late
        return replace(street, cost=street.travel_cost + surcharge, service=service)

    def _service(self, name: str, service: Service) -> Service:
        """One that is dear before its street opens."""
        timing, until = self.real.timing, self.reach.roads.closures[name]
        early = _STEEPER * max(timing.early, timing.late, service.early or 0, service.late or 0)
        if service.curve:
            later = [time for time, _ in service.curve if time > until] or [2 * until]
            curve = [(time, timing_cost(service, None, timing, time)) for time in (until, *later)]
            return replace(service, curve=((0.0, curve[0][1] + early * until), *curve))
        if service.window:
            return replace(service, window=self._postponed(name, service.window), early=early)
        if self.windows[name]:
            return replace(service, early=early)
        return replace(service, window=(until, until), early=early, late=0.0)


def _ramp(way: Pass) -> Pass:
    return Pass(_NOWHERE.join(way), _NOWHERE)
