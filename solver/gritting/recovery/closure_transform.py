"""Closures, put in terms that a planner which knows nothing of them will heed."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter

from msgspec import structs

from solver.gritting.recovery.jobs import Jobs, Needs
from solver.gritting.recovery.limits import with_types
from solver.gritting.recovery.reach import Reach
from solver.gritting.situation import Situation, Underway, Window
from solver.gritting.timing_cost import timing_cost
from solver.gritting.town import Promise, Town
from solver.model import REFILL, Fleet, Pass, Service, Street
from solver.roads.graph import stop_at

_NOWHERE = "\0"
_STEEPER = 4.0
"""Reaching a closed street early holds up the rest of the route, so it costs more than lateness."""


@dataclass(frozen=True)
class ClosureTransform:
    """The real town, rewritten so that closed streets are missing or dear."""

    real: Town
    needs: Needs
    reaches: Mapping[str, Reach]
    opening: Mapping[str, float]
    """When each closed street opens again: infinity is never."""
    waits: Mapping[str, float]
    """The wait to expect at each street that is closed for a while."""
    asked: Situation

    def town(self) -> Town:
        """Streets closed for good are gone, and those closed for a while cost more."""
        real, lost = self.real, self._lost
        streets = [self._street(street) for street in real.streets if street.id not in lost]
        turns = [turn for turn in real.turns if lost.isdisjoint(turn[::2])]
        costs = [turn for turn in real.turn_costs if lost.isdisjoint((turn[0], turn[2]))]
        for way, node in dict(self._ramps(streets)).items():
            ramp, into = _ramp(way), (way.street, node)
            streets.append(Street(*ramp, node, time=0.0))
            turns += [
                (ramp.street, *t[1:]) for t in real.turns if t[:2] == into and t[2] not in lost
            ]
            priced = (t for t in real.turn_costs if t[:2] == into and t[2] not in lost)
            costs += [(ramp.street, *turn[1:]) for turn in priced]
        fleets = {type_id: _with_refills(reach) for type_id, reach in self.reaches.items()}
        fleet = with_types(real.fleet, fleets)
        return Town(streets, fleet, real.timing, turns, costs or (), real.priorities)

    def situation(self, situation: Situation) -> Situation:
        """`asked`, or a part of it. Its current plan keeps only what can and must still be done."""
        jobs = Jobs(self.needs.jobs(situation))

        def kept(type_id: str, ways: Sequence[Pass]) -> list[Pass]:
            there = (way for way in ways if not self._gone(type_id, way))
            return [way for way in there if way.street == REFILL or jobs.take(way)]

        def moved(vehicle: Underway) -> Underway:
            last = _ramp(vehicle.last) if self._gone(vehicle.type, vehicle.last) else vehicle.last
            return vehicle._replace(last=last, services=kept(vehicle.type, vehicle.services))

        return replace(
            situation,
            streets={name: self._window(name) for name in situation.streets},
            spreads={name: s for name, s in situation.spreads.items() if name not in self.waits},
            underway=list(map(moved, situation.underway)),
            parked=list(map(kept, situation.types_parked, situation.parked)),
        )

    @cached_property
    def _lost(self) -> set[str]:
        return {name for name, until in self.opening.items() if until == math.inf}

    def _gone(self, type_id: str, way: Pass) -> bool:
        if way.street == REFILL:
            return way.origin not in self.reaches[type_id].refills
        return way.street in self._lost

    def _ramps(self, streets: Sequence[Street]) -> Iterator[tuple[Pass, str]]:
        """A vehicle may stand at the end of what is gone, so a ramp leads to each such place."""
        touched = {node for street in streets for node in (street.origin, street.target)}
        for type_id, reach in self.reaches.items():
            fleet = reach.fleet
            stores = map(stop_at, fleet.refill.nodes if fleet.refill else ())
            yield from ((way, way.origin) for way in stores if self._gone(type_id, way))
            homes = (fleet.depot, *(fleet.ends if isinstance(fleet.ends, tuple) else ()))
            yield from ((stop_at(node), node) for node in homes if node not in touched)
        for street in sorted(
            (s for s in self.real.streets if s.id in self._lost), key=attrgetter("id")
        ):
            yield Pass(street.id, street.origin), street.target
            yield Pass(street.id, street.target), street.origin

    def _window(self, name: str) -> Window | None:
        window = self.asked.streets[name]
        return _postponed(window, self._opens(name)) if window and name in self.waits else window

    def _opens(self, name: str) -> float:
        """When a street opens, on the clock of its first round, which its windows are given by."""
        next_round = min((due.round for due in self.asked.passes.get(name, ())), default=0)
        return self.opening[name] - next_round * self.real.promise(self.needs.services[name]).every

    def _street(self, street: Street) -> Street:
        if street.id not in self.waits:
            return street
        service = street.service
        if service and street.id in self.asked.streets:
            service = self._service(street.id, service, self.real.promise(service))
            service = structs.replace(service, cost=street.service_cost)
        surcharge = self.waits[street.id] * self._cost_of_delay
        return structs.replace(street, cost=street.travel_cost + surcharge, service=service)

    @cached_property
    def _cost_of_delay(self) -> float:
        """For each unit of time that a vehicle waits: the steepest of the town's promises."""
        slopes = (self.real.promise(service).late for service in self.needs.services.values())
        return max(slopes, default=self.real.timing.late)

    def _service(self, name: str, service: Service, promise: Promise) -> Service:
        """One that is dear before its street opens."""
        if (until := self._opens(name)) <= 0 and service.curve:
            return service
        early = _STEEPER * max(promise.early, promise.late, service.early or 0, service.late or 0)
        if service.curve:
            later = [time for time, _ in service.curve if time > until] or [2 * until]
            curve = [(time, timing_cost(service, None, promise, time)) for time in (until, *later)]
            return structs.replace(service, curve=((0.0, curve[0][1] + early * until), *curve))
        if service.window:
            return structs.replace(service, window=_postponed(service.window, until), early=early)
        if self.asked.streets[name]:
            return structs.replace(service, early=early)
        return structs.replace(service, window=(until, until), early=early, late=0.0)


def _with_refills(reach: Reach) -> Fleet:
    """A type, with only the refills that it can still use."""
    refill, nodes = reach.fleet.refill, reach.refills
    left = structs.replace(refill, nodes=nodes) if refill and nodes else None
    return structs.replace(reach.fleet, refill=left)


def _postponed(window: Window, until: float) -> Window:
    return max(window[0], until), max(window[1], until)


def _ramp(way: Pass) -> Pass:
    return Pass(_NOWHERE.join(way), _NOWHERE)
