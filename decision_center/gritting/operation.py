"""The gritting operation, with its briefing, its plans and its output."""

from collections.abc import Mapping, Sequence
from functools import cached_property, partial

from msgspec import UNSET, UnsetType, field

from agents.call_center import HangUp
from agents.incidents import Breakdown, Closure, Incident, Reopening
from agents.messages import LegDriven, Order, StandDown, WeatherReport
from agents.vehicle import Itinerary
from decision_center.gritting import planners
from decision_center.gritting.front import Forecast, Front
from decision_center.gritting.ledger import Costs, Ledger, Route
from decision_center.gritting.losses import Losses, losses, street_warnings, vehicle_warnings
from decision_center.gritting.status import Status, snapshot
from decision_center.gritting.timetable import Timetable
from decision_center.gritting.weather import onset_window
from decision_center.operation import Briefing, Plan, Planners, Task
from decision_center.timeline import Computation
from metronome.agent import Message, Step
from solver.budget import Budget
from solver.gritting.recovery.recovery import Cause, GivenUp, Recovery
from solver.gritting.town import Due, Town
from solver.model import Fleet, Priority, Street, Timing, Turn, TurnCost


class GrittingBriefing(
    Briefing, frozen=True, tag="GrittingBriefing", rename={"incidents": "mishaps"}
):
    streets: tuple[Street, ...]
    fleet: Fleet
    timing: Timing
    forecast: Forecast | None
    forbidden_turns: tuple[Turn, ...] = ()
    incidents: tuple[Incident, ...] = ()
    """The incidents of time 0. Later ones come from the call centre."""
    call_center: bool = False
    """Whether there is a call centre to tell when the run is over. No decision depends on it."""
    turn_costs: tuple[TurnCost, ...] | UnsetType = UNSET
    """Unset if there are none, so that the journal of a format 1 scenario does not name them."""
    priorities: tuple[Priority, ...] | UnsetType = UNSET

    def town(self) -> Town:
        costs = () if self.turn_costs is UNSET else self.turn_costs
        priorities = () if self.priorities is UNSET else self.priorities
        return Town(self.streets, self.fleet, self.timing, self.forbidden_turns, costs, priorities)

    def open(self, planners: Planners) -> "Gritting":
        return Gritting(self, planners)


class GrittingPlan(Plan, frozen=True, kw_only=True, tag="GrittingPlan"):
    orders: tuple[Order, ...]
    abandoned: dict[str, Cause] = field(default_factory=dict)
    lower_bound: float | None = None
    optimal: bool = False
    forgone: dict[str, tuple[Due, ...]] | UnsetType = UNSET
    """Which passes are given up, of each `abandoned` street that gets some of them."""


class GrittingAccount(Message, frozen=True, tag="GrittingAccount"):
    """The output of a run."""

    costs: Costs
    routes: tuple[Route, ...]
    computations: tuple[Computation, ...]
    solve_seconds: float
    losses: Losses = Losses()


