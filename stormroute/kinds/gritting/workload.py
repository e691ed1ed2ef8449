"""The streets that a night calls for, which under real weather may be only some."""

from collections.abc import Iterator

from solver.model import Street
from stormroute.kinds.gritting import bulletins
from stormroute.kinds.obstacles import lacks_salt, obstacles
from stormroute.scenario import Scenario


def called_for(scenario: Scenario, *, reported: bool) -> list[Street]:
    """Those to serve as the night came or, without `reported`, as it was first forecast."""
    served = [street for street in scenario.streets if street.service]
    if scenario.weather is None:
        return served
    outlook = bulletins.outlook(scenario, scenario.weather, reported=reported)
    return [street for street in served if outlook.calls_for(street.id)]


def night_obstacles(scenario: Scenario) -> Iterator[str]:
    """What plainly rules out every plan. Only the streets that are called for need salt."""
    if scenario.weather is None or not lacks_salt(scenario):
        return obstacles(scenario)
    workloads = {
        "the first forecast calls for": called_for(scenario, reported=False),
        "the weather reaches": called_for(scenario, reported=True),
    }
    return obstacles(scenario, workloads)
