"""What becomes of a finished plan when one of its vehicles breaks down."""

from agents.incidents import Breakdown
from agents.messages import Order
from decision_center.gritting.ledger import Route
from decision_center.gritting.planning import GrittingPlan
from decision_center.policy import Policy
from solver.budget import Budget
from stormroute.kinds.gritting import briefings
from stormroute.kinds.gritting.kind import replan
from stormroute.kinds.gritting.result import GrittingResult, result_of
from stormroute.scenario import Scenario


def after_breakdown(
    scenario: Scenario, routes: tuple[Route, ...], breakdown: Breakdown, policy: Policy
) -> GrittingResult:
    """The routes up to the breakdown, and a new plan from that instant, under the first forecast.

    The new plan may call out any of the scenario's vehicles that the routes leave at home.
    """
    operation = briefings.center_briefing(scenario, policy).open({})
    orders = tuple(Order(route.vehicle, 0, route.legs) for route in routes)
    operation.apply(GrittingPlan(0, 0.0, True, orders=orders))
    seconds = replan(operation, breakdown, Budget(policy.seed, policy.effort))
    operation.drive_all()
    return result_of(scenario, operation.account((), seconds), reported=False)
