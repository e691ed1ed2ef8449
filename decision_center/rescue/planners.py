"""Who plans the rescue."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

from decision_center.operation import Planners, announce_compiling
from solver.budget import Budget
from solver.jit.compiling import announcing
from solver.model import Street
from solver.rescue.model import RescueFleet, Situation, Solution

if TYPE_CHECKING:
    from solver.rescue.travel import Travel


class Planner(Protocol):
    """A rescue planner, built once from the fleet and the travel times and asked for each plan."""

    def plan(self, situation: Situation, budget: Budget) -> Solution: ...


def build(
    name: str, others: Planners, streets: Sequence[Street], fleet: RescueFleet
) -> tuple[Planner, "Travel"]:
    with announcing(announce_compiling):
        # These load numba, which only a planner needs.
        from solver.rescue.dispatcher import Dispatcher, warm_up
        from solver.rescue.travel import Travel

        travel = Travel(streets, fleet.depot)
        if name in others:
            return others[name](fleet, travel), travel
        warm_up(name)
    return Dispatcher(name, fleet, travel), travel
