"""The rescue operation, with its briefing, its plans and its output."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from agents.addresses import unit_address
from agents.rescue import Call, Delayed, Dispatch, Request, StopMade
from decision_center.operation import Briefing, Plan, Planners, Task
from decision_center.rescue import ledger, planners
from decision_center.rescue.ledger import RescueCosts, RescueRoute
from decision_center.rescue.roster import Projection, Roster
from decision_center.timeline import Computation
from metronome.agent import Message, Step
from solver.budget import Budget
from solver.model import Street
from solver.rescue.model import Need, RescueFleet, Situation, Visit

if TYPE_CHECKING:
    from solver.rescue.travel import Travel

_MOST_WARNINGS = 5  # Of missed deadlines, in one run. The result lists them all.
_MOST_NAMED = 5  # Requests that one warning names. The rest are counted.


class RescueBriefing(Briefing, frozen=True, tag="RescueBriefing"):
    streets: tuple[Street, ...]
    fleet: RescueFleet
    requests: tuple[Request, ...]

    def open(self, planners: Planners) -> "Rescue":
        return Rescue(self, planners)


class RescuePlan(Plan, frozen=True, kw_only=True, tag="RescuePlan"):
    orders: tuple[Dispatch, ...]


class RescueAccount(Message, frozen=True, tag="RescueAccount"):
    """The output of a run."""

    costs: RescueCosts
    routes: tuple[RescueRoute, ...]
    missed_deadlines: tuple[str, ...]
    computations: tuple[Computation, ...]
    solve_seconds: float


class Rescue:
    """The `Operation` that collects people from a flood."""

    def __init__(self, briefing: RescueBriefing, other_planners: Planners) -> None:
        self._briefing = briefing
        self._other_planners = other_planners
        self.requests = {request.id: request for request in briefing.requests}
        self.rosters = {
            unit_address(number): Roster(unit_address(number), unit, briefing.fleet.depot)
            for number, unit in enumerate(briefing.fleet.units, 1)
        }
        self._late: set[str] = set()
        self._warned_of: set[str] = set()
        self._warning_count = 0

    def receive(self, message: Message) -> bool:
        if isinstance(message, StopMade):
            self.rosters[message.unit].record(message.stop)
        elif isinstance(message, Call):
            self.requests[message.request.id] = message.request
        elif isinstance(message, Delayed):
            roster = self.rosters[message.unit]
            roster.delay(message)
            # No plan can save this stop. Later ones are for the next plan to judge.
            self._late |= ledger.missed(self.requests, roster.expected[:1])
        return isinstance(message, Call | Delayed)

    def warm_up(self) -> None:
        _ = self._planning

    def task(self, frozen_until: float) -> Task | None:
        projections = [roster.project(frozen_until) for roster in self.rosters.values()]
        frozen = [stop for projection in projections for stop in projection.frozen]
        self._late |= (missed := ledger.missed(self.requests, frozen))
        taken: Counter[str | None] = Counter()
        for stop in frozen:
            taken[stop.request] += stop.people
        needs = [
            _need(request, request.people - taken[name], name in missed)
            for name, request in self.requests.items()
            if request.people > taken[name]
        ]
        if not needs:
            return None
        situation = Situation(needs, [each.position for each in projections])
        requests, depot = dict(self.requests), self._briefing.fleet.depot

        def plan(budget: Budget) -> RescuePlan:
            planner, travel = self._planning
            travel.learn(request.node for request in requests.values())
            solution = planner.plan(situation, budget)
            routes = list(zip(projections, solution.routes, strict=bool(solution.routes)))
            orders = (
                p.dispatch(v, frozen_until, requests, depot, travel.between) for p, v in routes
            )
            return RescuePlan(
                solution.steps,
                solution.seconds,
                solution.finished,
                _reassigned(routes),
                orders=tuple(order for order in orders if order is not None),
            )

        return plan

    def apply(self, plan: Plan) -> Sequence[Dispatch]:
        assert isinstance(plan, RescuePlan)
        for order in plan.orders:
            self.rosters[order.unit].follow(order)
        for roster in self.rosters.values():
            self._late |= ledger.missed(self.requests, roster.expected)
        return plan.orders

    def follow_up(self, now: float) -> Step:
        return Step()

    def warnings(self) -> Sequence[str]:
        if len(self._late) == len(self._warned_of) or self._warning_count == _MOST_WARNINGS:
            return ()
        new = [json.dumps(name) for name in self._in_order(self._late - self._warned_of)]
        self._warned_of, self._warning_count = set(self._late), self._warning_count + 1
        more = f" and {len(new) - _MOST_NAMED} more" if len(new) > _MOST_NAMED else ""
        last = " The result lists any others." if self._warning_count == _MOST_WARNINGS else ""
        return [f"the plan misses the deadline of {', '.join(new[:_MOST_NAMED])}{more}.{last}"]

    def account(self, computations: Sequence[Computation], solve_seconds: float) -> RescueAccount:
        routes = [RescueRoute(r.unit.id, tuple(r.made)) for r in self.rosters.values() if r.made]
        stops = [stop for route in routes for stop in route.stops]
        return RescueAccount(
            ledger.costs(self.requests, stops),
            tuple(routes),
            self._in_order(ledger.missed(self.requests, stops)),
            tuple(computations),
            solve_seconds,
        )

    def _in_order(self, names: set[str]) -> tuple[str, ...]:
        return tuple(name for name in self.requests if name in names)

    @cached_property
    def _planning(self) -> tuple[planners.Planner, "Travel"]:
        flood, others = self._briefing, self._other_planners
        return planners.build(flood.policy.planner, others, flood.streets, flood.fleet)


def _need(request: Request, people: int, missed: bool) -> Need:
    terms = (request.priority, request.release, request.deadline, request.service_time)
    return Need(request.id, request.category, request.node, people, *terms, missed)


def _reassigned(routes: Iterable[tuple[Projection, Sequence[Visit]]]) -> int:
    """How many requests a unit was to visit, and now leaves to others."""
    lost: set[str | None] = set()
    for projection, visits in routes:
        lost |= {v.request for v in projection.position.planned} - {v.request for v in visits}
    return len(lost - {None})
