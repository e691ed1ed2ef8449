"""`stormroute run`."""

from pathlib import Path
from typing import Annotated

import typer

from stormroute.cli import options
from stormroute.cli.options import Effort, Json, Out, Waiting, arguments_for, option
from stormroute.cli.signals import check_linger, stay_up
from stormroute.cli.terminal import print_result, storm_bar

_FILE = "A JSON or TOML scenario, or a CARP or NEARP file. With none, a built-in storm."
_BUS = "memory, or amqp://HOST for a process for each agent."


def run(
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help=_FILE, envvar=options.SCENARIO_VARIABLE)
    ] = None,
    strategy: options.Strategy = None,
    planner: options.Planner = None,
    window: options.Window = None,
    compute: options.Compute = None,
    effort: Effort = None,
    waiting: Waiting = None,
    vehicles: options.Vehicles = None,
    members: options.Members = None,
    chance: options.Chance = None,
    bus: Annotated[str, option("--bus", "memory|URL", _BUS)] = "memory",
    name: Annotated[
        str | None, option("--name", "RUN", "The run's name on the broker and in metrics.")
    ] = None,
    pace: options.Pace = None,
    metrics: options.Metrics = None,
    linger: options.Linger = options.LINGER_SECONDS,
    seed: options.RunSeed = None,
    out: Out = None,
    resume: options.Resume = False,
    as_json: Json = False,
) -> None:
    """Simulate a storm or a night of real weather, re-planning as the news comes in."""
    from stormroute import api
    from stormroute.cli import built_in
    from stormroute.runtime import run_folder

    check_linger(linger)
    scenario = file or (run_folder.scenario_to_resume(out) if resume else built_in.storm(seed or 0))
    with storm_bar() as progress:
        result = api.run(**arguments_for(api.run, locals(), progress=progress, launch=True))
    print_result(result, as_json)
    if not isinstance(scenario, Path) and not as_json:
        alike = {"seed": seed or 0, "effort": effort, "waiting": waiting, "vehicles": vehicles}
        built_in.compare(scenario, result, planner, **alike)
    stay_up(metrics, linger)
