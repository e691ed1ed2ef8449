"""Who plans the gritting."""

from typing import Protocol

from decision_center.operation import Planners, announce_compiling
from solver.budget import Budget
from solver.gritting.situation import Situation, Solution
from solver.gritting.town import Town
from solver.jit.compiling import announcing


class Planner(Protocol):
    """A gritting planner. It is built once for a town, and asked for each plan."""

    def plan(self, situation: Situation, budget: Budget) -> Solution: ...


class BuiltIn:
    """A planner that uses one of the solver's methods."""

    def __init__(self, method: str, town: Town, storm: bool | None = None):
        self._method = method
        with announcing(announce_compiling):
            from solver.gritting.router import Router  # It loads numba, which only a planner needs.

            self._router = Router(*town)
            self._router.warm_up(method, storm)

    def plan(self, situation: Situation, budget: Budget) -> Solution:
        return self._router.plan(situation, self._method, budget)


def build(name: str, others: Planners, town: Town, storm: bool | None = None) -> Planner:
    """The planner of that name. Each keyword is passed only for a town that has such things.

    `storm` is whether streets will be given windows, which bears on what is compiled.
    """
    if name not in others:
        return BuiltIn(name, town, storm)
    extras = {
        "forbidden_turns": town.turns,
        "turn_costs": town.turn_costs,
        "priorities": town.priorities,
    }
    given = {key: value for key, value in extras.items() if value}
    planner: Planner = others[name](town.streets, town.fleet, town.timing, **given)
    return planner
