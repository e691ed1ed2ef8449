"""How large a town is, in time and on the plane, so that weather can be drawn to fit it."""

import math

from msgspec.structs import replace

from solver.roads.graph import RoadGraph
from stormroute.scenario import Scenario


def loads(scenario: Scenario) -> int:
    """How many full vehicles it takes to serve each street once."""
    demand = math.fsum(street.service.demand for street in scenario.streets if street.service)
    capacity = scenario.fleet.capacity or max(
        each.capacity for each in scenario.fleet.by_type().values()
    )
    return max(math.ceil(demand / capacity), 1)


def typical_route(scenario: Scenario) -> float:
    """A rough duration: out and back, a share of the service, and as much again in between."""
    served = [street for street in scenario.streets if street.service]
    if not served:
        return 0.0
    outward = RoadGraph.either_way(scenario.streets).times_from(_depot(scenario))
    share = math.fsum(street.service_time for street in served) / loads(scenario)
    reach = math.fsum(outward.get(street.origin, 0) for street in served) / len(served)
    return 2 * (reach + share)


def served_ends(scenario: Scenario) -> set[str]:
    """The junctions of the streets to serve, or of all streets if there are none."""
    served = [street for street in scenario.streets if street.service] or scenario.streets
    return {end for street in served for end in (street.origin, street.target)}


def with_positions(scenario: Scenario, lasts: float, seconds: float) -> Scenario:
    """The scenario, laid out if it lacks coordinates.

    Such a network's lengths often have no unit. Then weather that `lasts` so many time units is
    taken to last so many `seconds`.
    """
    if served_ends(scenario) <= {node.id for node in scenario.nodes if node.x is not None}:
        return scenario
    from stormroute.formats.coordinates import laid_out  # loads numpy

    scenario = replace(scenario, nodes=laid_out(scenario, _depot(scenario)))
    if scenario.seconds_per_unit == 1:
        scenario = replace(scenario, seconds_per_unit=rounded(seconds / lasts))
    return scenario


def rounded(value: float, digits: int = 5) -> float:
    return float(f"{value:.{digits}g}")


def _depot(scenario: Scenario) -> str:
    return next(iter(scenario.fleet.by_type().values())).depot
