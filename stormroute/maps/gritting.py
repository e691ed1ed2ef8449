"""A plausible fleet and storm for any town. Times and costs are in seconds of driving."""

import math
from collections.abc import Iterable, Sequence
from random import Random

from msgspec.structs import replace

from decision_center.gritting.front import along
from solver.model import Fleet, Refill, Street, Timing
from stormroute.kinds.gritting.generate.storms import wandering_storm
from stormroute.maps.choices import Choices
from stormroute.maps.lines import Point
from stormroute.scenario import Storm

SALT = 20.0  # g/m²
CAPACITY = 5000.0  # kg
GRITTING_SPEED = 30.0  # km/h
FIXED_COST = 1800.0  # Of each truck used.
REFILL_MINUTES = 15.0
TIMING = Timing(half_window=900.0, early=0.1, late=0.3)

HEADING = 90.0  # Eastwards.
_ALPHA = 0.1  # The most that a report changes the storm's speed, as a share of it.
_REPORTS = range(17, 24)  # How many a storm may have.
_LEAD = 900.0  # Seconds before the front reaches the town.
_CROSSING = (1800.0, 4 * 3600.0)  # The least and most seconds that it takes to cross.
_DRIVING_PER_SERVICE = 1.6  # A truck's whole time, over the time that it spends gritting.


def fleet(depot: str, stores: Sequence[str], choices: Choices) -> Fleet:
    """Any flag that bears on refills turns them on, at the depot and the `stores`."""
    refill, minutes = None, choices.refill_minutes
    if choices.vehicles or stores or minutes is not None:
        nodes = tuple(dict.fromkeys((depot, *stores)))
        refill = Refill(nodes, 60 * (REFILL_MINUTES if minutes is None else minutes))
    return Fleet(depot, choices.capacity or CAPACITY, choices.vehicles, FIXED_COST, refill=refill)


def storm(
    streets: Sequence[Street], places: Iterable[Point], fleet: Fleet, choices: Choices
) -> Storm:
    """Unless its speed is given, the front crosses the town while a truck does its share."""
    heading = HEADING if choices.storm_heading is None else choices.storm_heading % 360
    reaches = [along(heading, *place) for place in places]
    width = max(max(reaches) - min(reaches), 100.0)
    trips = max(math.ceil(sum(_demands(streets)) / fleet.capacity), 1)
    trucks = min(trips, fleet.vehicles or trips)
    loading = (trips - trucks) * fleet.refill.time if fleet.refill else 0.0
    work = sum(street.service_time for street in streets if street.service is not None)
    crossing = min(
        max((_DRIVING_PER_SERVICE * work + loading) / trucks, _CROSSING[0]), _CROSSING[1]
    )
    speed = float(f"{choices.storm_speed / 3.6 if choices.storm_speed else width / crossing:.4g}")
    # The front starts short of the town, so that there is time to drive out and meet it.
    distance = width + speed * _LEAD
    interval = round(distance / speed / 20)
    random = Random(f"import {choices.seed}")
    # Each report costs a re-plan, so a storm that dawdles or races is drawn again.
    while (
        len((drawn := wandering_storm(random, speed, _ALPHA, interval, distance)).reports)
        not in _REPORTS
    ):
        pass
    return replace(drawn, heading=heading, position=round(min(reaches) - speed * _LEAD, 1))


def _demands(streets: Iterable[Street]) -> list[float]:
    return [street.service.demand for street in streets if street.service is not None]
