"""The two ways to a checked scenario: `read` a file, or `validate` one that was built in Python."""

import os
from itertools import chain
from pathlib import Path

from stormroute.errors import InputError
from stormroute.formats.instances.solomon import Variant
from stormroute.formats.reading import parse_scenario
from stormroute.formats.schema import document_of
from stormroute.kinds.checks import common_faults
from stormroute.kinds.registry import kind_of
from stormroute.scenario import AnyScenario


def read(
    path: str | os.PathLike[str],
    *,
    customers: int | None = None,
    slope: float | None = None,
    fixed_cost: float | None = None,
) -> AnyScenario:
    """The checked scenario in a file, whose format is recognised by its content.

    For a Solomon file, `customers` keeps only the first so many, `slope` is the cost of each time
    unit outside a window (1), and `fixed_cost` that of each vehicle used (0).

    Raises `InputError` for a bad file, and warns with `InputWarning` about a doubtful one.
    """
    scenario = parse_scenario(Path(path), Variant(customers, slope, fixed_cost))
    check_meaning(scenario, Path(path))
    return scenario


def validate(scenario: AnyScenario, source: object = "scenario") -> None:
    """Raises `InputError` for the first fault of a scenario. `source` opens the sentence."""
    # A scenario built in Python has not been through a reader, and may hold NaN or anything else.
    document_of(scenario, source)
    check_meaning(scenario, source)


def check_meaning(scenario: AnyScenario, source: object) -> None:
    """`validate`, for a scenario whose values are known to have the right types."""
    for fault in chain(common_faults(scenario), kind_of(scenario).faults(scenario)):
        raise InputError(f"{source}: {fault}")
