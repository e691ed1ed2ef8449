"""The gritting operation, and the messages that open it, steer it and close it."""

from collections.abc import Sequence
from functools import cached_property

from agents.messages import LegDriven, Order, StandDown, WeatherReport
from decision_center.gritting import planners
from decision_center.gritting.front import CALM, Forecast, Front
from decision_center.gritting.ledger import Costs, Ledger, Route
from decision_center.gritting.status import Status, punctuality, vehicle_status
from decision_center.gritting.timetable import Timetable
from decision_center.operation import Briefing, Plan, Planners, Task
from decision_center.timeline import Computation
from metronome.agent import Message, Step
from solver.budget import Budget
from solver.model import Fleet, Street, Timing, Turn
from solver.situation import Window


class GrittingBriefing(Briefing, frozen=True):
    streets: tuple[Street, ...]
    fleet: Fleet
    timing: Timing
    forecast: Forecast | None
    forbidden_turns: tuple[Turn, ...] = ()

    def open(self, planners: Planners) -> "Gritting":
        return Gritting(self, planners)


class GrittingPlan(Plan, frozen=True, kw_only=True):
    orders: tuple[Order, ...]


class GrittingAccount(Message, frozen=True):
    costs: Costs
    routes: tuple[Route, ...]
    computations: tuple[Computation, ...]
    solve_seconds: float


class Gritting:
    def __init__(self, briefing: GrittingBriefing, other_planners: Planners) -> None:
        self._briefing = briefing
        self._other_planners = other_planners
        streets = {street.id: street for street in briefing.streets}
        services = {name: street.service for name, street in streets.items() if street.service}
        self._services = services
        self._front = Front(briefing.forecast or CALM)
        self._timetable = Timetable(services, briefing.fleet.vehicles)
        self._ledger = Ledger(streets, briefing.timing, briefing.fleet.fixed_cost)
        self._watching = briefing.forecast is not None

    def hear(self, message: Message) -> bool:
        if isinstance(message, LegDriven):
            self._ledger.enter(message.vehicle, message.leg)
        if isinstance(message, WeatherReport):
            self._front.report(message.time, message.speed)
            return True
        return False

    def warm_up(self) -> None:
        _ = self._planner

    def task(self, frozen_until: float) -> Task | None:
        projection = self._timetable.project(frozen_until, self._window)
        if not projection.situation.streets:
            return None

        def plan(budget: Budget) -> GrittingPlan:
            solution = self._planner.plan(projection.situation, budget)
            orders = projection.orders(solution.routes) if solution.routes else ()
            moved = projection.reassigned(orders)
            return GrittingPlan(
                solution.steps, solution.seconds, solution.finished, moved, orders=orders
            )

        return plan

    def apply(self, plan: Plan) -> Sequence[Order]:
        assert isinstance(plan, GrittingPlan)
        for order in plan.orders:
            self._timetable.enter(order)
        return plan.orders

    def attend(self, now: float) -> Step:
        """End the run when every leg is driven and no report can change the cost any more."""
        if not (self._watching and 0 < self._timetable.entries == self._ledger.entries):
            return Step()
        if (end := self._front.passes_all()) > now:
            return Step(wake_at=end)
        self._watching = False
        return Step(send=[StandDown()])

    def warnings(self) -> Sequence[str]:
        return ()

    def account(self, computations: Sequence[Computation], solve_seconds: float) -> GrittingAccount:
        costs = self._ledger.costs(self._window)
        return GrittingAccount(costs, self._ledger.routes(), tuple(computations), solve_seconds)

    def status(self, now: float) -> Status:
        services, capacity = self._services, self._briefing.fleet.capacity
        served = [
            punctuality(services[leg.street], self._window(leg.street), leg.start)
            for route in self._ledger.routes()
            for leg in route.legs
            if leg.served
        ]
        vehicles = {
            vehicle: vehicle_status(legs, now, capacity, services)
            for vehicle, legs in self._timetable.routes().items()
        }
        front = self._front.at(now) if self._briefing.forecast else None
        costs = self._ledger.costs(self._window)
        return Status(costs, served, len(services) - len(served), capacity, vehicles, front)

    def _window(self, street: str) -> Window | None:
        arrival, half = self._front.arrival(street), self._briefing.timing.half_window
        return None if arrival is None else (arrival - half, arrival + half)

    @cached_property
    def _planner(self) -> planners.Planner:
        town = self._briefing
        return planners.build(
            town.policy.planner,
            self._other_planners,
            town.streets,
            town.fleet,
            town.timing,
            town.forbidden_turns,
        )
