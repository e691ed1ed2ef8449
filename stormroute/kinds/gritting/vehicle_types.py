"""A scenario with fewer types of vehicle."""

from collections.abc import Container

from msgspec.structs import replace

from stormroute.scenario import Scenario


def with_only_types(scenario: Scenario, kept: Container[str]) -> Scenario:
    """The other types go from the fleet, from the prices, and from the streets that bar them."""
    fleet, prices = scenario.fleet, scenario.prices
    if all(each.id in kept for each in fleet.types):
        return scenario
    streets = (
        replace(street, barred=tuple(name for name in street.barred if name in kept))
        for street in scenario.streets
    )
    return replace(
        scenario,
        streets=tuple(streets),
        fleet=replace(fleet, types=tuple(each for each in fleet.types if each.id in kept)),
        prices=prices and replace(prices, types=tuple(p for p in prices.types if p.id in kept)),
    )
