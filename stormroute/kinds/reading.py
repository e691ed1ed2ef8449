"""The two ways to a checked scenario: `read` a file, or `validate` one that was built in Python."""

import os
from numbers import Integral
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import warn
from stormroute.formats.instances.solomon import AS_GIVEN, Variant
from stormroute.formats.reading import parse_scenario
from stormroute.formats.schema import rebuilt
from stormroute.kinds.checks import S, common_doubts, refuse_faults
from stormroute.kinds.registry import kind_of
from stormroute.scenario import AnyScenario, Scenario


def read(
    path: str | os.PathLike[str],
    *,
    customers: int | None = None,
    slope: float | None = None,
    fixed_cost: float | None = None,
) -> AnyScenario:
    """The checked scenario in a file, whose format is recognised by its content.

    Args:
        path: A JSON or TOML scenario, or a CARP, periodic CARP, NEARP or Solomon benchmark file.
        customers: Of a Solomon file, keep only the first so many. Default: all.
        slope: For a Solomon file, the cost of each time unit outside a window. Default: 1.
        fixed_cost: For a Solomon file, the cost of each vehicle used. Default: 0.

    Raises `InputError` for a bad file, and warns with `InputWarning` about a doubtful one.
    """
    scenario = parse_scenario(Path(path), Variant(customers, slope, fixed_cost))
    _check(scenario, Path(path))
    return scenario


def validate(scenario: S, source: object = "scenario") -> S:
    """The scenario as `read` would return it, or `InputError`. `source` opens the sentence."""
    scenario = rebuilt(scenario, source)
    _check(scenario, source)
    return scenario


def load(
    scenario: AnyScenario | str | os.PathLike[str],
    waiting: bool | None,
    vehicles: int | None,
    variant: Variant = AS_GIVEN,
) -> tuple[AnyScenario, str]:
    """A scenario or its file, checked and with these flags applied, and what an error calls it."""
    if not isinstance(waiting, bool | None):
        raise InputError(f"waiting is {waiting!r}, but must be True, False or None.")
    if isinstance(scenario, AnyScenario):
        source = scenario.name or "scenario"
        variant.refuse(source)
        town, named = rebuilt(scenario, source), source
    else:
        town, source = parse_scenario(Path(scenario), variant), os.fspath(scenario)
        named = str(Path(scenario))
    if vehicles is not None:
        # Before the checks, so that it can mend a fleet that is too small.
        town, named = with_vehicles(town, vehicles, source), f"{named} with --vehicles {vehicles}"
    _check(town, named)
    if waiting is not None:
        if (with_waiting := kind_of(town).with_waiting) is None:
            raise InputError(f"{source}: waiting is not a choice in a {town.kind} scenario.")
        town = with_waiting(town, waiting)
    return town, source


def _check(scenario: AnyScenario, source: object) -> None:
    kind = kind_of(scenario)
    refuse_faults(scenario, source, kind.faults)
    for sentence in (*common_doubts(scenario), *kind.doubts(scenario)):
        warn(source, sentence)


def with_vehicles(town: Any, vehicles: int, source: object) -> Any:
    """The scenario with so many vehicles: in its fleet, or of the one type that it has."""
    most = limits.VEHICLES.most
    if isinstance(vehicles, bool) or not isinstance(vehicles, Integral) or not 0 < vehicles <= most:
        raise InputError(
            f"vehicles is {vehicles!r}, but must be a whole number from 1 to {most:,}."
        )
    if not kind_of(town).counts_vehicles:
        raise InputError(
            f"{source}: vehicles is not a choice in a {town.kind} scenario. "
            "Change its fleet in the scenario."
        )
    fleet = town.fleet
    if not isinstance(town, Scenario) or not fleet.types:
        return replace(town, fleet=replace(fleet, vehicles=int(vehicles)))
    if len(fleet.types) > 1:
        raise InputError(
            f"{source}: vehicles is one number, but the fleet has {len(fleet.types)} types. "
            "Set the vehicles of each in fleet.types."
        )
    only = replace(fleet.types[0], vehicles=int(vehicles))
    return replace(town, fleet=replace(fleet, vehicles=None, types=(only,)))
