"""Making the plan for what is known at time 0, which is the same for every kind that can be run."""

import math
from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from decision_center.operation import Operation, Plan
from metronome.agent import Message
from solver.budget import Budget
from solver.model import InfeasibleError, Street
from stormroute.errors import InputError, RunError

STOPPED = "Planning was stopped before any plan was found."


def without_shapes(streets: Iterable[Street]) -> tuple[Street, ...]:
    """Shapes are most of a map's bytes, and only drawings need them."""
    return tuple(replace(street, shape=()) if street.shape else street for street in streets)


def first_plan(operation: Operation, source: str, budget: Budget) -> tuple[Sequence[Message], Plan]:
    """Plan from time 0, and adopt the plan. Returns its orders, and the plan."""
    if (task := operation.task(0.0)) is None:
        return (), Plan(0, 0.0, True)
    operation.warm_up()
    if budget.progress:
        budget.progress(0.0, math.inf)
    try:
        plan = task(budget)
    except InfeasibleError as error:
        raise InputError(f"{source}: {error}") from error
    orders = operation.apply(plan)
    if not orders and budget.cancel and budget.cancel.is_set():
        raise RunError(STOPPED)
    if not orders:
        raise RunError(f"No plan was found in {budget.seconds} s. Raise the time limit.")
    return orders, plan
