"""A snapshot of a gritting run, from which the metrics are made."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from agents.incidents import Closure
from agents.messages import Leg
from agents.vehicle import Itinerary
from decision_center.gritting.front import Front
from decision_center.gritting.ledger import Costs, Ledger, trip_demand
from decision_center.gritting.punctuality import Timeliness
from decision_center.gritting.timetable import Timetable
from solver.model import Fleet, Service

VehicleState = Literal[
    "parked", "driving", "gritting", "refilling", "waiting", "home", "broken_down", "stranded"
]


class VehicleStatus(NamedTuple):
    state: VehicleState
    load: float


class Status(NamedTuple):
    costs: Costs
    served: list[Timeliness]
    remaining: int
    capacity: float
    vehicles: dict[str, VehicleStatus]
    front: tuple[float, float] | None
    """The front's position and speed, if there is a storm."""
    refills: int
    breakdowns: int
    closures: int
    closed: int
    """How many streets are closed now."""
    unserved: int
    """How many streets have been given up."""


def snapshot(
    timetable: Timetable, ledger: Ledger, front: Front, stormy: bool, now: float
) -> Status:
    closures = [incident for incident in timetable.incidents if isinstance(incident, Closure)]
    routes, charges = ledger.routes(), ledger.charges(front)
    return Status(
        costs=ledger.costs(front),
        served=[
            charge.timing.timeliness
            for route in routes
            for leg, charge in zip(route.legs, charges[route.vehicle], strict=True)
            if leg.served
        ],
        remaining=timetable.work.count - ledger.served,
        capacity=ledger.tariff.town.fleet.capacity,
        vehicles={
            vehicle: _status_of(itinerary, ledger.tariff.fleet_of(vehicle), timetable, now)
            for vehicle, itinerary in timetable.itineraries.items()
            if itinerary.legs
        },
        front=front.at(now) if stormy else None,
        refills=sum(leg.refill for route in routes for leg in route.legs),
        breakdowns=len(timetable.broken),
        closures=len(closures),
        closed=len({closure.street for closure in closures if now < closure.end}),
        unserved=len(timetable.work.abandoned),
    )


def _status_of(
    itinerary: Itinerary, fleet: Fleet, timetable: Timetable, now: float
) -> VehicleStatus:
    legs = itinerary.legs
    afterwards: VehicleState = "home" if fleet.may_end_at(legs[-1].target) else "stranded"
    if itinerary.vehicle in timetable.broken:
        afterwards = "broken_down"
    elif itinerary.blocked:
        afterwards = "waiting"
    clear = legs[: itinerary.clear]
    return vehicle_status(clear, now, fleet.capacity, timetable.work.services, afterwards)


def vehicle_status(
    legs: Sequence[Leg],
    now: float,
    capacity: float,
    services: Mapping[str, Service],
    afterwards: VehicleState = "home",
) -> VehicleStatus:
    """What a vehicle is doing and the salt it has left. Its legs done, it is `afterwards`."""
    driven = [leg for leg in legs if leg.end <= now]
    load = capacity - trip_demand(driven, services)
    if len(driven) == len(legs):
        return VehicleStatus(afterwards, load)
    leg = legs[len(driven)]
    if leg.start > now:
        return VehicleStatus("waiting" if driven else "parked", load)
    if leg.refill:
        return VehicleStatus("refilling", load)
    return VehicleStatus("gritting" if leg.served else "driving", load)
