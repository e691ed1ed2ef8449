"""A plausible week of waste collection for any town, with frequencies by road class."""

import math
import re
from collections.abc import Iterator, Sequence

import msgspec
from msgspec.structs import asdict, replace

from solver.periodic.model import Horizon, PeriodicFleet, PeriodicService, PeriodicStreet
from stormroute.errors import InputError
from stormroute.formats.error_text import shown
from stormroute.formats.instances import pcarp
from stormroute.maps.choices import Choices
from stormroute.maps.lines import Road, StreetMap
from stormroute.maps.selection import Selection, selection
from stormroute.maps.wanted import warn_of_unused
from stormroute.scenario import PeriodicScenario, Scenario

WASTE = 0.5  # kg a metre a day
COLLECTING_SPEED = 6.0  # km/h
SHIFT = 8 * 3600.0  # The longest trip, in seconds.
HORIZON = msgspec.convert(pcarp.WEEK, Horizon)


def weekly_waste(choices: Choices) -> float:
    """In kg a metre: the most that one visit can find."""
    return HORIZON.days * (choices.waste or WASTE)


def as_week(
    town: Scenario, roads: Sequence[Road], street_map: StreetMap, choices: Choices, source: object
) -> PeriodicScenario:
    """The same town and depot. A street that no `--frequency` picks is served once."""
    rules = [_rule(text, roads, street_map, source) for text in choices.frequency]
    streets, lines = [], {street.id: line for street, line in roads}
    for street in town.streets:
        service = None
        if street.service is not None:
            line = lines[street.id]
            picked = [times for each, times in rules if each is None or each.picks(line)]
            service = PeriodicService(
                frequency=max(picked, default=1),
                # Rounded down, so that a street that was split to fit a truck still does.
                demand=math.floor(1000 * street.service.demand / HORIZON.days) / 1000,
                time=max(round(line.length * 3.6 / COLLECTING_SPEED, 1), street.time),
            )
        streets.append(replace(PeriodicStreet(**asdict(street)), service=service))
    return PeriodicScenario(
        name=town.name,
        nodes=town.nodes,
        streets=tuple(streets),
        fleet=PeriodicFleet(town.fleet.depot, town.fleet.capacity, choices.vehicles, SHIFT),
        horizon=HORIZON,
        forbidden_turns=town.forbidden_turns,
        crs=town.crs,
        credit=town.credit,
    )


def assumptions(week: PeriodicScenario, choices: Choices) -> Iterator[str]:
    frequencies = [street.service.visits for street in week.streets if street.service]
    counts = ", ".join(f"{n} on {frequencies.count(n):,}" for n in sorted(set(frequencies)))
    yield f"visits a week, on days 1 to 5: {counts} streets (--frequency)"
    yield f"waste: {choices.waste or WASTE:g} kg a metre builds up each day (--waste)"
    yield f"trips: one a truck a day, of at most {SHIFT / 3600:g} hours"
    yield f"speeds: the limit or the road class's, and {COLLECTING_SPEED:g} km/h when collecting"
    yield "costs: what a street takes to drive, in seconds, whether or not it is served"


def _rule(
    text: str, roads: Sequence[Road], street_map: StreetMap, source: object
) -> tuple[Selection | None, int]:
    most = len(HORIZON.open_days)
    if not (parts := re.fullmatch(rf"(?:(.+):)?\s*([1-{most}])\s*", text)):
        raise InputError(
            f"--frequency is {shown(text)}, but must be STREETS:N or N, with N from 1 to {most} "
            "visits a week, as in primary,secondary:3."
        )
    if not parts[1]:
        return None, int(parts[2])
    picked = selection("--frequency", parts[1], street_map.lines, source)
    warn_of_unused(picked, roads, street_map, source)
    if not any(street.service and picked.picks(line) for street, line in roads):
        raise InputError(f"{source}: --frequency {shown(text)} picks no street that is treated.")
    return picked, int(parts[2])
