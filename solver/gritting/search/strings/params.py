"""The tuning of the search: how an iteration ruins and recreates, and how hot a cooling runs."""

import math
from collections.abc import Sequence
from typing import NamedTuple, get_type_hints

from solver.budget import THOROUGH_REPLAN
from solver.gritting.encode.encoding import Encoded
from solver.gritting.search.strings.tours import Tour, called_out, total
from solver.jit.kernels import record
from solver.roads.driving import Driving

FEW = 15
"""With fewer streets there is time to be thorough, and haste would miss the optimum."""
SMALL = 400
"""Up to this many streets, and with no windows, a street is offered to every route."""


class Params(NamedTuple):
    """Tuned by benchmarks/carp.py, grids.py and towns.py."""

    relink: float
    """The chance that an iteration begins by relinking routes."""
    relink_alone: float
    """The chance that it then removes no strings."""
    strings: int
    """The most strings of consecutive streets that it removes."""
    longest: int
    """The most streets in a string."""
    same_route_again: float
    """The chance that a route may lose several: routes often pass a place twice."""
    split: float
    """The chance that a string spares its middle."""
    reach: int
    """A street is offered to the routes of this many neighbours; 0 for all."""
    drive_credit: float
    """How much of its driving cost a street may save when inserted. Higher gives up later."""
    timing_hope: float
    """How much of a ruined route's timing cost insertions may save. Higher gives up later."""
    untimely_hope: float
    """How optimistic the filter of insertions outside their window is. Higher prices more."""
    leeway: float
    """How far from a gap's present times a service may start, in typical insertions."""
    change_type: float = 0.1
    """The chance that an iteration begins by giving a route to another type of vehicle."""
    kick: float = 0.0
    """The chance that it begins by moving a street at random."""


PARAMS = record(**get_type_hints(Params))

THOROUGH = Params(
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
QUICK = Params(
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


KICK = 0.4
"""The chance of a kick in a road service of few streets."""


def params_for(encoded: Encoded) -> Params:
    rugged = encoded.streets < FEW and _is_service(encoded)
    return _usual(encoded)._replace(kick=KICK if rugged else 0.0)


def _is_service(encoded: Encoded) -> bool:
    """Whether there are types, costs of turns or switches, ends, shifts or several passes."""
    network, shift = encoded.network, encoded.problem.rules[0]["shift"]
    driving = network.extra_costs > 0 or network.driving != Driving() or shift < math.inf
    repeated = len({way.street for way in encoded.ways}) < encoded.streets
    return bool(encoded.by_type or driving or repeated)


def _usual(encoded: Encoded) -> Params:
    rules = encoded.problem.rules[0]
    if not rules["timed"]:
        return THOROUGH if encoded.streets > SMALL else THOROUGH._replace(reach=0)
    if rules["refills"] or encoded.streets < FEW:
        return THOROUGH._replace(longest=5, reach=14, relink_alone=0.5 if rules["refills"] else 0.0)
    return QUICK


UNTIMED, TIMED, REPLAN, COLD = 0.6, 1.3, 0.5, 0.02
"""The first temperature without windows, with them and in a re-plan, and the last one."""
LARGE_REPLAN = 0.1
"""The first one in a re-plan of more than `THOROUGH_REPLAN` streets."""
AMPLE = 300
"""With fewer iterations a street than this, a hot plan would not have time to settle."""


def temperatures(
    encoded: Encoded, best: Sequence[Tour] | None, street: float, afresh: bool, iterations: float
) -> tuple[float, float]:
    """The first and the last, for a cooling of so many iterations a street.

    Their unit is what the best plan spends on a street beyond serving it, plus half the cost of a
    typical `street`. So they suit any currency, and any weight of timing against driving.
    """
    rules, unit = encoded.problem.rules[0], street
    if best is not None:
        costs = [view.problem.rules[0]["fixed_cost"] for view in encoded.views]
        fixed = math.fsum(costs * called_out(encoded, best))
        unit = float(street / 2 + max(total(best) - fixed, 0) / encoded.streets)
    replan = REPLAN if encoded.streets <= THOROUGH_REPLAN else LARGE_REPLAN
    hot = (TIMED if rules["timed"] else UNTIMED) if afresh else replan
    hot *= math.sqrt(min(max(iterations, 1e-3) / AMPLE, 1))
    return unit * hot, unit * min(COLD, hot / 4)
