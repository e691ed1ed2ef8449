"""The checks that every kind of scenario must pass, and the parts that a kind's own checks use."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeVar

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import shown, suggestion
from stormroute.formats.fleet_keys import named_types
from stormroute.formats.versions import street_keys
from stormroute.scenario import AnyScenario, Scenario

S = TypeVar("S", bound=AnyScenario)
_SEEDS = range(2**32)


def refuse_faults(scenario: S, source: object, *own_checks: Callable[[S], Iterable[str]]) -> None:
    """Raises `InputError` for the first fault that the common checks find, or then `own_checks`."""
    # Each check relies on those before it having found nothing.
    for check in (_settings, _ids, _streets, *own_checks):
        for fault in check(scenario):
            raise InputError(f"{source}: {fault}")


def common_doubts(scenario: AnyScenario) -> Iterator[str]:
    """A sentence for each key of every kind of scenario that has no effect in this one."""
    members = scenario.decision.members
    if members and not (isinstance(scenario, Scenario) and scenario.weather):
        yield f"decision.members is {shown(members)}, but has no effect: there is no weather."


def check_range(name: str, value: float | None, least: float, most: float) -> None:
    """Raises `InputError` for an argument that is given, and out of range."""
    if value is not None and not least <= value <= most:
        raise InputError(f"{name} is {value!r}, but must be from {least:,} to {most:,}.")


def check_seed(seed: int) -> None:
    if not isinstance(seed, int) or seed not in _SEEDS:
        raise InputError(f"seed is {seed!r}, but must be a whole number from 0 to {_SEEDS[-1]}.")


def positive(values: Mapping[str, float | None]) -> Iterator[str]:
    for key, value in values.items():
        if value is not None and value <= 0:
            yield f"{key} is {shown(value)}, but must be positive."


def not_negative(values: Mapping[str, float | str | None]) -> Iterator[str]:
    for key, value in values.items():
        if isinstance(value, int | float) and value < 0:
            yield f"{key} is {shown(value)}, but must not be negative."


def distinct(key: str, ids: Iterable[str]) -> Iterator[str]:
    first: dict[str, int] = {}
    for index, name in enumerate(ids):
        if not name:
            yield f"{key}[{index}] has an empty id."
        if first.setdefault(name, index) != index:
            yield (
                f"the id {shown(name)} is repeated, in {key}[{first[name]}] and "
                f"{key}[{index}]. Give each its own."
            )


def _settings(scenario: AnyScenario) -> Iterator[str]:
    decision = scenario.decision
    yield from positive(
        {"seconds_per_unit": scenario.seconds_per_unit, "decision.effort": decision.effort}
    )
    yield from not_negative(
        {"decision.window": decision.window, "decision.compute": decision.compute}
    )


def _ids(scenario: AnyScenario) -> Iterator[str]:
    if not scenario.streets:
        yield "streets is empty. List at least one."
    yield from distinct("nodes", (node.id for node in scenario.nodes))
    yield from distinct("streets", (street.id for street in scenario.streets))
    on_streets = {end for street in scenario.streets for end in (street.origin, street.target)}
    known = {node.id for node in scenario.nodes} or on_streets
    for street in scenario.streets:
        for verb, end in (("starts", street.origin), ("ends", street.target)):
            if end not in known:
                hint = suggestion(end, known) or " Add it to nodes."
                yield f"{street.label} {verb} at the unknown node {shown(end)}.{hint}"
    if isinstance(scenario, Scenario):
        yield from limits.TYPES.faults(len(scenario.fleet.types))
        yield from distinct("fleet.types", (each.id for each in scenario.fleet.types))
    for key, depot in _depots(scenario).items():
        if depot not in known:
            yield f"{key} is the unknown node {shown(depot)}.{suggestion(depot, known)}"
        if depot not in on_streets:
            yield f"{key} is {shown(depot)}, but no street starts or ends there."
    for node in scenario.nodes:
        if (node.x is None) != (node.y is None) or (node.lon is None) != (node.lat is None):
            yield f"node {shown(node.id)} has half a position. Give x with y, and lon with lat."
        if abs(node.lon or 0) > 180 or abs(node.lat or 0) > 90:
            yield (
                f"node {shown(node.id)} has lon {shown(node.lon)} and lat {shown(node.lat)}, "
                "which are not degrees on Earth."
            )


def _depots(scenario: AnyScenario) -> dict[str, str]:
    if isinstance(scenario, Scenario):
        return {each.key("depot"): each.fleet.depot for each in named_types(scenario.fleet)}
    return {"fleet.depot": scenario.fleet.depot}


def _streets(scenario: AnyScenario) -> Iterator[str]:
    for street in scenario.streets:
        sizes = {"time": street.time, "cost": street.cost, "length": street.length}
        sizes |= {"lanes": street.lanes, "width": street.width}
        for fault in not_negative(sizes):
            yield f"{street.label}: {fault}"
        if not isinstance(scenario, Scenario):
            for key in street_keys(street):
                yield f"{street.label}: {key} is for gritting, not for a {scenario.kind} scenario."
