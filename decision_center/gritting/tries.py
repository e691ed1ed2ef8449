"""Under real weather: the plans that one computation tries in turn, until one is possible."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from msgspec import structs

from agents.addresses import type_of
from decision_center.gritting.losses import is_late
from decision_center.gritting.planning import GrittingPlan
from decision_center.gritting.projection import Projection
from solver.budget import Budget, Stopwatch
from solver.gritting.recovery.recovery import Trouble
from solver.model import Fleet, InfeasibleError

Planner = Callable[[Projection, Budget], GrittingPlan]


@dataclass(frozen=True)
class Tries:
    """A `Task`. Its tries share a limit in seconds, and only the chosen one's steps count."""

    plan: Planner
    fleets: Mapping[str, Fleet]
    careful: Projection | None
    """Tried first: with vehicles kept in reserve."""
    plain: Projection
    """With every vehicle."""
    trouble: Trouble | None
    """If that is impossible, the rules are relaxed as after an incident. None forbids it."""
    firm: Projection
    """If that makes a vehicle late: without the streets that only a forecast has added."""

    def __call__(self, budget: Budget) -> GrittingPlan:
        seconds = _SharedSeconds(self.plan, budget)
        if self.careful is not None:
            with suppress(InfeasibleError):
                if (plan := seconds.plan(self.careful)).finished:
                    return plan
        try:
            return seconds.plan(self.plain)
        except InfeasibleError:
            if self.trouble is None or self.plain.trouble:
                raise
        relaxed = seconds.plan(replace(self.plain, trouble=self.trouble))
        put_off = len(self.plain.situation.streets) - len(self.firm.situation.streets)
        if not (put_off and self._makes_late(relaxed)):
            return relaxed
        with suppress(InfeasibleError):
            return structs.replace(seconds.plan(self.firm), put_off=put_off)
        return structs.replace(relaxed, seconds=seconds.spent)

    def _makes_late(self, plan: GrittingPlan) -> bool:
        out = zip(self.plain.current, self.plain.situation.underway, strict=False)
        left = {order.vehicle: vehicle.left for order, vehicle in out}
        return any(
            is_late(each.legs, self.fleets[type_of(each.vehicle)], left.get(each.vehicle))
            for each in plan.orders
            if each.legs
        )


class _SharedSeconds:
    """Gives each try the seconds that are left, and has its plan count those before it."""

    def __init__(self, plan: Planner, budget: Budget) -> None:
        self._plan, self._budget, self.spent = plan, budget, 0.0

    def plan(self, projection: Projection) -> GrittingPlan:
        before, limit = self.spent, self._budget.seconds
        left = None if limit is None else max(limit - before, 0.0)
        watch = Stopwatch(replace(self._budget, seconds=left))
        try:
            plan = self._plan(projection, watch.budget)
        finally:
            self.spent += watch.seconds
        return structs.replace(plan, seconds=before + plan.seconds)
