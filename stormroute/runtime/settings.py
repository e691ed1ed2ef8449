"""From the caller's choices, the scenario's and the defaults, to one checked policy."""

import math
from collections.abc import Collection
from numbers import Real
from typing import Any, TypeVar

from decision_center.policy import Compute, Policy
from decision_center.strategies import DEFAULT_STRATEGY, STRATEGIES
from stormroute.errors import InputError
from stormroute.kinds.interface import Simulation
from stormroute.kinds.registry import kind_of
from stormroute.runtime.plugins.choice import LABEL, NONE, PlugIn, PlugIns
from stormroute.scenario import AnyScenario, kind_name

T = TypeVar("T")

MEMORY = "memory"

_SEEDS = range(2**32)
_THREADS = range(1, 257)
_MOST_EFFORT = 1_000_000


def choose_policy(
    scenario: AnyScenario,
    source: str,
    *,
    seed: int,
    strategy: str | None = None,
    planner: str | None = None,
    window: float | None = None,
    compute: str | float | None = None,
    effort: float | None = None,
    plug_ins: PlugIns = NONE,
) -> Policy:
    """`source` names the scenario in an error about one of its own choices."""
    decision, kind = scenario.decision, kind_of(scenario)

    def key(name: str, given: object) -> str:
        return f"{source}: decision.{name}" if given is None else name

    chosen = _first(strategy, decision.strategy, DEFAULT_STRATEGY)
    strategy = _known(key("strategy", strategy), chosen, STRATEGIES, plug_ins.strategy)
    chosen = _first(planner, decision.planner, kind.planners[0])
    if plug_ins.planner and not kind.simulation:
        raise InputError(f"{source}: a {kind_name(scenario)} scenario takes no plug-in planner.")
    planner = _known(key("planner", planner), chosen, kind.planners, plug_ins.planner)
    if why := kind.refusal(scenario, planner):
        raise InputError(f"{source}: {why}")
    takes = _compute(_first(compute, decision.compute, "work"))
    effort = check_effort(key("effort", effort), _first(effort, decision.effort, 1.0))
    ample = kind.simulation.window(scenario, takes, planner, effort) if kind.simulation else 0.0
    frozen = check_time("window", _first(window, decision.window, ample))
    if frozen == 0 and takes != 0:
        raise InputError(
            f"{key('window', window)} is 0, which can never double, but compute is {takes}. "
            "Set compute to 0, or give a longer window."
        )
    return Policy(strategy, planner, frozen, takes, scenario.seconds_per_unit, seed, effort)


def simulation_of(scenario: AnyScenario, source: str) -> Simulation[Any]:
    if (simulation := kind_of(scenario).simulation) is None:
        raise InputError(f"{source}: a {kind_name(scenario)} scenario cannot be run. Use solve.")
    return simulation


def check_strategy(scenario: AnyScenario, source: str, strategy: str) -> None:
    if strategy == "never" and (why := simulation_of(scenario, source).needs_replanning(scenario)):
        raise InputError(
            f"{source}: strategy is 'never', which keeps the first plan, but {why}. "
            "Choose another strategy."
        )


def check_bus(bus: str) -> None:
    if bus != MEMORY and not bus.lower().startswith(("amqp://", "amqps://")):
        # What comes before the last @ may be a password.
        shown = f"...@{bus.rpartition('@')[2]}" if "@" in bus else bus
        raise InputError(f"bus is {shown!r}, but must be {MEMORY} or a URL like amqp://127.0.0.1.")


def check_pace(pace: float | None) -> None:
    if pace is not None and not (isinstance(pace, Real) and pace > 0):
        raise InputError(f"pace is {pace!r}, but must be above 0 simulated seconds per second.")


def check_seed(seed: int) -> None:
    if not isinstance(seed, int) or seed not in _SEEDS:
        raise InputError(f"seed is {seed!r}, but must be a whole number from 0 to {_SEEDS[-1]}.")


def check_threads(threads: int) -> None:
    if not isinstance(threads, int) or threads not in _THREADS:
        raise InputError(
            f"threads is {threads!r}, but must be a whole number from 1 to {_THREADS[-1]}."
        )


def check_time_limit(seconds: float | None) -> None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise InputError(f"The time limit is {seconds}, but must be a positive number of seconds.")


def _first(given: T | None, in_scenario: T | None, default: T) -> T:
    return next(choice for choice in (given, in_scenario, default) if choice is not None)


def _known(what: str, name: str, names: Collection[str], plug_in: PlugIn | None) -> str:
    if plug_in and name == plug_in.label:
        return name
    if name.startswith(LABEL) or ":" in name:
        raise InputError(
            f"{what} is {name!r}, but code is never loaded from a scenario or a stored run. "
            "Name the plug-in with --planner or --strategy, as FILE.py:CLASS."
        )
    if name not in names:
        raise InputError(f"{what} is {name!r}, but must be one of: {', '.join(names)}.")
    return name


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
