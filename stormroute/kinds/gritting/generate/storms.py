"""Storms whose speed wanders, and one sized to any network."""

import math
from random import Random

from msgspec.structs import replace

from decision_center.gritting.front import along
from solver.model import Timing
from solver.roads.graph import RoadGraph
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
        speed = min(max(_rounded(speed), forecast / 2), forecast * 2)
        reports.append(Report(_rounded(interval * (len(reports) + 1), digits=8), speed))
    return Storm(forecast, reports=tuple(reports))


def with_storm(scenario: Scenario, seed: int = 0) -> Scenario:
    """The scenario under a storm drawn from `seed`, laid out first if it lacks coordinates."""
    random = Random(f"storm {seed}")
    crossing = _ROUTES_PER_CROSSING * _typical_route(scenario) or 1.0
    served = [street for street in scenario.streets if street.service] or scenario.streets
    ends = {end for street in served for end in (street.origin, street.target)}
    if not ends <= {node.id for node in scenario.nodes if node.x is not None}:
        from stormroute.formats.coordinates import laid_out  # loads numpy

        depot = next(iter(scenario.fleet.by_type().values())).depot
        scenario = replace(scenario, nodes=laid_out(scenario, depot))
        if scenario.seconds_per_unit == 1:
            # Such a network's lengths have no unit: take the one that makes the storm last hours.
            unit = _rounded(_SECONDS_PER_CROSSING / crossing)
            scenario = replace(scenario, seconds_per_unit=unit)
    heading = float(random.randrange(360))
    positions = [along(heading, n.x or 0, n.y or 0) for n in scenario.nodes if n.id in ends]
    # The front starts short of the town, so that there is time to drive out and meet it.
    margin = (max(positions) - min(positions)) / 10 or 1.0
    distance = max(positions) - min(positions) + margin
    forecast, interval = _rounded(distance / crossing), _rounded(crossing / _REPORTS)
    storm = wandering_storm(random, forecast, _ALPHA, interval, distance)
    storm = replace(storm, heading=heading, position=_rounded(min(positions) - margin, digits=10))
    if scenario.timing == Timing():
        half_window = _rounded(crossing * _HALF_WINDOW_PER_CROSSING)
        scenario = replace(scenario, timing=Timing(half_window))
    return replace(scenario, storm=storm)


def _typical_route(scenario: Scenario) -> float:
    """A rough duration: out and back, a share of the service, and as much again in between."""
    served = [street for street in scenario.streets if street.service]
    if not served:
        return 0.0
    outward = RoadGraph.either_way(scenario.streets).times_from(scenario.fleet.depot)
    demand = math.fsum(street.service.demand for street in served if street.service)
    routes = max(math.ceil(demand / scenario.fleet.capacity), 1)
    share = math.fsum(street.service_time for street in served) / routes
    reach = math.fsum(outward.get(street.origin, 0) for street in served) / len(served)
    return 2 * (reach + share)


def _rounded(value: float, digits: int = 5) -> float:
    return float(f"{value:.{digits}g}")
