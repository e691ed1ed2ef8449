"""Queries in real units. Where the unit depends on the scenario, it is in the label `unit`."""

from selection import labelled

KM, HOURS, TONNES = "suffix: km", "suffix: h", "suffix: t"
CLOCK = "dtdhms"
"""For `by_the_clock`. Ten past midnight on the next day is "1 d 00:10:00"."""


def by_the_clock(query: str) -> str:
    """A simulated time on the scenario's own clock, whatever the browser's time zone."""
    return f"{query} + on (id) group_left () @start_time_of_day_seconds"


def salt(query: str) -> str:
    """An amount in the scenario's unit, as tonnes if that has a weight."""
    return _converted(query, "@salt_unit_grams / 1e6", "t", "units")


def map_distance(query: str) -> str:
    return _converted(query, "@map_unit_meters / 1000", "km", "map units")


def map_speed(query: str) -> str:
    return _converted(query, "@map_unit_meters * 3.6", "km/h", "map units/s")


def money(query: str) -> str:
    unnamed = labelled("@currency_info", "unit", "(no currency)")
    currency = f'label_replace({unnamed}, "unit", "$1", "currency", "(.+)")'
    return f"{query} * on (id) group_left (unit) {currency}"


def named(query: str) -> str:
    """A query by priority, with a name for the streets that have none."""
    return f'label_replace({query}, "priority", "(no priority)", "priority", "")'


def _converted(query: str, factor: str, unit: str, plain: str) -> str:
    one = labelled("@finished ^ 0", "unit", plain)
    either = f"{labelled(factor, 'unit', unit)} or on (id) {one}"
    return f"{query} * on (id) group_left (unit) ({either})"
