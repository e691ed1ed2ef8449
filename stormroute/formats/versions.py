"""Which format a scenario needs. It is format 1 unless it uses a key that format 2 added."""

from collections.abc import Iterator

from solver.model import Fleet, Service, Street
from stormroute.scenario import AnyScenario, Scenario

FLEET_KEYS = (
    "types",
    "ends",
    "available",
    "shift",
    "slowness",
    "cost_factor",
    "switch_cost",
    "territory_cost",
)
"""Those that format 2 added to a gritting fleet."""
_RECORDS = ("length", "source_id", "lanes", "width")  # What a street keeps of its map.
_UNITS = ("start", "kg_per_unit", "prices")
_NOT_RULES = (
    *_UNITS,
    "decision.members",
    "nodes[].name",
    "fleet.territory_cost",
    *(f"streets[].{key}" for key in _RECORDS),
)


def format_2_keys(scenario: AnyScenario) -> list[str]:
    """The keys of format 2 that are not at their defaults, such as "fleet.types"."""
    return list(dict.fromkeys(_used(scenario)))


def format_2_rules(scenario: AnyScenario) -> list[str]:
    """Those of `format_2_keys` that a planner must keep to."""
    return [key for key in format_2_keys(scenario) if key not in _NOT_RULES]


def street_keys(street: Street) -> Iterator[str]:
    """The keys of format 2 that bear on a plan, among a street's."""
    if street.barred:
        yield "barred"
    if isinstance(street.service, Service):
        if street.service.passes != 1:
            yield "service.passes"
        if street.service.priority is not None:
            yield "service.priority"


def _used(scenario: AnyScenario) -> Iterator[str]:
    if isinstance(scenario, Scenario):
        fleet, usual = scenario.fleet, Fleet()
        yield from (f"fleet.{k}" for k in FLEET_KEYS if getattr(fleet, k) != getattr(usual, k))
        yield from (key for key in ("turn_costs", "priorities") if getattr(scenario, key))
        yield from ["weather"] * (scenario.weather is not None)
        yield from (key for key in _UNITS if getattr(scenario, key) is not None)
    if scenario.decision.members is not None:
        yield "decision.members"
    if any(node.name is not None for node in scenario.nodes):
        yield "nodes[].name"
    for street in scenario.streets:
        yield from (f"streets[].{key}" for key in street_keys(street))
        yield from (f"streets[].{key}" for key in _RECORDS if getattr(street, key) is not None)
