"""A snapshot of a gritting run, from which the metrics are made."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from agents.messages import Leg
from decision_center.gritting.ledger import Costs, trip_demand
from decision_center.gritting.punctuality import Timeliness
from solver.model import Service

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
