"""One plan, without a simulation."""

import math

from agents.messages import LegDriven
from decision_center.operation import Planners
from decision_center.policy import Policy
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
    seconds = 0.0
    if task := operation.task(0.0):
        operation.warm_up()
        if budget.progress:
            budget.progress(0.0, math.inf)
        try:
            plan = task(budget)
        except InfeasibleError as error:
            raise InputError(f"{source}: {error}") from error
        orders, seconds = operation.apply(plan), plan.seconds
        if not orders and budget.cancel and budget.cancel.is_set():
            raise RunError("Planning was stopped before any plan was found.")
        if not orders:
            raise RunError(f"No plan was found in {budget.seconds} s. Raise the time limit.")
        for order in orders:
            for leg in order.legs:
                operation.hear(LegDriven(order.vehicle, leg))
    account = operation.account((), seconds)
    return GrittingResult(account.costs, account.routes, None, seconds)
