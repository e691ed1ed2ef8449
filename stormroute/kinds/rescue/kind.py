"""Flood rescue, as a kind of scenario."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, ClassVar

from agents.addresses import unit_address
from agents.call_center import CallCenterBriefing
from agents.rescue import Call, Delayed, Dispatch, Request, StopMade, UnitBriefing
from decision_center.policy import Compute, Policy
from decision_center.rescue.ledger import RescueCosts, RescueRoute
from decision_center.rescue.operation import Rescue, RescueAccount, RescueBriefing, RescuePlan
from metronome.agent import Message
from solver.rescue.model import METHODS, RescueFleet
from stormroute.errors import RunError
from stormroute.formats.error_text import shown, warn
from stormroute.kinds.first_plan import first_plan, without_shapes
from stormroute.kinds.interface import Kind, MakeReplay, ReadMetrics, Simulation, SolveSettings
from stormroute.kinds.rescue.checks import faults
from stormroute.kinds.rescue.generate import flood
from stormroute.kinds.rescue.measures import dynamism, qdi
from stormroute.result import Result
from stormroute.scenario import RescueScenario


@dataclass(frozen=True, repr=False)
class RescueResult(Result):
    costs: RescueCosts
    routes: tuple[RescueRoute, ...]
    _: KW_ONLY
    missed_deadlines: tuple[str, ...]
    dynamism: float | None
    qdi: float | None

    _JOBS: ClassVar[str] = "Requests"

    def _details(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("missed_deadlines", "dynamism", "qdi")}

    def _rows(self) -> list[tuple[str, str]]:
        stops = [stop for route in self.routes for stop in route.stops]
        measures = {"Dynamism": self.dynamism, "QDI": self.qdi}
        return [
            ("Units", f"{self.vehicles:,}"),
            ("People rescued", f"{sum(stop.people for stop in stops):,}"),
            ("Tours", f"{sum(stop.request is None for stop in stops):,}"),
            ("Deadlines missed", f"{len(self.missed_deadlines):,}"),
            ("Last unit home", f"{max((stop.leave for stop in stops), default=0):,.2f}"),
            *((name, f"{share:.1%}") for name, share in measures.items() if share is not None),
        ]


def _briefing(scenario: RescueScenario, policy: Policy, known: Iterable[Request]) -> RescueBriefing:
    return RescueBriefing(policy, without_shapes(scenario.streets), scenario.fleet, tuple(known))


def _opening(scenario: RescueScenario, policy: Policy) -> list[Message]:
    """The centre is told of no later call, and of no delay."""
    messages: list[Message] = [
        _briefing(
            scenario, policy, (request for request in scenario.requests if not request.release)
        ),
        CallCenterBriefing(tuple(Call(r.release, r) for r in scenario.requests if r.release)),
    ]
    for number, unit in enumerate(scenario.fleet.units, 1):
        nodes = {request.node for request in scenario.requests if request.category == unit.category}
        if delays := tuple(delay for delay in scenario.delays if delay.node in nodes):
            messages.append(UnitBriefing(unit_address(number), delays))
    return messages


def _result(scenario: RescueScenario, account: RescueAccount) -> RescueResult:
    rescued = sum(stop.people for route in account.routes for stop in route.stops)
    if left := sum(request.people for request in scenario.requests) - rescued:
        # Every plan is checked, so only a strategy of the user's can lead here.
        raise RunError(f"The plug-in strategy never took up some calls, and left {left} people.")
    return RescueResult(
        account.costs,
        account.routes,
        account.computations,
        account.solve_seconds,
        missed_deadlines=account.missed_deadlines,
        dynamism=dynamism((request.release for request in scenario.requests), scenario.horizon),
        qdi=qdi([request.people for request in scenario.requests]),
    )


def _solve(scenario: RescueScenario, settings: SolveSettings) -> Result:
    """It knows every request and no delay, with or without hindsight."""
    source, policy, budget, _, planners = settings
    operation = _briefing(scenario, policy, scenario.requests).open(planners)
    seconds = first_plan(operation, source, budget)[1].seconds
    for sentence in operation.warnings():
        warn(source, sentence)
    for address, roster in operation.rosters.items():
        for stop in list(roster.expected):
            operation.receive(StopMade(address, stop))
    return replace(_result(scenario, operation.account((), seconds)), computations=None)


def _last_call(scenario: RescueScenario) -> float:
    return max((request.release for request in scenario.requests), default=0.0)


def _window(scenario: RescueScenario, _compute: Compute, _planner: str, _effort: float) -> float:
    """Equation 12 of Dubois and others (2022)."""
    return max(4 * (len(scenario.requests) / 60) ** 2, 1.0) / scenario.seconds_per_unit


def _later_call(scenario: RescueScenario) -> str | None:
    later = (request for request in scenario.requests if request.release)
    return next((f"request {shown(r.id)} comes later, at {shown(r.release)}" for r in later), None)


def _load_replay() -> MakeReplay:
    from stormroute.kinds.rescue.replay import replay

    return replay


def _load_metrics() -> ReadMetrics:
    from stormroute.kinds.rescue.metrics import read

    return read


def _load_plugin_view() -> type:
    from stormroute.kinds.rescue.plugin_view import CheckedRescue

    return CheckedRescue


RESCUE = Kind(
    scenario=RescueScenario,
    planners=METHODS,
    faults=faults,
    solve=_solve,
    load_replay=_load_replay,
    generators={"flood": flood},
    simulation=Simulation(
        operation=Rescue,
        fleet=RescueFleet,
        messages=(
            *(RescueBriefing, RescuePlan, RescueAccount),
            *(Call, UnitBriefing, Dispatch, Delayed, StopMade),
        ),
        opening=_opening,
        result=_result,
        last_event=_last_call,
        window=_window,
        needs_replanning=_later_call,
        load_metrics=_load_metrics,
        load_plugin_view=_load_plugin_view,
    ),
)
