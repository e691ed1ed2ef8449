"""Gritting, as a kind of scenario."""

from typing import TYPE_CHECKING

from msgspec.structs import replace

from decision_center.gritting.operation import GrittingAccount
from decision_center.policy import Compute, work_time
from solver.budget import METHODS, replanning_steps
from solver.gritting.exact import scope
from stormroute.formats.error_text import shown
from stormroute.kinds.gritting import briefings
from stormroute.kinds.gritting.checks import faults
from stormroute.kinds.gritting.planning import plan_once
from stormroute.kinds.interface import Kind, Simulation
from stormroute.result import GrittingResult
from stormroute.scenario import Scenario

if TYPE_CHECKING:
    from stormroute.outputs.replay.model import Replay
    from stormroute.outputs.replay.stored import StoredRun


def _result(_scenario: Scenario, account: GrittingAccount) -> GrittingResult:
    return GrittingResult(
        account.costs,
        account.routes,
        account.computations,
        account.solve_seconds,
        _losses=account.losses,
    )


def _ample_window(scenario: Scenario, compute: Compute, planner: str, effort: float) -> float:
    """Long enough that overtimes are rare."""
    services = sum(street.service is not None for street in scenario.streets)
    ample = work_time(replanning_steps(services, planner, effort), scenario.seconds_per_unit)
    return ample if isinstance(compute, str) else max(ample, compute)


def _later_incident(scenario: Scenario) -> str | None:
    later = ((index, each) for index, each in enumerate(scenario.incidents) if each.time)
    return next((f"incidents[{i}] comes later, at {shown(each.time)}" for i, each in later), None)


def _with_waiting(scenario: Scenario, waiting: bool) -> Scenario:
    return replace(scenario, fleet=replace(scenario.fleet, waiting=waiting))


def _refusal(scenario: Scenario, planner: str) -> str | None:
    if planner != "exact":
        return None
    for index, incident in enumerate(scenario.incidents):
        if incident.kind == "closure":
            return f"exact does not cover closures (incidents[{index}]). Use search."
    return scope.refusal(scenario.fleet)


def _replay(run: "StoredRun") -> "Replay":
    from stormroute.kinds.gritting.replay import replay

    return replay(run)


GRITTING = Kind(
    scenario=Scenario,
    replay=_replay,
    planners=METHODS,
    faults=faults,
    solve=plan_once,
    simulation=Simulation(
        briefings.opening, _result, briefings.storm_end, _ample_window, _later_incident
    ),
    with_waiting=_with_waiting,
    refusal=_refusal,
)
