"""Calling a plug-in: what every planner is told, the shape of its answer, and its errors."""

import os
import sys
import sysconfig
import time
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from numbers import Real
from pathlib import Path
from typing import Any

from solver.budget import Budget
from solver.model import InfeasibleError
from stormroute.errors import RunError

_NOT_USER_CODE = (
    "<",
    f"{Path(__file__).parents[1]}{os.sep}",
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib")),
)


class PlugInError(RunError):
    """A plug-in raised, or gave an answer that breaks a rule."""


class NoPlanError(Exception):
    """For a planner to raise when it finds no plan that keeps to the rules."""


class BadPlanError(ValueError):
    """Its text follows "the plan is bad: "."""


@contextmanager
def calling_plug_in(who: str) -> Iterator[None]:
    """Report any error as the plug-in's, and keep what it prints out of a JSON result."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except NoPlanError as error:
        why = f": {error}" if str(error) else ""
        raise InfeasibleError(f"the {who} found no plan{why.rstrip('.')}.") from error
    except BadPlanError as error:
        raise PlugInError(f"The {who} made a bad plan{_place(error)}: {error}.") from error
    except (Exception, SystemExit) as error:
        raise PlugInError(f"The {who} {raised(error)}") from error


def raised(error: BaseException) -> str:
    """The end of a sentence, with the last line of the user's own code that was reached."""
    text = f": {error}" if str(error) else ""
    return f"raised {type(error).__name__}{_place(error)}{text.rstrip('.')}."


def _place(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if not frame.filename.startswith(_NOT_USER_CODE)]
    return f" at {Path(own[-1].filename).name}, line {own[-1].lineno}" if own else ""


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
    return value if isinstance(value, list) else list(value)  # A route may know its type.
