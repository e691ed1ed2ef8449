"""`run` and `solve`."""

import math
import os
from collections.abc import Callable
from pathlib import Path
from threading import Event

from msgspec.structs import astuple, replace

from solver.budget import Budget
from stormroute.errors import InputError
from stormroute.formats.instances import carp
from stormroute.formats.instances.solomon import AS_GIVEN, Variant
from stormroute.formats.text import read_text
from stormroute.kinds.reading import read, validate
from stormroute.kinds.registry import kind_of
from stormroute.result import Result
from stormroute.runtime import run_flags, run_folder
from stormroute.runtime.plugins.choice import choose
from stormroute.runtime.session import simulate
from stormroute.runtime.settings import (
    check_bus,
    check_pace,
    check_seed,
    check_strategy,
    check_threads,
    check_time_limit,
    choose_policy,
    simulation_of,
)
from stormroute.scenario import AnyScenario, Decision, Scenario, kind_name

File = str | os.PathLike[str]


def run(
    scenario: AnyScenario | File,
    *,
    strategy: str | type | None = None,
    planner: str | type | None = None,
    window: float | None = None,
    compute: str | float | None = None,
    effort: float | None = None,
    waiting: bool | None = None,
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
    """Simulate a scenario, or the one in a file. A CARP file gets a storm drawn from `seed`.

    `strategy`, `planner`, `window`, `compute` and `effort` override the scenario's `decision`, and
    `waiting` its `fleet.waiting`. `bus` is "memory" or an amqp:// URL, and `name` is the run's
    name there. `out` is a folder for the scenario, the journal and the result. `progress` is
    called with the simulated time and the time at which the front passes the last street
    (in a flood, the time of the last call).

    `strategy` and `planner` may be plug-ins: a class, or a name such as "my_planner.py:Greedy".

    With `resume`, the run that `out` holds is finished, and arguments left out are as they were.
    Otherwise the seed is 0 unless given.

    Without `launch`, this process is only the metronome, and waits for the others on the broker.
    `pace` is the most simulated seconds in a real second. `metrics` is a HOST:PORT, at which
    Prometheus can scrape the run for as long as this process lives.

    Raises `InputError` for a bad scenario or argument, and `RunError` if the run fails.
    """
    # Before anything is read, so that only the caller can name code.
    plug_ins, planner, strategy = choose(planner, strategy)
    flags = run_flags.Flags(seed, strategy, planner, window, compute, effort, waiting)
    if resume:
        flags = run_flags.recall(flags, run_folder.resumable(out))
        seed, strategy, planner, window, compute, effort, waiting = astuple(flags)
    seed = 0 if seed is None else seed
    check_seed(seed)
    check_bus(bus)
    check_pace(pace)
    town, source = _load(scenario, waiting)
    simulation = simulation_of(town, source)
    if isinstance(town, Scenario) and is_carp(scenario, town):
        from stormroute.kinds.gritting.generate import with_storm  # It loads numpy.

        town = with_storm(town, seed)
    if resume:
        town = run_folder.with_kept_decision(town, run_folder.resumable(out))
    policy = choose_policy(
        town,
        source,
        seed=seed,
        strategy=strategy,
        planner=planner,
        window=window,
        compute=compute,
        effort=effort,
        plug_ins=plug_ins,
    )
    check_strategy(town, source, policy.strategy)
    end = simulation.last_event(town)
    on_time = (lambda now: progress(now, end)) if progress else None
    run_name = f"run-{os.urandom(4).hex()}" if name is None else name
    on_round = None
    if metrics is not None:
        from stormroute.runtime.metrics.endpoint import endpoint_at  # It loads prometheus_client.

        on_round = endpoint_at(metrics).watch(run_name, plug_ins.center)

    def work(journal: Path | None) -> Result:
        return simulate(
            town,
            source,
            policy,
            bus=bus,
            name=run_name,
            journal=journal,
            on_time=on_time,
            on_round=on_round,
            pace=pace,
            launch=launch,
            resume=resume,
            plug_ins=plug_ins,
        )

    if out is None:
        return work(None)
    decision = Decision(
        policy.strategy, policy.planner, policy.window, policy.compute, policy.effort
    )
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
    seed: int = 0,
    out: File | None = None,
    progress: Callable[[float, float], None] | None = None,
    on_bound: Callable[[float], None] | None = None,
    cancel: Event | None = None,
    customers: int | None = None,
    slope: float | None = None,
    fixed_cost: float | None = None,
) -> Result:
    """Plan once for the first forecast or, with `hindsight`, for the storm as it turned out.

    The cost is under the storm that was planned for. `time_limit` is in seconds, and takes the
    place of `effort`. `out` is a folder for the scenario and the result. `progress` is called with
    the share of the budget that is spent and the best cost so far, which is infinite at first.
    Setting `cancel` ends the planning with the best plan so far. It raises as `run` does.

    `exact` calls `on_bound` with its lower bound. The last three arguments are as for `read`.
    """
    check_seed(seed)
    check_time_limit(time_limit)
    check_threads(threads)
    plug_ins, method, _ = choose(method)
    town, source = _load(scenario, waiting, Variant(customers, slope, fixed_cost))
    policy = choose_policy(
        town,
        source,
        seed=seed,
        strategy="never",
        planner=method,
        window=0,
        compute=0,
        effort=effort,
        plug_ins=plug_ins,
    )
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
        return kind_of(town).solve(
            town, source, policy, budget, hindsight=hindsight, planners=plug_ins.planners
        )

    if out is None:
        return work(None)
    decision = replace(town.decision, planner=policy.planner, effort=policy.effort)
    return run_folder.keep(Path(out), replace(town, decision=decision), work)


def _load(
    scenario: AnyScenario | File, waiting: bool | None, variant: Variant = AS_GIVEN
) -> tuple[AnyScenario, str]:
    """A checked scenario, and what an error calls it."""
    if not isinstance(waiting, bool | None):
        raise InputError(f"waiting is {waiting!r}, but must be True, False or None.")
    if isinstance(scenario, AnyScenario):
        town, source = scenario, scenario.name or "scenario"
        variant.refuse(source)
        validate(town, source)
    else:
        town, source = read(scenario, **variant._asdict()), os.fspath(scenario)
    if waiting is not None:
        if (with_waiting := kind_of(town).with_waiting) is None:
            raise InputError(f"{source}: waiting is not a choice in a {kind_name(town)} scenario.")
        town = with_waiting(town, waiting)
    return town, source


def is_carp(given: AnyScenario | File, town: Scenario) -> bool:
    if isinstance(given, AnyScenario) or town.nodes or town.storm:
        return False
    path = Path(given)
    # A pipe cannot be read again, so what came through it is judged by its contents alone.
    return not path.is_file() or carp.is_carp(read_text(path))
