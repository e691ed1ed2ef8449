"""Each vehicle's legs, past and planned, and their projection to the end of a frozen window."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from agents.addresses import vehicle_id
from agents.incidents import Alert, Breakdown, Closure, Incident
from agents.messages import Leg, Order
from agents.vehicle import Itinerary
from decision_center.frozen_window import freeze
from decision_center.gritting.ledger import trip_demand
from solver.gritting.recovery.recovery import Closed, Trouble
from solver.gritting.situation import Situation, Underway, Window
from solver.model import REFILL, Drive, Fleet, Pass, Service


@dataclass(frozen=True)
class Projection:
    """The fleet at the end of a frozen window, and how to turn a plan from there into orders."""

    situation: Situation
    current: Sequence[Order]
    """The open part of each route as it stands: vehicles under way, then parked ones."""
    taken: frozenset[str]
    """The vehicles that have left the depot, or will have, or have broken down."""
    reloads: Mapping[str, Leg]
    """The refill with which a vehicle that has come home would begin again."""
    assigned: Mapping[str, str]
    """The vehicle that is to serve each street that is not frozen."""
    trouble: Trouble | None
    """None until something has gone wrong."""

    def orders(self, routes: Sequence[Sequence[Drive]]) -> tuple[Order, ...]:
        """The orders for the vehicles whose legs change."""
        answers = [tuple(Leg(*drive) for drive in route) for route in routes]
        orders = {}
        for old, legs in zip(self.current, answers[: len(self.current)], strict=True):
            reload = (self.reloads[old.vehicle],) if legs and old.vehicle in self.reloads else ()
            orders[old.vehicle] = Order(old.vehicle, old.keep, reload + legs)
        free = _unused(self.taken | {vehicle for vehicle, order in orders.items() if order.legs})
        for legs in filter(None, answers[len(self.current) :]):
            vehicle = next(free)
            orders[vehicle] = Order(vehicle, 0, legs)
        unchanged = set(self.current)
        return tuple(order for order in orders.values() if order not in unchanged)

    def reassigned(self, orders: Iterable[Order]) -> int:
        """How many streets these orders take from one vehicle and give to another."""
        return sum(self.assigned.get(name, new) != new for name, new in _assignment(orders).items())


class Timetable:
    """The centre's copy of each vehicle's itinerary, and the incidents so far."""

    def __init__(self, services: Mapping[str, Service], fleet: Fleet) -> None:
        self._services = services
        self._fleet = fleet
        self.itineraries: dict[str, Itinerary] = {}
        self.incidents: list[Incident] = []
        self.broken: set[str] = set()
        self.abandoned: set[str] = set()
        """The streets that have been given up. No incident makes one easier to serve."""
        self.leg_count = 0
        """How many legs have been driven or will be."""
        self._alerts: list[Alert] = []

    def follow(self, order: Order) -> None:
        if order.vehicle not in self.itineraries:
            self.itineraries[order.vehicle] = Itinerary(order.vehicle)
            self._alert(order.vehicle, self.incidents)
        itinerary = self.itineraries[order.vehicle]
        self.leg_count -= itinerary.clear
        itinerary.follow(order)
        self.leg_count += itinerary.clear

    def add_incident(self, incident: Incident) -> None:
        self.incidents.append(incident)
        if isinstance(incident, Breakdown):
            self.broken.add(incident.vehicle)
        for vehicle in self.itineraries:
            self._alert(vehicle, [incident])
        self.leg_count = sum(itinerary.clear for itinerary in self.itineraries.values())

    def alerts(self) -> list[Alert]:
        """Take the news of incidents that is still to be sent to the vehicles."""
        alerts, self._alerts = self._alerts, []
        return alerts

    def _alert(self, vehicle: str, incidents: Sequence[Incident]) -> None:
        if own := tuple(i for i in incidents if isinstance(i, Closure) or i.vehicle == vehicle):
            self.itineraries[vehicle].add_incidents(own)
            self._alerts.append(Alert(vehicle, own))

    def working(self) -> Iterator[Itinerary]:
        return (each for each in self.itineraries.values() if each.vehicle not in self.broken)

    @property
    def blocked(self) -> bool:
        """Whether a vehicle will come to a barrier, and wait there for an order."""
        return any(itinerary.blocked for itinerary in self.working())

    def project(self, until: float, window: Callable[[str], Window | None]) -> Projection:
        """Where things will stand once the legs that begin by `until` have been driven."""
        settled, taken = set(self.abandoned), set(self.broken)
        underway: list[Underway] = []
        on_the_road: list[Order] = []
        parked: list[Order] = []
        orphaned: list[Order] = []
        reloads: dict[str, Leg] = {}
        reserves: list[int] = []
        for vehicle, itinerary in self.itineraries.items():
            frozen, _ = freeze(itinerary.legs[: itinerary.clear], until)
            rest = Order(vehicle, len(frozen), tuple(itinerary.legs[len(frozen) :]))
            settled.update(leg.street for leg in frozen if leg.served)
            if vehicle in self.broken:
                orphaned.append(rest)
                continue
            if not frozen:
                parked += [rest] if rest.legs else []
                continue
            taken.add(vehicle)
            last, load = frozen[-1], trip_demand(frozen, self._services)
            if not rest.legs:
                if reload := self._reload(last, until):
                    if not last.refill:
                        reloads[vehicle] = last = reload
                    load = 0.0
                elif self._in_reserve(last):
                    reserves.append(len(underway))
                else:
                    continue
            on_the_road.append(rest)
            underway.append(Underway(Pass(last.street, last.origin), last.end, load, _passes(rest)))
        limit = self._fleet.vehicles
        situation = Situation(
            streets={street: window(street) for street in self._services if street not in settled},
            earliest=until,
            underway=underway,
            parked=list(map(_passes, parked)),
            spare=None if limit is None else limit - len(taken) - len(parked),
        )
        current = on_the_road + parked
        assigned, trouble = _assignment(orphaned + current), self._trouble(reserves)
        return Projection(situation, current, frozenset(taken), reloads, assigned, trouble)

    def _reload(self, last: Leg, until: float) -> Leg | None:
        """The refill that a vehicle could make at the depot, if its route has ended there."""
        depot, refill = self._fleet.depot, self._fleet.refill
        if refill is None or depot not in refill.nodes or last.target != depot:
            return None
        start = max(last.end, until)
        return Leg(REFILL, depot, depot, start, start + refill.time, served=False)

    def _in_reserve(self, last: Leg) -> bool:
        """Whether a vehicle that is home could set off to refill elsewhere, as a last resort."""
        fleet = self._fleet
        if not (self.incidents and fleet.refill and last.target == fleet.depot):
            return False
        return fleet.waiting or last.end >= self.incidents[0].time

    def _trouble(self, reserves: Sequence[int]) -> Trouble | None:
        if not self.incidents:
            return None
        closures = [
            Closed(i.street, i.time, i.end) for i in self.incidents if isinstance(i, Closure)
        ]
        ends = (itinerary.legs[-1].end for itinerary in self.working() if itinerary.legs)
        return Trouble(closures, max(ends, default=0.0), reserves)


def _passes(order: Order) -> list[Pass]:
    return [Pass(leg.street, leg.origin) for leg in order.legs if leg.served or leg.refill]


def _assignment(orders: Iterable[Order]) -> dict[str, str]:
    return {leg.street: order.vehicle for order in orders for leg in order.legs if leg.served}


def _unused(taken: frozenset[str]) -> Iterator[str]:
    return (vehicle for vehicle in map(vehicle_id, count(1)) if vehicle not in taken)
