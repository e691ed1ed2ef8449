"""Storms whose speed wanders, and one sized to any network."""

from random import Random

from msgspec.structs import replace

from decision_center.gritting.front import along
from solver.model import Timing
from stormroute.kinds.gritting.generate.sizes import (
    rounded,
    served_ends,
    typical_route,
    with_positions,
)
from stormroute.scenario import Report, Scenario, Storm

# The proportions of the generated grids.
_ALPHA = 0.1  # The most that a report changes the speed, as a share of it.
_REPORTS = 20  # In one crossing of the town.
_ROUTES_PER_CROSSING = 1.5
_HALF_WINDOW_PER_CROSSING = 0.006
_SECONDS_PER_CROSSING = 4 * 3600


def wandering_storm(
    random: Random, forecast: float, alpha: float, interval: float, distance: float
) -> Storm:
    """A storm with a report each `interval`, until its front has covered `distance`."""
    reports: list[Report] = []
    speed, covered = forecast, 0.0
    while covered < distance:
        covered += speed * interval
        speed *= 1 + random.uniform(-alpha, alpha)
        # Left to itself, the walk can stall the storm for ever.
        speed = min(max(rounded(speed), forecast / 2), forecast * 2)
        reports.append(Report(rounded(interval * (len(reports) + 1), digits=8), speed))
    return Storm(forecast, reports=tuple(reports))


def with_storm(scenario: Scenario, seed: int = 0) -> Scenario:
    """The scenario under a storm drawn from `seed`, laid out first if it lacks coordinates."""
    random = Random(f"storm {seed}")
    crossing = _ROUTES_PER_CROSSING * typical_route(scenario) or 1.0
    scenario = with_positions(scenario, crossing, _SECONDS_PER_CROSSING)
    ends = served_ends(scenario)
    heading = float(random.randrange(360))
    positions = [along(heading, n.x or 0, n.y or 0) for n in scenario.nodes if n.id in ends]
    # The front starts short of the town, so that there is time to drive out and meet it.
    margin = (max(positions) - min(positions)) / 10 or 1.0
    distance = max(positions) - min(positions) + margin
    forecast, interval = rounded(distance / crossing), rounded(crossing / _REPORTS)
    storm = wandering_storm(random, forecast, _ALPHA, interval, distance)
    storm = replace(storm, heading=heading, position=rounded(min(positions) - margin, digits=10))
    if scenario.timing == Timing():
        half_window = rounded(crossing * _HALF_WINDOW_PER_CROSSING)
        scenario = replace(scenario, timing=Timing(half_window))
    return replace(scenario, storm=storm)
