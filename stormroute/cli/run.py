"""`stormroute run`."""

from pathlib import Path
from typing import Annotated

import typer

from decision_center.strategies import DEFAULT_STRATEGY, STRATEGIES
from solver.budget import DEFAULT_METHOD, METHODS
from stormroute.cli.options import Effort, Json, Out, Seed, Waiting, option
from stormroute.cli.terminal import print_result, storm_bar

_FILE = "A JSON or TOML scenario, or a CARP file. With none, a built-in storm."
_STRATEGY = f"When to re-plan: {', '.join(STRATEGIES)}. Default: {DEFAULT_STRATEGY}."
_PLANNER = f"Who plans: {', '.join(METHODS)}. Default: {DEFAULT_METHOD}."
_WINDOW = "The frozen window, in time units. Default: from the problem's size."
_COMPUTE = "How long a computation takes: work (the default), measured, or a number of time units."
_BUS = "memory, or amqp://HOST for a process for each agent."


def run(
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help=_FILE)] = None,
    strategy: Annotated[str | None, option("--strategy", "NAME", _STRATEGY)] = None,
    planner: Annotated[str | None, option("--planner", "NAME", _PLANNER)] = None,
    window: Annotated[float | None, option("--window", "TIME", _WINDOW)] = None,
    compute: Annotated[str | None, option("--compute", "HOW", _COMPUTE)] = None,
    effort: Effort = None,
    waiting: Waiting = None,
    bus: Annotated[str, option("--bus", "memory|URL", _BUS)] = "memory",
    name: Annotated[str | None, option("--name", "RUN", "The run's name on the broker.")] = None,
    seed: Seed = 0,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Simulate a storm, re-planning as the reports come in."""
    from stormroute import api
    from stormroute.cli import built_in

    scenario = file or built_in.storm(seed)
    with storm_bar() as progress:
        result = api.run(
            scenario,
            strategy=strategy,
            planner=planner,
            window=window,
            compute=compute,
            effort=effort,
            waiting=waiting,
            seed=seed,
            bus=bus,
            name=name,
            out=out,
            progress=progress,
        )
    print_result(result, as_json)
    if not isinstance(scenario, Path) and not as_json:
        built_in.compare(scenario, result, planner, seed, effort, waiting)
