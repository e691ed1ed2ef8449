"""What makes the cheapest paths of one type of vehicle differ from another's."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.model import Ends, Fleet, Street


class Driving(NamedTuple):
    """Types for which this is equal share their paths."""

    barred: frozenset[str] = frozenset()
    """The ids of the streets that may not be driven."""
    slowness: float = 1.0
    cost_factor: float = 1.0
    switch_cost: float = 0.0
    surcharge: float = 0.0
    """How far the cost factor is above the fleet's lowest. A service costs that much more."""
    ends: Ends = ()
    """Where a route may finish, if there is a choice."""


def driving_of(fleet: Fleet, streets: Sequence[Street]) -> dict[str, Driving]:
    """By the id of each type."""
    fleets = fleet.by_type()
    lowest = min(own.cost_factor for own in fleets.values())
    return {
        name: Driving(
            frozenset(street.id for street in streets if street.barred and name in street.barred),
            own.slowness,
            own.cost_factor,
            own.switch_cost,
            own.cost_factor - lowest,
            own.ends if own.ends and (own.ends == "anywhere" or own.ends[1:]) else (),
        )
        for name, own in fleets.items()
    }
