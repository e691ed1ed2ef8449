"""From the caller's choices, the scenario's and the defaults, to one checked policy."""

import math
from collections.abc import Collection
from numbers import Real
from typing import Any

import msgspec

from decision_center.policy import Compute, Policy
from decision_center.strategies import DEFAULT_STRATEGY, STRATEGIES
from stormroute.errors import InputError
from stormroute.kinds.interface import Simulation
from stormroute.kinds.registry import kind_of
from stormroute.runtime.plugins.choice import LABEL, NONE, PlugIn, PlugIns
from stormroute.scenario import AnyScenario

_THREADS = range(1, 257)
_MOST_EFFORT = 1_000_000


class Flags(msgspec.Struct, frozen=True):
    """The caller's choices that shape a run's result. None is one that was not given."""

    seed: int | None = None
    strategy: str | None = None
    planner: str | None = None
    window: float | None = None
    compute: str | float | None = None
    effort: float | None = None
    waiting: bool | None = None
    vehicles: int | None = None
    members: str | None = None
    chance: float | None = None


def choose_policy(
    scenario: AnyScenario, source: str, flags: Flags, plug_ins: PlugIns = NONE
) -> Policy:
    """Each flag that was given, or else the scenario's `decision`, or else the default."""
    kind = kind_of(scenario)

    def chosen(name: str, default: object) -> Any:
        choices = (getattr(flags, name), getattr(scenario.decision, name), default)
        return next(choice for choice in choices if choice is not None)

    def key(name: str) -> str:
        return f"{source}: decision.{name}" if getattr(flags, name) is None else name

    strategy, planner = chosen("strategy", DEFAULT_STRATEGY), chosen("planner", kind.planners[0])
    _check_name(key("strategy"), strategy, STRATEGIES, plug_ins.strategy)
    if plug_ins.planner and not kind.simulation:
        raise InputError(f"{source}: a {scenario.kind} scenario takes no plug-in planner.")
    _check_name(key("planner"), planner, kind.planners, plug_ins.planner)
    own = plug_ins.planner
    why = (
        kind.plug_in_refusal(scenario, own.made, own.who)
        if own
        else kind.refusal(scenario, planner)
    )
    if why:
        raise InputError(f"{source}: {why}")
    takes = _compute(chosen("compute", "work"))
    effort = check_effort(key("effort"), chosen("effort", 1.0))
    ample = kind.simulation.window(scenario, takes, planner, effort) if kind.simulation else 0.0
    frozen = check_time("window", chosen("window", ample))
    if frozen == 0 and takes != 0:
        raise InputError(
            f"{key('window')} is 0, which can never double, but compute is {takes}. "
            "Set compute to 0, or give a longer window."
        )
    seed = flags.seed or 0
    return Policy(strategy, planner, frozen, takes, scenario.seconds_per_unit, seed, effort)


def simulation_of(scenario: AnyScenario, source: str) -> Simulation[Any]:
    if (simulation := kind_of(scenario).simulation) is None:
        raise InputError(f"{source}: a {scenario.kind} scenario cannot be run. Use solve.")
    if why := simulation.refusal(scenario):
        raise InputError(f"{source}: {why}")
    return simulation


def check_strategy(scenario: AnyScenario, source: str, strategy: str) -> None:
    if strategy == "never" and (why := simulation_of(scenario, source).needs_replanning(scenario)):
        raise InputError(
            f"{source}: strategy is 'never', which keeps the first plan, but {why}. "
            "Choose another strategy."
        )


def check_threads(threads: int) -> None:
    if not isinstance(threads, int) or threads not in _THREADS:
        raise InputError(
            f"threads is {threads!r}, but must be a whole number from 1 to {_THREADS[-1]}."
        )


def check_time_limit(seconds: float | None) -> None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise InputError(f"The time limit is {seconds}, but must be a positive number of seconds.")


def _check_name(what: str, name: str, names: Collection[str], plug_in: PlugIn | None) -> None:
    if plug_in and name == plug_in.label:
        return
    if name.startswith(LABEL) or ":" in name:
        raise InputError(
            f"{what} is {name!r}, but code is never loaded from a scenario or a stored run. "
            "Name the plug-in with --planner or --strategy, as FILE.py:CLASS."
        )
    if name not in names:
        raise InputError(f"{what} is {name!r}, but must be one of: {', '.join(names)}.")


def check_effort(what: str, effort: float) -> float:
    if not isinstance(effort, Real) or not 0 < effort <= _MOST_EFFORT:
        raise InputError(f"{what} is {effort!r}, but must be above 0 and at most {_MOST_EFFORT:,}.")
    return float(effort)


def _compute(compute: str | float) -> Compute:
    if compute == "work":
        return "work"
    if compute == "measured":
        return "measured"
    return check_time("compute", compute, "work, measured or ")


def check_time(what: str, value: str | float, others: str = "") -> float:
    try:
        time = float(value)
    except ValueError:
        time = math.nan
    if not 0 <= time < math.inf:
        raise InputError(f"{what} is {value!r}, but must be {others}a finite time of 0 or more.")
    return time
