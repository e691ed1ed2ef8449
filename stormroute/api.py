"""`run` and `solve`."""

import os
from collections.abc import Callable
from pathlib import Path

from msgspec.structs import replace

from stormroute import briefings, run_folder
from stormroute.formats import carp, check, read
from stormroute.formats.text import read_text
from stormroute.planning import plan_once
from stormroute.result import Result
from stormroute.scenario import Decision, Scenario
from stormroute.settings import check_bus, check_seed, check_time_limit, choose_policy
from stormroute.simulation import simulate

File = str | os.PathLike[str]


def run(
    scenario: Scenario | File,
    *,
    strategy: str | None = None,
    planner: str | None = None,
    window: float | None = None,
    compute: str | float | None = None,
    seed: int = 0,
    bus: str = "memory",
    name: str | None = None,
    out: File | None = None,
    progress: Callable[[float, float], None] | None = None,
) -> Result:
    """Simulate a scenario, or the one in a file. A CARP file gets a storm drawn from `seed`.

    `strategy`, `planner`, `window` and `compute` override the scenario's `decision`. `bus` is
    "memory" or an amqp:// URL, and `name` is the run's name there. `out` is a folder for the
    scenario, the journal and the result. `progress` is called with the simulated time and the
    time at which the front passes the last street.

    Raises `InputError` for a bad scenario or argument, and `RunError` if the run fails.
    """
    check_seed(seed)
    check_bus(bus)
    town, source = _load(scenario)
    if not isinstance(scenario, Scenario) and _is_carp(Path(scenario), town):
        from stormroute.generate import with_storm  # It loads numpy.

        town = with_storm(town, seed)
    policy = choose_policy(
        town, source, seed=seed, strategy=strategy, planner=planner, window=window, compute=compute
    )
    end = briefings.storm_end(town)
    on_time = (lambda now: progress(now, end)) if progress else None

    def work(journal: Path | None) -> Result:
        return simulate(town, source, policy, bus=bus, name=name, journal=journal, on_time=on_time)

    if out is None:
        return work(None)
    decision = Decision(policy.strategy, policy.planner, policy.window, policy.compute)
    return run_folder.keep(Path(out), replace(town, decision=decision), work)


def solve(
    scenario: Scenario | File,
    *,
    method: str | None = None,
    hindsight: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    out: File | None = None,
) -> Result:
    """Plan once for the first forecast or, with `hindsight`, for the storm as it turned out.

    The cost is under the storm that was planned for. `time_limit` is in seconds, and `out` is a
    folder for the scenario and the result. It raises as `run` does.
    """
    check_seed(seed)
    check_time_limit(time_limit)
    town, source = _load(scenario)
    policy = choose_policy(
        town, source, seed=seed, strategy="never", planner=method, window=0, compute=0
    )

    def work(_journal: Path | None) -> Result:
        return plan_once(town, source, policy, hindsight=hindsight, time_limit=time_limit)

    if out is None:
        return work(None)
    decision = replace(town.decision, planner=policy.planner)
    return run_folder.keep(Path(out), replace(town, decision=decision), work)


def _load(scenario: Scenario | File) -> tuple[Scenario, str]:
    """A checked scenario, and what an error calls it."""
    if not isinstance(scenario, Scenario):
        return read(scenario), os.fspath(scenario)
    source = scenario.name or "scenario"
    check(scenario, source)
    return scenario, source


def _is_carp(path: Path, town: Scenario) -> bool:
    if town.nodes or town.storm:
        return False
    # A pipe cannot be read again, so what came through it is judged by its contents alone.
    return not path.is_file() or carp.is_carp(read_text(path))
