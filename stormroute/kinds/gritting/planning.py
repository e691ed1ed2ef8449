"""One plan, without a simulation."""

from dataclasses import replace

from agents.incidents import Mishap
from decision_center.gritting.operation import GrittingPlan
from decision_center.operation import Operation, Planners
from decision_center.policy import Policy
from solver.budget import Budget
from stormroute.errors import RunError
from stormroute.formats.error_text import warn
from stormroute.kinds.first_plan import first_plan
from stormroute.kinds.gritting import briefings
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
    """The centre's first plan, priced as if it were driven under the storm that it was made for.

    With `hindsight` it meets the incidents too, and is mended at once after each.
    """
    operation = briefings.center_briefing(scenario, policy).open(planners or {})
    if hindsight:
        for report in briefings.reports(scenario):
            operation.receive(report)
    mishaps = briefings.mishaps(scenario) if hindsight else []
    if budget.seconds is not None:
        budget = replace(budget, seconds=budget.seconds / (1 + len(mishaps)))
    _, plan = first_plan(operation, source, budget)
    seconds = plan.seconds + sum(_mend(operation, mishap, budget) for mishap in mishaps)
    for sentence in operation.warnings():
        warn(source, sentence)
    operation.drive_all()
    account = operation.account((), seconds)
    bound, optimal = None, None
    if policy.planner == "exact" and not mishaps:
        # With nothing to serve there is no plan to make, and staying at home is optimal.
        bound, optimal = account.costs.total, True
        if isinstance(plan, GrittingPlan) and not plan.optimal:
            bound, optimal = min(plan.lower_bound or 0.0, bound), False
    costs, routes, losses = account.costs, account.routes, account.losses
    return GrittingResult(costs, routes, None, seconds, bound, optimal, _losses=losses)


def _mend(operation: Operation, mishap: Mishap, budget: Budget) -> float:
    """Plan again at the instant of an incident. Returns the seconds that it took."""
    operation.receive(mishap)
    if (task := operation.task(mishap.time)) is None:
        return 0.0
    plan = task(replace(budget, progress=None))
    if not (operation.apply(plan) or plan.finished):
        raise RunError(f"Planning was stopped before it had met the incident at {mishap.time:g}.")
    return plan.seconds
