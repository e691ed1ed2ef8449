"""The metrics of gritting."""

from collections.abc import Iterator
from typing import get_args

from msgspec.structs import asdict

from decision_center.gritting.operation import Gritting
from decision_center.gritting.punctuality import Timeliness
from decision_center.gritting.status import VehicleState
from stormroute.outputs.metrics import center
from stormroute.outputs.metrics.series import Series, counter, gauge


def read(operation: Gritting, now: float, seconds_per_unit: float) -> Iterator[Series]:
    status = operation.status(now)
    fleet = status.vehicles
    loads = {
        state: [vehicle.load for vehicle in fleet.values() if vehicle.state == state]
        for state in get_args(VehicleState)
    }
    yield center.cost(asdict(status.costs))
    yield center.vehicles({state: len(each) for state, each in loads.items()})
    yield gauge(
        "fleet_load",
        "Salt on board, in the scenario's unit.",
        {state: sum(each) for state, each in loads.items()},
        by="state",
    )
    yield gauge(
        "vehicle_load_ratio",
        "Salt on board, as a share of the capacity.",
        {name: vehicle.load / (status.capacity or 1) for name, vehicle in fleet.items()},
        by="vehicle",
    )
    # Not a counter: a report can move the window of a street that has been served.
    yield gauge(
        "streets_served",
        "Streets served, against their windows as now known.",
        {timing: status.served.count(timing) for timing in get_args(Timeliness)},
        by="timing",
    )
    yield gauge("streets_remaining", "Streets still to serve.", status.remaining)
    yield gauge("streets_unserved", "Streets given up after incidents.", status.unserved)
    yield gauge("streets_closed", "Streets that are closed now.", status.closed)
    yield counter("refills", "Refills finished.", status.refills)
    incidents = {"breakdown": status.breakdowns, "closure": status.closures}
    yield counter("incidents", "Incidents reported.", incidents, by="kind")
    if status.front:
        position, speed = status.front
        yield gauge("front_position", "Map units along the storm's heading.", position)
        yield gauge("front_speed", "Map units per simulated second.", speed / seconds_per_unit)
