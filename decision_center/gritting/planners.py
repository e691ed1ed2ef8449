"""Who plans the gritting."""

from collections.abc import Sequence
from typing import Protocol

from decision_center.operation import Planners, announce_compiling
from solver.budget import Budget
from solver.gritting.situation import Situation, Solution
from solver.jit.compiling import announcing
from solver.model import Fleet, Street, Timing, Turn


class Planner(Protocol):
    """It is built once, from the streets, the fleet and the timing, and asked for each plan.

    Where a town has forbidden turns, they come as the keyword `forbidden_turns`.
    """

    def plan(self, situation: Situation, budget: Budget) -> Solution: ...


class BuiltIn:
    """One of the solver's methods."""

    def __init__(
        self,
        method: str,
        streets: Sequence[Street],
        fleet: Fleet,
        timing: Timing,
        forbidden_turns: Sequence[Turn] = (),
    ):
        self._method = method
        with announcing(announce_compiling):
            from solver.gritting.router import Router  # It loads numba, which only a planner needs.

            self._router = Router(streets, fleet, timing, forbidden_turns)
            self._router.warm_up(method)

    def plan(self, situation: Situation, budget: Budget) -> Solution:
        return self._router.plan(situation, self._method, budget)


def build(
    name: str,
    others: Planners,
    streets: Sequence[Street],
    fleet: Fleet,
    timing: Timing,
    forbidden_turns: Sequence[Turn] = (),
) -> Planner:
    if name not in others:
        return BuiltIn(name, streets, fleet, timing, forbidden_turns)
    turns = {"forbidden_turns": forbidden_turns} if forbidden_turns else {}
    planner: Planner = others[name](streets, fleet, timing, **turns)
    return planner
