"""One computation: from a projection, through the planner, to a plan of orders."""

from collections.abc import Mapping
from functools import cached_property

from msgspec import UNSET, UnsetType, field

from agents.messages import Order
from decision_center.gritting import planners
from decision_center.gritting.projection import Projection
from decision_center.gritting.work import Work
from decision_center.operation import Plan, Planners
from solver.budget import Budget
from solver.gritting.recovery.recovery import Cause, GivenUp, Recovery
from solver.gritting.town import Due, Town


class GrittingPlan(Plan, frozen=True, kw_only=True, tag="GrittingPlan"):
    orders: tuple[Order, ...]
    abandoned: dict[str, Cause] = field(default_factory=dict)
    lower_bound: float | None = None
    optimal: bool = False
    forgone: dict[str, tuple[Due, ...]] | UnsetType = UNSET
    """Which passes are given up, of each `abandoned` street that gets some of them."""
    put_off: int | UnsetType = UNSET
    """How many streets that are only forecast it leaves out, so that no vehicle is late."""


class Planning:
    """Holds a town's planner, which is built when it is first needed."""

    def __init__(self, town: Town, work: Work, name: str, others: Planners, storm: bool) -> None:
        self._town, self._work, self._name, self._others = town, work, name, others
        self._storm = storm or any(each.priority is not None for each in work.services.values())

    def warm_up(self) -> None:
        _ = self._planner

    def plan(self, projection: Projection, budget: Budget) -> GrittingPlan:
        situation, trouble = projection.situation, projection.trouble
        if trouble is None:
            solution, left = self._planner.plan(situation, budget), dict[str, GivenUp]()
        else:
            vars(self).pop("_planner", None)  # It is seldom asked again, and its tables are large.
            solution, left = self._recovery.plan(situation, trouble, budget)
        orders = projection.orders(solution.routes, solution.types) if solution.routes else ()
        # Calling everything off takes no search, which is not a planner that forgot to count.
        steps = solution.steps if situation.streets else max(solution.steps, 1)
        return GrittingPlan(
            steps,
            solution.seconds,
            solution.finished,
            projection.reassigned(orders),
            orders=orders,
            abandoned={name: given_up.cause for name, given_up in left.items()},
            lower_bound=solution.lower_bound,
            optimal=solution.optimal,
            forgone=self._in_part(left) or UNSET,
        )

    def _in_part(self, left: Mapping[str, GivenUp]) -> dict[str, tuple[Due, ...]]:
        needs = self._work.needs
        passes = {name: tuple(given_up.passes) for name, given_up in left.items()}
        return {name: dues for name, dues in passes.items() if len(dues) < len(needs[name])}

    @cached_property
    def _planner(self) -> planners.Planner:
        return self._build(self._town)

    @cached_property
    def _recovery(self) -> Recovery:
        return Recovery(self._town, lambda town: self._build(town).plan)

    def _build(self, town: Town) -> planners.Planner:
        return planners.build(self._name, self._others, town, self._storm)
