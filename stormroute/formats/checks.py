"""Whether a scenario makes sense, as far as that can be told without solving it."""

from collections.abc import Iterator, Mapping
from itertools import chain, pairwise

from solver.model import Service, Street
from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.feasibility import obstacles
from stormroute.formats.phrases import shown, suggestion
from stormroute.formats.schema import document_of
from stormroute.formats.turns import turn_faults
from stormroute.scenario import Scenario

_ROUNDING = 1e-9


def check(scenario: Scenario, source: object = "scenario") -> None:
    """Raises `InputError` for the first fault of a scenario. `source` opens the sentence."""
    # A scenario built in Python has not been through a reader, and may hold NaN or anything else.
    document_of(scenario, source)
    check_meaning(scenario, source)


def check_meaning(scenario: Scenario, source: object) -> None:
    """`check`, for a scenario whose values are known to have the right types."""
    # Each step relies on those before it having found nothing.
    steps = (_settings, _ids, _streets, _storm, turn_faults, obstacles)
    for fault in chain.from_iterable(step(scenario) for step in steps):
        raise InputError(f"{source}: {fault}")
    limits.VEHICLES.enforce(scenario.fleet.vehicles or 0, source)


def _positive(values: Mapping[str, float | None]) -> Iterator[str]:
    for key, value in values.items():
        if value is not None and value <= 0:
            yield f"{key} is {shown(value)}, but must be positive."


def _not_negative(values: Mapping[str, float | str | None]) -> Iterator[str]:
    for key, value in values.items():
        if isinstance(value, int | float) and value < 0:
            yield f"{key} is {shown(value)}, but must not be negative."


def _settings(scenario: Scenario) -> Iterator[str]:
    fleet, timing, decision = scenario.fleet, scenario.timing, scenario.decision
    yield from _positive(
        {
            "seconds_per_unit": scenario.seconds_per_unit,
            "fleet.capacity": fleet.capacity,
            "fleet.vehicles": fleet.vehicles,
            "fleet.deadline": fleet.deadline,
            "decision.effort": decision.effort,
        }
    )
    yield from _not_negative(
        {
            "fleet.fixed_cost": fleet.fixed_cost,
            "timing.half_window": timing.half_window,
            "timing.early": timing.early,
            "timing.late": timing.late,
            "decision.window": decision.window,
            "decision.compute": decision.compute,
        }
    )


def _ids(scenario: Scenario) -> Iterator[str]:
    if not scenario.streets:
        yield "streets is empty. List at least one."
    for key, parts in (("nodes", scenario.nodes), ("streets", scenario.streets)):
        first: dict[str, int] = {}
        for index, name in enumerate(part.id for part in parts):
            if not name:
                yield f"{key}[{index}] has an empty id."
            if first.setdefault(name, index) != index:
                yield (
                    f"the id {shown(name)} is repeated, in {key}[{first[name]}] and "
                    f"{key}[{index}]. Give each its own."
                )
    on_streets = {end for street in scenario.streets for end in (street.origin, street.target)}
    known = {node.id for node in scenario.nodes} or on_streets
    for street in scenario.streets:
        for verb, end in (("starts", street.origin), ("ends", street.target)):
            if end not in known:
                hint = suggestion(end, known) or " Add it to nodes."
                yield f"{street.label} {verb} at the unknown node {shown(end)}.{hint}"
    depot = scenario.fleet.depot
    if depot not in known:
        yield f"fleet.depot is the unknown node {shown(depot)}.{suggestion(depot, known)}"
    if depot not in on_streets:
        yield f"fleet.depot is {shown(depot)}, but no street starts or ends there."
    for node in scenario.nodes:
        if (node.x is None) != (node.y is None) or (node.lon is None) != (node.lat is None):
            yield f"node {shown(node.id)} has half a position. Give x with y, and lon with lat."
        if abs(node.lon or 0) > 180 or abs(node.lat or 0) > 90:
            yield (
                f"node {shown(node.id)} has lon {shown(node.lon)} and lat {shown(node.lat)}, "
                "which are not degrees on Earth."
            )


def _streets(scenario: Scenario) -> Iterator[str]:
    for street in scenario.streets:
        for fault in _street(street):
            yield f"{street.label}: {fault}"


def _street(street: Street) -> Iterator[str]:
    yield from _not_negative({"time": street.time, "cost": street.cost})
    if (service := street.service) is None:
        return
    keys = ("demand", "time", "cost", "early", "late")
    yield from _not_negative({f"service.{key}": getattr(service, key) for key in keys})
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
    yield from _positive(speeds)
    for key, speed in speeds.items():
        if speed < limits.SLOWEST_STORM:
            yield f"{key} is {shown(speed)}, but must be at least {limits.SLOWEST_STORM:g}."
    yield from _not_negative(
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
