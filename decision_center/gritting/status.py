"""How the gritting stands at one moment, for those who watch."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from agents.messages import Leg
from decision_center.gritting.ledger import Costs, spread
from solver.gritting.situation import Window
from solver.model import Service

Punctuality = Literal["early", "on_time", "late"]
VehicleState = Literal[
    "parked", "driving", "gritting", "refilling", "waiting", "home", "broken_down", "stranded"
]

# A vehicle that holds for a window begins at its very edge, give or take rounding.
_TOLERANCE = 1e-6


class VehicleStatus(NamedTuple):
    state: VehicleState
    load: float


class Status(NamedTuple):
    costs: Costs
    served: list[Punctuality]
    remaining: int
    capacity: float
    vehicles: dict[str, VehicleStatus]
    front: tuple[float, float] | None
    """Its position and speed, if there is a storm."""
    refills: int
    breakdowns: int
    closures: int
    closed: int
    """How many streets are closed now."""
    unserved: int
    """How many streets have been given up."""


def punctuality(service: Service, storm: Window | None, start: float) -> Punctuality:
    window = service.window or storm
    if service.curve is not None:
        least = min(cost for _, cost in service.curve)
        best = [time for time, cost in service.curve if cost == least]
        window = (best[0], best[-1])
    if window is not None and start < window[0] - _TOLERANCE:
        return "early"
    if window is not None and start > window[1] + _TOLERANCE:
        return "late"
    return "on_time"


def vehicle_status(
    legs: Sequence[Leg],
    now: float,
    capacity: float,
    services: Mapping[str, Service],
    afterwards: VehicleState = "home",
) -> VehicleStatus:
    driven = [leg for leg in legs if leg.end <= now]
    load = capacity - spread(driven, services)
    if len(driven) == len(legs):
        return VehicleStatus(afterwards, load)
    leg = legs[len(driven)]
    if leg.start > now:
        return VehicleStatus("waiting" if driven else "parked", load)
    if leg.refill:
        return VehicleStatus("refilling", load)
    return VehicleStatus("gritting" if leg.served else "driving", load)
