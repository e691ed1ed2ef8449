"""Gritting, as a kind of scenario: its result, how it is solved once, and what a run needs."""

from dataclasses import replace

from msgspec import UNSET, structs

from agents import incidents, messages
from agents.incidents import Incident
from decision_center.gritting.operation import Gritting, GrittingAccount, GrittingBriefing
from decision_center.gritting.planning import GrittingPlan
from decision_center.gritting.watch import Review
from decision_center.operation import Operation
from decision_center.policy import Compute, work_time
from solver.budget import METHODS, Budget, replanning_steps
from solver.gritting.exact import scope
from solver.model import Fleet
from stormroute.errors import InputError, RunError
from stormroute.formats.error_text import shown, warn
from stormroute.kinds.first_plan import first_plan
from stormroute.kinds.gritting import briefings, bulletins, plugin_scope
from stormroute.kinds.gritting.checks import faults
from stormroute.kinds.gritting.fleet_checks import doubts
from stormroute.kinds.gritting.generate import grid
from stormroute.kinds.gritting.no_plan import in_real_units
from stormroute.kinds.gritting.result import result_of
from stormroute.kinds.interface import Kind, MakeReplay, ReadMetrics, Simulation, SolveSettings
from stormroute.result import Result
from stormroute.scenario import Scenario


def _solve(scenario: Scenario, settings: SolveSettings) -> Result:
    """The centre's first plan, priced as if it were driven under the storm that it was made for.

    With `hindsight` it meets the incidents too, and is made again at once after each.
    """
    source, policy, budget, hindsight, planners = settings
    operation = briefings.center_briefing(scenario, policy).open(planners)
    if hindsight:
        if why := _unknown_outcome(scenario):
            raise InputError(f"{source}: {why}")
        for report in briefings.hindsight(scenario):
            operation.receive(report)
    incidents = briefings.incidents(scenario) if hindsight else []
    if budget.seconds is not None:
        budget = replace(budget, seconds=budget.seconds / (1 + len(incidents)))
    try:
        _, plan = first_plan(operation, source, budget)
    except InputError as error:
        raise InputError(in_real_units(scenario, str(error))) from error
    seconds = plan.seconds + sum(replan(operation, incident, budget) for incident in incidents)
    for sentence in operation.warnings():
        warn(source, sentence)
    operation.drive_all()
    result = result_of(scenario, operation.account((), seconds), reported=hindsight)
    bound, optimal = None, None
    for_the_mean = scenario.weather and scenario.decision.members == "mean" and not hindsight
    if policy.planner == "exact" and not (incidents or for_the_mean):
        # With nothing to serve there is no plan to make, and staying at home is optimal.
        bound, optimal = result.cost, True
        if isinstance(plan, GrittingPlan) and not plan.optimal:
            bound, optimal = min(plan.lower_bound or 0.0, bound), False
    return replace(result, computations=None, lower_bound=bound, optimal=optimal)


def replan(operation: Operation, incident: Incident, budget: Budget) -> float:
    """Plan again at the instant of an incident. Returns the seconds that it took."""
    operation.receive(incident)
    if (task := operation.task(incident.time)) is None:
        return 0.0
    plan = task(replace(budget, progress=None))
    if not (operation.apply(plan) or plan.finished):
        raise RunError(f"Planning was stopped before it had met the incident at {incident.time:g}.")
    return plan.seconds


def _ample_window(scenario: Scenario, compute: Compute, planner: str, effort: float) -> float:
    """Long enough that overtimes are rare."""
    town = briefings.town(scenario)
    passes = sum(len(town.passes(street)) for street in town.streets)
    ample = work_time(replanning_steps(passes, planner, effort), scenario.seconds_per_unit)
    return ample if isinstance(compute, str) else max(ample, compute)


def _needs_replanning(scenario: Scenario) -> str | None:
    for index, incident in enumerate(scenario.incidents):
        if incident.time:
            return f"incidents[{index}] comes later, at {shown(incident.time)}"
    if scenario.weather is None:
        return None
    first = bulletins.outlook_at_the_start(scenario, scenario.weather)
    came = briefings.weather(scenario, reported=True)
    for street in scenario.streets:
        if street.service and came.calls_for(street.id) and not first.calls_for(street.id):
            onset = shown(came.onset(street.id))
            return f"the weather reaches {street.label} at {onset}, which that leaves out"
    return None


def _unknown_outcome(scenario: Scenario) -> str | None:
    if scenario.weather is None or scenario.weather.actual is not None:
        return None
    return (
        "weather.actual is missing, so nothing says what really came. "
        "Add it, or use solve without hindsight, which plans for the first forecast."
    )


def _with_waiting(scenario: Scenario, waiting: bool) -> Scenario:
    types = tuple(structs.replace(each, waiting=UNSET) for each in scenario.fleet.types)
    fleet = structs.replace(scenario.fleet, waiting=waiting, types=types)
    return structs.replace(scenario, fleet=fleet)


def _refusal(scenario: Scenario, planner: str) -> str | None:
    if planner != "exact":
        return None
    for index, incident in enumerate(scenario.incidents):
        if incident.kind == "closure":
            return f"exact does not cover closures (incidents[{index}]). Use search."
    return scope.refusal(briefings.town(scenario))


def _plug_in_refusal(scenario: Scenario, made: type, who: str) -> str | None:
    return plugin_scope.refusal(briefings.town(scenario), made, who)


def _load_replay() -> MakeReplay:
    from stormroute.kinds.gritting.replay import replay

    return replay


def _load_metrics() -> ReadMetrics:
    from stormroute.kinds.gritting.metrics import read

    return read


def _load_plugin_view() -> type:
    from stormroute.kinds.gritting.plugin_view import CheckedGritting

    return CheckedGritting


GRITTING = Kind(
    scenario=Scenario,
    planners=METHODS,
    faults=faults,
    doubts=doubts,
    solve=_solve,
    load_replay=_load_replay,
    generators={"grid": grid},
    with_waiting=_with_waiting,
    counts_vehicles=True,
    refusal=_refusal,
    plug_in_refusal=_plug_in_refusal,
    simulation=Simulation(
        operation=Gritting,
        fleet=Fleet,
        messages=(
            *(GrittingBriefing, GrittingPlan, GrittingAccount),
            *(messages.Order, messages.LegDriven, messages.WeatherReport, messages.StationBriefing),
            *(messages.NewForecast, messages.Observation, Review),
            *(incidents.Breakdown, incidents.Closure, incidents.Reopening, incidents.Alert),
        ),
        opening=briefings.opening,
        result=result_of,
        last_event=briefings.storm_end,
        window=_ample_window,
        needs_replanning=_needs_replanning,
        refusal=_unknown_outcome,
        load_metrics=_load_metrics,
        load_plugin_view=_load_plugin_view,
        no_plan=in_real_units,
    ),
)
