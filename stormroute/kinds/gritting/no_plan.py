"""The planner's word that it found no plan, with the fleet's limits in hours and tonnes."""

import re

from solver.model import Fleet
from stormroute.formats.error_text import shown
from stormroute.kinds.gritting.answers import has_units
from stormroute.outputs.replay.clock import clock_from
from stormroute.outputs.replay.quantities import duration
from stormroute.scenario import Scenario


def in_real_units(scenario: Scenario, message: str) -> str:
    """Any other message is left as it is, and so is that of a scenario without units."""
    verdict = re.fullmatch(r"(.*? no plan (?:that )?keeps to) .*\. Raise one of them\.", message)
    if not verdict or not has_units(scenario):
        return message
    fleets = scenario.fleet.by_type()
    limits = "; ".join(
        f"{shown(name)} has " * bool(name) + _limits(scenario, fleet)
        for name, fleet in fleets.items()
    )
    cure = "Raise their load, or their hours if those are limited."
    if any(fleet.vehicles is not None for fleet in fleets.values()):
        cure = "Raise one of them, or ask `stormroute fleet` how many trucks are needed."
    return f"{verdict[1]} the trucks' limits: {limits}. {cure}"


def _limits(scenario: Scenario, fleet: Fleet) -> str:
    unit, kg, count = scenario.seconds_per_unit, scenario.kg_per_unit, fleet.vehicles
    trucks = "any number of trucks" if count is None else f"{count:,} truck{'s' * (count != 1)}"
    load = f"{fleet.capacity * kg / 1000:g} t" if kg else f"capacity {shown(fleet.capacity)}"
    limits = [f"{trucks} of {load}"]
    if not fleet.refill:
        limits.append("with no refills")
    if fleet.shift is not None:
        limits.append(f"on a shift of {duration(fleet.shift * unit)}")
    if fleet.deadline is not None:
        limits.append(f"back by {clock_from(scenario.start).moment(fleet.deadline * unit)}")
    return ", ".join(limits)