class Gritting:
    """The `Operation` that grits a town."""

    def __init__(self, briefing: GrittingBriefing, other_planners: Planners) -> None:
        self._briefing = briefing
        self._other_planners = other_planners
        self._town = briefing.town()
        self._front = Front(briefing.forecast)
        self._timetable = Timetable(self._town)
        self._ledger = Ledger(self._town)
        self._stand_downs: list[Message] = [StandDown()] if briefing.forecast else []
        self._stand_downs += [HangUp()] if briefing.call_center else []
        self._warnings: list[str] = []
        self._warned = 0
        for incident in briefing.incidents:
            self._timetable.add_incident(incident)

    def receive(self, message: Message) -> bool:
        if isinstance(message, LegDriven):
            self._ledger.record(message.vehicle, message.leg)
        if isinstance(message, WeatherReport):
            self._front.update(message)
        if isinstance(message, Breakdown | Closure):
            self._timetable.add_incident(message)
        return isinstance(message, WeatherReport | Breakdown | Closure | Reopening)

    def warm_up(self) -> None:
        _ = self._planner

    def task(self, frozen_until: float) -> Task | None:
        window = partial(onset_window, self._front, self._town)
        projection = self._timetable.project(frozen_until, window)
        situation, trouble = projection.situation, projection.trouble
        if not (situation.streets or self._timetable.blocked):
            return None

        def plan(budget: Budget) -> GrittingPlan:
            if trouble is None:
                solution, left = self._planner.plan(situation, budget), dict[str, GivenUp]()
            else:
                solution, left = self._recovery.plan(situation, trouble, budget)
            orders = projection.orders(solution.routes, solution.types) if solution.routes else ()
            return GrittingPlan(
                solution.steps,
                solution.seconds,
                solution.finished,
                projection.reassigned(orders),
                orders=orders,
                abandoned={name: given_up.cause for name, given_up in left.items()},
                lower_bound=solution.lower_bound,
                optimal=solution.optimal,
                forgone=self._in_part(left) or UNSET,
            )

        return plan

    def apply(self, plan: Plan) -> Sequence[Order]:
        assert isinstance(plan, GrittingPlan)
        for order in plan.orders:
            self._timetable.follow(order)
            if self._timetable.incidents:
                self._warn_of(self._timetable.itineraries[order.vehicle])
        forgone = {} if plan.forgone is UNSET else plan.forgone
        for name in plan.abandoned:
            self._timetable.work.abandon(name, forgone.get(name))
        self._warnings += street_warnings(plan.abandoned, self._ledger.tariff.streets, forgone)
        return plan.orders

    def drive_all(self) -> None:
        """Record every leg in the ledger as it was ordered, in place of a simulation."""
        for vehicle, itinerary in self._timetable.itineraries.items():
            for leg in itinerary.legs[: itinerary.clear]:
                self._ledger.record(vehicle, leg)

    def follow_up(self, now: float) -> Step:
        """End the run when every leg is driven and no report can change the cost any more."""
        timetable, alerts = self._timetable, self._timetable.alerts()
        driven = timetable.leg_count == self._ledger.leg_count
        if not (self._stand_downs and driven) or self._remaining() or timetable.blocked:
            return Step(alerts)
        if (end := self._front.last_onset()) > now:
            return Step(alerts, wake_at=end)
        stand_downs, self._stand_downs = self._stand_downs, []
        return Step([*alerts, *stand_downs])

    def warnings(self) -> Sequence[str]:
        new, self._warned = self._warnings[self._warned :], len(self._warnings)
        return new

    def account(self, computations: Sequence[Computation], solve_seconds: float) -> GrittingAccount:
        costs, routes = self._ledger.costs(self._front), self._ledger.routes()
        lost = losses(self._town, routes, self._timetable.broken)
        return GrittingAccount(costs, routes, tuple(computations), solve_seconds, lost)

    def status(self, now: float) -> Status:
        stormy = self._briefing.forecast is not None
        return snapshot(self._timetable, self._ledger, self._front, stormy, now)

    def _in_part(self, left: Mapping[str, GivenUp]) -> dict[str, tuple[Due, ...]]:
        needs = self._timetable.work.needs
        passes = {name: tuple(given_up.passes) for name, given_up in left.items()}
        return {name: dues for name, dues in passes.items() if len(dues) < len(needs[name])}

    def _remaining(self) -> int:
        return self._timetable.work.count - self._ledger.served

    def _warn_of(self, itinerary: Itinerary) -> None:
        if itinerary.legs and not itinerary.blocked:
            fleet = self._ledger.tariff.fleet_of(itinerary.vehicle)
            news = vehicle_warnings(itinerary.vehicle, itinerary.legs, fleet)
            self._warnings += [sentence for sentence in news if sentence not in self._warnings]

    @cached_property
    def _planner(self) -> planners.Planner:
        return self._build(self._town)

    @cached_property
    def _recovery(self) -> Recovery:
        vars(self).pop("_planner", None)  # It is never asked again, and its matrices are large.
        return Recovery(self._town, lambda town: self._build(town).plan)

    def _build(self, town: Town) -> planners.Planner:
        return planners.build(self._briefing.policy.planner, self._other_planners, town)
