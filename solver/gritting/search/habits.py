"""How an iteration ruins and recreates. Tuned by benchmarks/carp.py, grids.py and town.py."""

from typing import NamedTuple, get_type_hints

import numpy as np

from solver.gritting.encode.encoding import Posed

FEW = 15
"""With fewer streets there is time to be thorough, and haste would miss the optimum."""
SMALL = 400
"""Up to this many streets, and with no windows, a street is offered to every route."""


class Habits(NamedTuple):
    relink: float
    """The chance that an iteration begins by relinking routes."""
    relink_alone: float
    """The chance that it then removes no strings."""
    strings: int
    """The most that it removes."""
    longest: int
    """The most streets in one."""
    same_route_again: float
    """The chance that a route may lose several: routes often pass a place twice."""
    split: float
    """The chance that a string spares its middle."""
    reach: int
    """A street is offered to the routes of this many neighbours; 0 for all."""
    drive_credit: float
    """The share of its own drive that a street still to be placed is hoped to save."""
    timing_hope: float
    """The share of a ruined route's timing cost that insertions are hoped to save."""
    untimely_hope: float
    """The share of its drive and of the route's timing that an ill-timed insertion might save."""
    leeway: float
    """How far from a gap's present times a service may start, in typical insertions."""


HABITS = np.dtype(list(get_type_hints(Habits).items()), align=True)

THOROUGH = Habits(
    relink=0.3,
    relink_alone=0.0,
    strings=4,
    longest=6,
    same_route_again=0.3,
    split=0.3,
    reach=30,
    drive_credit=1.0,
    timing_hope=0.4,
    untimely_hope=1.0,
    leeway=2.0,
)
HASTY = Habits(
    relink=0.6,
    relink_alone=0.5,
    strings=3,
    longest=3,
    same_route_again=0.5,
    split=0.6,
    reach=10,
    drive_credit=0.3,
    timing_hope=0.25,
    untimely_hope=0.5,
    leeway=1.5,
)
"""With windows an insertion is dear to price, so many small changes beat a few large ones."""


def habits_for(posed: Posed) -> Habits:
    rules = posed.problem.rules[0]
    if not rules["timed"]:
        return THOROUGH if posed.streets > SMALL else THOROUGH._replace(reach=0)
    if rules["refills"] or posed.streets < FEW:
        return THOROUGH._replace(longest=5, reach=14, relink_alone=0.5 if rules["refills"] else 0.0)
    return HASTY
