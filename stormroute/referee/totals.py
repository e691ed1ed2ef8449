"""The figures at the top of a result, against those that the referee counted."""

import math
from typing import Any, NamedTuple

from stormroute.formats.error_text import shown
from stormroute.referee.claims import Claim
from stormroute.referee.verdict import BrokenRuleError

COST_TOLERANCE = 0.01
"""How far a cost may be out, so that it can be rounded to two decimals."""
RELATIVE_COST_TOLERANCE = 1e-6
"""The same for a large cost, as a share of it."""


class Totals(NamedTuple):
    """What the routes come to."""

    costs: dict[str, float]
    vehicles: int

    @property
    def cost(self) -> float:
        return math.fsum(self.costs.values())


def check_totals(claim: Claim[Any], true: Totals) -> None:
    """The vehicles used, the cost and its parts, the lower bound and the overtimes."""
    if claim.vehicles != true.vehicles:
        raise BrokenRuleError(
            "vehicles", f"vehicles is {shown(claim.vehicles)}, but the routes use {true.vehicles}."
        )
    if not _same_cost(claim.cost, true.cost):
        raise BrokenRuleError(
            "cost", f"cost is {shown(claim.cost)}, but the routes cost {shown(true.cost)}."
        )
    if claim.costs is not None:
        _check_parts(claim.costs, true)
    if claim.lower_bound is not None and claim.lower_bound >= true.cost + COST_TOLERANCE:
        raise BrokenRuleError(
            "lower_bound",
            f"lower_bound is {shown(claim.lower_bound)}, but these very routes cost less, "
            f"{shown(true.cost)}.",
        )
    overtimes = [each.outcome for each in claim.computations or ()].count("overtime")
    if claim.overtimes != overtimes:
        raise BrokenRuleError(
            "overtimes",
            f"overtimes is {shown(claim.overtimes)}, but computations lists {overtimes}.",
        )


def _check_parts(parts: dict[str, float], true: Totals) -> None:
    for name, cost in true.costs.items():
        if name in parts and not _same_cost(parts[name], cost):
            raise BrokenRuleError(
                "costs", f"costs.{name} is {shown(parts[name])}, but should be {shown(cost)}."
            )
    if not _same_cost(total := math.fsum(parts.values()), true.cost):
        raise BrokenRuleError(
            "costs", f"costs add up to {shown(total)}, but the routes cost {shown(true.cost)}."
        )


def _same_cost(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=RELATIVE_COST_TOLERANCE, abs_tol=COST_TOLERANCE)
