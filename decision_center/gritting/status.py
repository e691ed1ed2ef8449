"""A snapshot of a gritting run, from which the metrics are made."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from agents.incidents import Closure
from agents.messages import Leg
from agents.vehicle import Itinerary
from decision_center.gritting.front import Front
from decision_center.gritting.ledger import Costs, Ledger, trip_demand
from decision_center.gritting.outlook import Outlook
from decision_center.gritting.pricing import Charge, Legs, Tariff
from decision_center.gritting.tally import Tally, tally
from decision_center.gritting.timetable import Timetable
from decision_center.gritting.weather import Weather
from solver.gritting.town import Town
from solver.model import Fleet, Service

VehicleState = Literal[
    "parked", "driving", "gritting", "refilling", "waiting", "home", "broken_down", "stranded"
]


class VehicleStatus(NamedTuple):
    state: VehicleState
    load: float


class Status(NamedTuple):
    costs: Costs
    tally: Tally
    """Of the legs driven so far."""
    fleets: Mapping[str, Fleet]
    """The rules of each type."""
    vehicles: dict[str, VehicleStatus]
    front: tuple[float, float] | None
    """The front's position and speed, if there is a storm."""
    breakdowns: int
    closures: int
    closed: int
    """How many streets are closed now."""
    town: Town
    tariff: Tariff
    weather: Weather
    """What the legs are priced under."""
    legs: Legs
    """Those driven so far."""
    charges: Mapping[str, Sequence[Charge]]
    first_out: float | None
    """When the first vehicle left, or is to leave."""
    outlook: Outlook | None = None
    """What is known of real weather, if the scenario has that."""
    over: bool = False
    """Whether the run has ended, so that weather which has not come never will."""


def snapshot(
    timetable: Timetable,
    ledger: Ledger,
    weather: Front | Outlook,
    stormy: bool,
    now: float,
    *,
    over: bool = False,
) -> Status:
    outlook = weather if isinstance(weather, Outlook) else None
    if outlook and over:
        weather = outlook.as_it_came()
    closures = [incident for incident in timetable.incidents if isinstance(incident, Closure)]
    tariff, legs = ledger.tariff, {route.vehicle: route.legs for route in ledger.routes()}
    given_up = {name: len(passes) for name, passes in timetable.work.abandoned.items()}
    charges, ordered = ledger.charges(weather), timetable.itineraries.values()
    return Status(
        costs=ledger.costs(weather),
        tally=tally(tariff, legs, charges, weather, given_up),
        fleets=tariff.fleets,
        vehicles={
            vehicle: _status_of(itinerary, tariff.fleet_of(vehicle), timetable, now)
            for vehicle, itinerary in timetable.itineraries.items()
            if itinerary.legs
        },
        front=weather.at(now) if stormy and isinstance(weather, Front) else None,
        breakdowns=len(timetable.broken),
        closures=len(closures),
        closed=len({closure.street for closure in closures if now < closure.end}),
        town=tariff.town,
        tariff=tariff,
        weather=weather,
        legs=legs,
        charges=charges,
        first_out=min((each.legs[0].start for each in ordered if each.clear), default=None),
        outlook=outlook,
        over=over,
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
