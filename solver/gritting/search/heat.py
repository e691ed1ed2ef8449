"""The temperatures of a cooling."""

import math
from collections.abc import Sequence

from solver.gritting.encode.encoding import Posed
from solver.gritting.search.tours import Tour, total

UNTIMED, TIMED, AGAIN, COLD = 0.6, 1.3, 0.5, 0.02
AMPLE = 300
"""With fewer iterations a street than this, a hot plan would not have time to settle."""


def temperatures(
    posed: Posed, best: Sequence[Tour] | None, street: float, afresh: bool, iterations: float
) -> tuple[float, float]:
    """The first and the last, for a cooling of so many iterations a street.

    Their unit is what the best plan spends on a street beyond serving it, plus half the cost of a
    typical `street`. So they suit any currency, and any weight of timing against driving.
    """
    rules, unit = posed.problem.rules[0], street
    if best is not None:
        fixed = rules["fixed_cost"] * (len(best) - posed.shape.underway)
        unit = float(street / 2 + max(total(best) - fixed, 0) / posed.streets)
    hot = (TIMED if rules["timed"] else UNTIMED) if afresh else AGAIN
    hot *= math.sqrt(min(max(iterations, 1e-3) / AMPLE, 1))
    return unit * hot, unit * min(COLD, hot / 4)
