"""One plan, without a simulation."""

import math
from collections.abc import Sequence

from agents.messages import LegDriven, Order
from decision_center.operation import Operation, Planners
from decision_center.policy import Policy
from metronome.agent import Message
from solver.budget import Budget
from solver.situation import InfeasibleError
from stormroute import briefings
from stormroute.errors import InputError, RunError
from stormroute.result import GrittingResult, Result
from stormroute.scenario import Scenario


def plan_once(
    scenario: Scenario,
    source: str,
    policy: Policy,
    budget: Budget,
    *,
    hindsight: bool,
    planners: Planners | None = None,
) -> Result:
    """The centre's first plan, priced as if it were driven under the storm that it was made for."""
    operation = briefings.center_briefing(scenario, policy).open(planners or {})
    if hindsight:
        for report in briefings.reports(scenario):
            operation.hear(report)
    orders, seconds = first_plan(operation, source, budget)
    for order in orders:
        assert isinstance(order, Order)
        for leg in order.legs:
            operation.hear(LegDriven(order.vehicle, leg))
    account = operation.account((), seconds)
    return GrittingResult(account.costs, account.routes, None, seconds)


def first_plan(
    operation: Operation, source: str, budget: Budget
) -> tuple[Sequence[Message], float]:
    """Plan from time 0, and adopt the plan. Returns its orders, and the seconds that it took."""
    if (task := operation.task(0.0)) is None:
        return (), 0.0
    operation.warm_up()
    if budget.progress:
        budget.progress(0.0, math.inf)
    try:
        plan = task(budget)
    except InfeasibleError as error:
        raise InputError(f"{source}: {error}") from error
    orders = operation.apply(plan)
    if not orders and budget.cancel and budget.cancel.is_set():
        raise RunError("Planning was stopped before any plan was found.")
    if not orders:
        raise RunError(f"No plan was found in {budget.seconds} s. Raise the time limit.")
    return orders, plan.seconds
