"""`run` and `solve`: the Python API, which the command line calls too."""

import math
import os
from collections.abc import Callable
from pathlib import Path
from threading import Event

from msgspec.structs import replace

from solver.budget import Budget
from stormroute.formats.instances import carp, nearp
from stormroute.formats.instances.solomon import Variant
from stormroute.formats.text import read_text
from stormroute.kinds.checks import check_seed
from stormroute.kinds.gritting.call_out_flags import with_call_out
from stormroute.kinds.gritting.generate import with_storm
from stormroute.kinds.interface import SolveSettings
from stormroute.kinds.reading import load
from stormroute.kinds.registry import kind_of
from stormroute.result import Result
from stormroute.runtime import run_folder
from stormroute.runtime.hosting import Hosting
from stormroute.runtime.plugins.choice import choose
from stormroute.runtime.session import simulate
from stormroute.runtime.settings import (
    Flags,
    check_strategy,
    check_threads,
    check_time_limit,
    choose_policy,
    simulation_of,
)
from stormroute.scenario import AnyScenario, Scenario

File = str | os.PathLike[str]
_POLICY_KEYS = ("strategy", "planner", "window", "compute", "effort")


def run(
    scenario: AnyScenario | File,
    *,
    strategy: str | type | None = None,
    planner: str | type | None = None,
    window: float | None = None,
    compute: str | float | None = None,
    effort: float | None = None,
    waiting: bool | None = None,
    vehicles: int | None = None,
    members: str | None = None,
    chance: float | None = None,
    seed: int | None = None,
    bus: str = "memory",
    name: str | None = None,
    launch: bool = True,
    pace: float | None = None,
    metrics: str | None = None,
    out: File | None = None,
    resume: bool = False,
    progress: Callable[[float, float], None] | None = None,
) -> Result:
    """Simulate a scenario, re-planning as the events come in.

    Args:
        scenario: A scenario, or a file for `read`. A CARP or NEARP file gets a storm from `seed`.
        strategy: When to re-plan. This and the next four override the scenario's `Decision`.
        planner: Who plans. It and `strategy` may be a plug-in: a class, or "FILE.py:CLASS".
        window: The frozen window, in time units.
        compute: How long a computation takes: "work", "measured" or a number of time units.
        effort: Scales the planner's work.
        waiting: Whether vehicles may hold at a junction. It overrides the fleet and its types.
        vehicles: The most vehicles that may go out. Not for a fleet of several types.
        members: Under `Weather`, plan for "all" the members of a forecast, or for their "mean".
        chance: Under `Weather`, the share of the members at which a street is planned for.
        seed: Seeds the planner, and any storm that is drawn. Default: 0.
        bus: "memory" for one process, or an amqp:// URL for a process for each agent.
        name: The run's name on the broker and in metrics. Default: a random one.
        launch: If false, be only the metronome, and wait for the others on the broker.
        pace: The most simulated seconds in a real second. Default: as fast as possible.
        metrics: A HOST:PORT at which Prometheus can scrape the run while this process lives.
        out: A folder in which to keep the scenario, the journal and the result.
        resume: Finish the run that `out` holds. Arguments that are left out are as they were.
        progress: Called with the simulated time, and the time at which the front passes the
            last street, or that of the last forecast, onset or call for rescue.

    Raises `InputError` for a bad scenario or argument, and `RunError` if the run fails.
    """
    # Before anything is read, so that only the caller can name code.
    plug_ins, planner, strategy = choose(planner, strategy)
    flags = Flags(
        seed, strategy, planner, window, compute, effort, waiting, vehicles, members, chance
    )
    if resume:
        flags = run_folder.recall_flags(flags, run_folder.resumable(out))
    check_seed(seed := 0 if flags.seed is None else flags.seed)
    name = f"run-{os.urandom(4).hex()}" if name is None else name
    hosting = Hosting(bus, name, launch, resume, pace)
    hosting.check()
    town, source = load(scenario, flags.waiting, flags.vehicles)
    town = with_call_out(town, flags.members, flags.chance, source)
    simulation = simulation_of(town, source)
    if isinstance(town, Scenario) and is_carp(scenario, town):
        town = with_storm(town, seed)
    if resume:
        town = run_folder.with_kept_decision(town, run_folder.resumable(out))
    policy = choose_policy(town, source, flags, plug_ins)
    check_strategy(town, source, policy.strategy)
    if progress:
        end = simulation.last_event(town)
        hosting = replace(hosting, on_time=lambda now: progress(now, end))
    endpoint = None
    if metrics is not None:
        from stormroute.runtime.metrics.endpoint import endpoint_at  # It loads prometheus_client.

        endpoint = endpoint_at(metrics)

    def work(journal: Path | None) -> Result:
        hosted = replace(hosting, journal=journal)
        if endpoint:
            began = run_folder.began(journal.parent) if journal else None
            hosted = replace(hosted, on_round=endpoint.watch(name, town, plug_ins.center, began))
        return simulate(town, source, policy, hosted, plug_ins)

    if out is None:
        return work(None)
    chosen = {key: getattr(policy, key) for key in _POLICY_KEYS}
    decision = replace(town.decision, **chosen)
    return run_folder.keep(Path(out), replace(town, decision=decision), work, flags, resume=resume)


