"""Whether a gritting scenario makes sense."""

from collections.abc import Collection, Iterator
from datetime import datetime
from itertools import pairwise

from solver.model import Fleet, Service, Street
from stormroute.formats import limits
from stormroute.formats.error_text import shown, suggestion
from stormroute.kinds.checks import not_negative, positive
from stormroute.kinds.gritting.fleet_checks import (
    node_faults,
    number_faults,
    size_faults,
    vehicle_fault,
)
from stormroute.kinds.gritting.pass_checks import pass_faults
from stormroute.kinds.gritting.price_checks import price_faults
from stormroute.kinds.gritting.weather_checks import weather_faults
from stormroute.kinds.gritting.workload import night_obstacles
from stormroute.kinds.turn_checks import turn_faults
from stormroute.scenario import Incident, Scenario

_ROUNDING = 1e-9  # How far below 0 a curve may come out.
_INCIDENT_KEYS = {"breakdown": ("vehicle",), "closure": ("street", "until")}


def faults(scenario: Scenario) -> Iterator[str]:
    # Each step relies on those before it having found nothing.
    for step in (form_faults, night_obstacles, size_faults):
        yield from step(scenario)


def form_faults(scenario: Scenario) -> Iterator[str]:
    """Those of its own values and names, without asking whether the fleet can do the work."""
    for step in (number_faults, _settings, _services, pass_faults, weather_faults, _storm):
        yield from step(scenario)
    yield from turn_faults(scenario)
    yield from node_faults(scenario)
    yield from incident_faults(scenario)
    yield from price_faults(scenario)


def _settings(scenario: Scenario) -> Iterator[str]:
    keys = ("half_window", "early", "late")
    yield from not_negative({f"timing.{key}": getattr(scenario.timing, key) for key in keys})
    if scenario.start is not None and not _is_clock_time(scenario.start):
        yield (
            f"start is {shown(scenario.start)}, but must be a date and time in ISO 8601 with an "
            'offset, such as "2025-01-15T04:00:00+01:00".'
        )


def _is_clock_time(text: str) -> bool:
    try:
        return datetime.fromisoformat(text).tzinfo is not None
    except ValueError:
        return False


def _services(scenario: Scenario) -> Iterator[str]:
    for street in scenario.streets:
        for fault in _service(street):
            yield f"{street.label}: {fault}"


def _service(street: Street) -> Iterator[str]:
    if (service := street.service) is None:
        return
    keys = ("demand", "time", "cost", "early", "late")
    yield from not_negative({f"service.{key}": getattr(service, key) for key in keys})
    if service.window is not None and service.window[0] > service.window[1]:
        yield f"service.window is {shown(service.window)}, which closes before it opens."
    yield from _curve(service)


def _curve(service: Service) -> Iterator[str]:
    if (points := service.curve) is None:
        return
    for key in ("window", "early", "late"):
        if getattr(service, key) is not None:
            yield f"service has both curve and {key}, but a curve is the whole cost. Keep one."
    if len(points) < 2:
        yield f"service.curve is {shown(points)}, but needs at least two points."
    pieces = list(pairwise(points))
    for (before, _), (after, _) in pieces:
        if after <= before:
            yield (
                f"service.curve has time {shown(after)} after {shown(before)}, "
                "but its times must increase."
            )
    (t0, c0), (t1, c1) = next((piece for piece in pieces if piece[1][0] >= 0), pieces[-1])
    for time, cost in ((0.0, c0 - t0 * (c1 - c0) / (t1 - t0)), *points):
        if time >= 0 and cost < -_ROUNDING:
            yield (
                f"service.curve is {shown(cost)} at time {shown(time)}, "
                "but must not be negative from time 0 on."
            )
    if points[-1][1] < points[-2][1]:
        yield (
            f"service.curve falls to its last point, {shown(points[-1])}, and so turns negative "
            "later. End it with a level or rising piece."
        )


def _storm(scenario: Scenario) -> Iterator[str]:
    if (storm := scenario.storm) is None:
        return
    speeds = {"storm.speed": storm.speed}
    speeds |= {f"storm.reports[{i}].speed": report.speed for i, report in enumerate(storm.reports)}
    yield from positive(speeds)
    for key, speed in speeds.items():
        if speed < limits.SLOWEST_STORM:
            yield f"{key} is {shown(speed)}, but must be at least {limits.SLOWEST_STORM:g}."
    yield from not_negative(
        {f"storm.reports[{i}].time": r.time for i, r in enumerate(storm.reports)}
    )
    for index, (before, after) in enumerate(pairwise(storm.reports), 1):
        if after.time < before.time:
            yield (
                f"storm.reports[{index}] has time {shown(after.time)}, after a report at "
                f"{shown(before.time)}. List the reports in order of time."
            )
    placed = {node.id for node in scenario.nodes if node.x is not None}
    for street in scenario.streets:
        if street.service and street.service.window is None and street.service.curve is None:
            for end in (street.origin, street.target):
                if end not in placed:
                    yield (
                        f"the storm needs coordinates to reach {street.label}, but node "
                        f"{shown(end)} has no x and y. Give them in nodes, or remove the storm."
                    )


def incident_faults(scenario: Scenario) -> Iterator[str]:
    yield from limits.INCIDENTS.faults(len(scenario.incidents))
    streets = {street.id for street in scenario.streets}
    for index, incident in enumerate(scenario.incidents):
        yield from _faults(f"incidents[{index}]", incident, streets, scenario.fleet)


def _faults(
    label: str, incident: Incident, streets: Collection[str], fleet: Fleet
) -> Iterator[str]:
    keys = _INCIDENT_KEYS[incident.kind]
    for key in ("vehicle", "street", "until"):
        if key not in keys and (value := getattr(incident, key)) is not None:
            yield f"{label}.{key} is {shown(value)}, but a {incident.kind} has no {key}."
    if getattr(incident, keys[0]) is None:
        yield f'the key "{keys[0]}" is missing in {label}, which is a {incident.kind}.'
    yield from not_negative({f"{label}.time": incident.time})
    if (street := incident.street) is not None and street not in streets:
        yield f"{label}.street is the unknown street {shown(street)}.{suggestion(street, streets)}"
    if incident.until is not None and incident.until <= incident.time:
        yield (
            f"{label}.until is {shown(incident.until)}, but must be after its time, "
            f"{shown(incident.time)}. It counts from time 0."
        )
    if (vehicle := incident.vehicle) is not None and (fault := vehicle_fault(vehicle, fleet)):
        yield f"{label}.vehicle is {shown(vehicle)}, but {fault}"
