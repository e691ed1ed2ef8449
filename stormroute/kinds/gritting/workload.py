"""The streets that a night calls for, which under real weather may be only some."""

from solver.model import Street
from stormroute.kinds.gritting import bulletins
from stormroute.scenario import Scenario


def called_for(scenario: Scenario, *, reported: bool) -> list[Street]:
    """Those to serve as the night came or, without `reported`, as it was first forecast."""
    served = [street for street in scenario.streets if street.service]
    if scenario.weather is None:
        return served
    outlook = bulletins.outlook(scenario, scenario.weather, reported=reported)
    return [street for street in served if outlook.calls_for(street.id)]