def solve(
    scenario: AnyScenario | File,
    *,
    method: str | type | None = None,
    hindsight: bool = False,
    time_limit: float | None = None,
    effort: float | None = None,
    threads: int = 1,
    waiting: bool | None = None,
    vehicles: int | None = None,
    members: str | None = None,
    chance: float | None = None,
    seed: int = 0,
    out: File | None = None,
    progress: Callable[[float, float], None] | None = None,
    on_bound: Callable[[float], None] | None = None,
    cancel: Event | None = None,
    customers: int | None = None,
    slope: float | None = None,
    fixed_cost: float | None = None,
) -> Result:
    """Plan once, without a simulation. The cost is under the weather that was planned for.

    Args:
        scenario: A scenario, or a file for `read`.
        method: A planner's name, or a plug-in, as for `run`.
        hindsight: Plan for the weather as it came and the incidents, not the first forecast.
        time_limit: Search for this many seconds, in place of `effort`.
        effort: Scales the planner's work. It overrides the scenario's `Decision`.
        threads: How many cores the search uses.
        waiting: Whether vehicles may hold at a junction. It overrides the fleet and its types.
        vehicles: The most vehicles that may go out. Not for a fleet of several types.
        members: Under `Weather`, plan for "all" the members of a forecast, or for their "mean".
        chance: Under `Weather`, the share of the members at which a street is planned for.
        seed: Seeds the planner.
        out: A folder in which to keep the scenario and the result.
        progress: Called with the share of the budget spent and the best cost, at first infinite.
        on_bound: Called by the "exact" method with its lower bound.
        cancel: Setting it ends the planning with the best plan so far.
        customers: As for `read`.
        slope: As for `read`.
        fixed_cost: As for `read`.

    Raises `InputError` for a bad scenario or argument, and `RunError` if no plan is found in time.
    """
    check_seed(seed)
    check_time_limit(time_limit)
    check_threads(threads)
    plug_ins, method, _ = choose(method)
    town, source = load(scenario, waiting, vehicles, Variant(customers, slope, fixed_cost))
    town = with_call_out(town, members, chance, source)
    flags = Flags(seed, "never", method, window=0, compute=0, effort=effort)
    policy = choose_policy(town, source, flags, plug_ins)
    budget = Budget(
        seed,
        policy.effort if time_limit is None else math.inf,
        threads,
        seconds=time_limit,
        cancel=cancel,
        progress=progress,
        on_bound=on_bound,
    )

    def work(_journal: Path | None) -> Result:
        settings = SolveSettings(source, policy, budget, hindsight, plug_ins.planners)
        return kind_of(town).solve(town, settings)

    if out is None:
        return work(None)
    decision = replace(town.decision, planner=policy.planner, effort=policy.effort)
    return run_folder.keep(Path(out), replace(town, decision=decision), work)


def is_carp(given: AnyScenario | File, town: Scenario) -> bool:
    """Whether `town` came from a CARP or NEARP benchmark file, which has no storm."""
    if isinstance(given, AnyScenario) or town.nodes or town.storm:
        return False
    path = Path(given)
    # A pipe cannot be read again, so what came through it is judged by its contents alone.
    return not path.is_file() or carp.is_carp(text := read_text(path)) or nearp.is_nearp(text)
