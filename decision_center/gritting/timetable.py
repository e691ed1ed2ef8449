"""Each vehicle's legs, past and planned, and their projection to the end of a frozen window."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from agents.addresses import type_of
from agents.incidents import Alert, Breakdown, Closure, Incident
from agents.messages import Leg, Order
from agents.vehicle import Itinerary
from decision_center.frozen_window import freeze
from decision_center.gritting.ledger import trip_demand
from decision_center.gritting.projection import Projection
from decision_center.gritting.work import Work
from solver.gritting.recovery.limits import Hours
from solver.gritting.recovery.recovery import Closed, Trouble
from solver.gritting.situation import Situation, Underway, Window
from solver.gritting.town import Planned, Town
from solver.model import REFILL, Fleet, Pass, Service


class Timetable:
    """The centre's copy of each vehicle's itinerary, and the incidents so far."""

    def __init__(self, town: Town, on_call: bool = False) -> None:
        """With `on_call`, new work may come, so a vehicle that may wait can go out again."""
        self.work, self._on_call = Work(town), on_call
        self._fleets = town.fleet.by_type()
        services = self.work.services.items()
        self._repeated = {name for name, service in services if town.promise(service).rounds > 1}
        self.itineraries: dict[str, Itinerary] = {}
        self.incidents: list[Incident] = []
        self.broken: set[str] = set()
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

    def unplanned(self) -> Iterator[str]:
        """The streets with a pass that has been neither ordered nor given up."""
        yield from self.work.left(leg for each in self.itineraries.values() for leg in each.legs)

    def project(self, until: float, window: Callable[[str, Service], Window | None]) -> Projection:
        """Where things will stand once the legs that begin by `until` have been driven."""
        taken = set(self.broken)
        settled: list[Leg] = []
        underway: list[Underway] = []
        on_the_road: list[Order] = []
        parked: list[Order] = []
        orphaned: list[Order] = []
        reloads: dict[str, Leg] = {}
        reserves: list[int] = []
        for vehicle, itinerary in self.itineraries.items():
            frozen, _ = freeze(itinerary.legs[: itinerary.clear], until)
            rest = Order(vehicle, len(frozen), tuple(itinerary.legs[len(frozen) :]))
            settled += frozen
            if vehicle in self.broken:
                orphaned.append(rest)
                continue
            if not frozen:
                parked += [rest] if rest.legs else []
                continue
            taken.add(vehicle)
            type_id, left = type_of(vehicle), frozen[0].start
            last, load = frozen[-1], trip_demand(frozen, self.work.services)
            fleet = self._fleets[type_id]
            # One that may finish away from its depot is not home until its last leg has ended.
            if not (rest.legs or (fleet.ends and last.end >= until)):
                reload = _reload(fleet, last, until)
                on_duty = reload and (fleet.shift is None or reload.end < left + fleet.shift)
                if not on_duty and self._waits_at_home(fleet, left, max(last.end, until)):
                    reload = None
                elif not on_duty:
                    if not (self._in_reserve(fleet, last) or (reload and self.incidents)):
                        continue
                    reserves.append(len(underway))
                if reload:
                    if not last.refill:
                        reloads[vehicle] = last = reload
                    load = 0.0
            on_the_road.append(rest)
            way, services = Pass(last.street, last.origin), self._passes(rest)
            underway.append(Underway(way, last.end, load, services, type_id, last.served, left))
        situation = self._situation(until, window, settled, underway, parked, taken)
        current, trouble = on_the_road + parked, self.trouble(reserves) if self.incidents else None
        usual = next(iter(self._fleets))
        return Projection(situation, current, orphaned, frozenset(taken), reloads, trouble, usual)

    def _situation(
        self,
        until: float,
        window: Callable[[str, Service], Window | None],
        settled: Sequence[Leg],
        underway: Sequence[Underway],
        parked: Sequence[Order],
        taken: set[str],
    ) -> Situation:
        work, typed = self.work, "" not in self._fleets
        left, parked_types = work.left(settled), [type_of(order.vehicle) for order in parked]
        used = Counter([*map(type_of, taken), *parked_types])
        spares = {
            type_id: None if fleet.vehicles is None else fleet.vehicles - used[type_id]
            for type_id, fleet in self._fleets.items()
        }
        return Situation(
            streets={name: window(name, work.services[name]) for name in left},
            earliest=until,
            underway=underway,
            parked=list(map(self._passes, parked)),
            spare=None if None in spares.values() else sum(filter(None, spares.values())),
            passes={name: dues for name, dues in left.items() if len(dues) < len(work.needs[name])},
            parked_types=parked_types if typed else (),
            spares=spares if typed else {},
        )

    def _passes(self, order: Order) -> list[Pass]:
        return [
            Planned(leg.street, leg.origin, leg.start)
            if leg.street in self._repeated
            else Pass(leg.street, leg.origin)
            for leg in order.legs
            if leg.served or leg.refill
        ]

    def _waits_at_home(self, fleet: Fleet, left: float, ready: float) -> bool:
        due = fleet.due_home(left)
        return self._on_call and fleet.waiting and (due is None or ready < due)

    def _in_reserve(self, fleet: Fleet, last: Leg) -> bool:
        """Whether a vehicle that is home could set off to refill elsewhere, as a last resort."""
        if not (self.incidents and fleet.refill and fleet.may_end_at(last.target)):
            return False
        return fleet.waiting or last.end >= self.incidents[0].time

    def trouble(self, reserves: Sequence[int] = ()) -> Trouble:
        closures = [
            Closed(i.street, i.time, i.end) for i in self.incidents if isinstance(i, Closure)
        ]
        hours: dict[str, Hours] = {}
        for itinerary in self.working():
            if legs := itinerary.legs:
                last_home, longest = hours.get(type_id := type_of(itinerary.vehicle), Hours())
                home, out = legs[-1].end, legs[-1].end - legs[0].start
                hours[type_id] = Hours(max(last_home, home), max(longest, out))
        return Trouble(closures, hours, reserves)


def _reload(fleet: Fleet, last: Leg, until: float) -> Leg | None:
    """The refill that a vehicle could make where it stands, if its route has ended at home."""
    node, refill = last.target, fleet.refill
    if refill is None or node not in refill.nodes or not fleet.may_end_at(node):
        return None
    start = max(last.end, until)
    return Leg(REFILL, node, node, start, start + refill.time, served=False)
