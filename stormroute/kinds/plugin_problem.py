"""What the problems of both kinds tell a plug-in planner, and the shape of its answer."""

import time
from collections.abc import Iterable
from numbers import Real
from typing import Any

from solver.budget import Budget
from stormroute.kinds.plugin_errors import BadPlanError


class Problem:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self.seed = budget.seed
        self.effort = budget.effort
        self.seconds = budget.seconds
        """The wall-clock time that the planner should keep to, if there is a limit."""
        self.steps = 0
        """Add the work done to this: with `compute` at "work", a step takes 10 ns."""

    @property
    def cancelled(self) -> bool:
        """Whether the user has asked for the best plan so far."""
        return self._budget.cancel is not None and self._budget.cancel.is_set()


def ask(planner: Any, problem: Problem) -> tuple[list[list[Any]], int, float]:
    """The planner's routes, as lists, with the steps that it counted and the seconds it took."""
    began = time.perf_counter()
    routes = as_routes(planner.plan(problem))
    steps: Any = problem.steps
    if not (isinstance(steps, Real) and 0 <= float(steps) < 2**62):
        raise BadPlanError(f"problem.steps is {steps!r:.60}, but must be a count")
    return routes, int(float(steps)), time.perf_counter() - began


def as_routes(answer: object) -> list[list[Any]]:
    routes = _listed(answer, "the plan", "routes")
    return [_listed(route, f"route {number}", "stops") for number, route in enumerate(routes)]


def _listed(value: object, what: str, of: str) -> list[Any]:
    if not isinstance(value, Iterable) or isinstance(value, str | dict | set):
        raise BadPlanError(f"{what} is {value!r:.60}, but must be a list of {of}")
    return list(value)
