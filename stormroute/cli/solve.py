"""`stormroute solve`."""

from pathlib import Path
from typing import Annotated

import typer

from stormroute.cli.options import (
    METHOD_NAMES,
    Chance,
    Effort,
    Json,
    Members,
    Out,
    Seed,
    Vehicles,
    Waiting,
    arguments_for,
    option,
)
from stormroute.cli.signals import Interrupt
from stormroute.cli.terminal import complain, planning_bar, print_result

_FILE = "A JSON or TOML scenario, or a CARP, periodic CARP, NEARP or Solomon file."
_METHOD = f"How to plan: {METHOD_NAMES}"
_HINDSIGHT = "Plan for the storm or weather as it came, not as first forecast."
_TIME_LIMIT = "Search for this long, in place of --effort. exact stops sooner with a proof."
_THREADS = "How many cores the search uses."
_CUSTOMERS = "Of a Solomon file: keep only the first so many. Default: all."
_SLOPE = "For a Solomon file: the cost per time unit outside a window. Default: 1."
_FIXED_COST = "For a Solomon file: the cost of each vehicle used. Default: 0."


def solve(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=_FILE)],
    method: Annotated[str | None, option("--method", "NAME", _METHOD)] = None,
    hindsight: Annotated[bool, option("--hindsight", None, _HINDSIGHT)] = False,
    time_limit: Annotated[float | None, option("--time-limit", "SECONDS", _TIME_LIMIT)] = None,
    effort: Effort = None,
    threads: Annotated[int, option("--threads", "N", _THREADS)] = 1,
    waiting: Waiting = None,
    vehicles: Vehicles = None,
    members: Members = None,
    chance: Chance = None,
    customers: Annotated[int | None, option("--customers", "N", _CUSTOMERS)] = None,
    slope: Annotated[float | None, option("--slope", "X", _SLOPE)] = None,
    fixed_cost: Annotated[float | None, option("--fixed-cost", "X", _FIXED_COST)] = None,
    seed: Seed = 0,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Plan once, without a simulation. Ctrl-C ends it with the best plan so far."""
    from stormroute import api

    bounds: list[float] = []

    def on_bound(bound: float) -> None:
        bounds[:] = [bound]

    with Interrupt() as interrupt, planning_bar(bounds) as show:

        def progress(share: float, cost: float) -> None:
            interrupt.planning = True
            if show:
                show(share, cost)

        arguments = arguments_for(api.solve, locals(), scenario=file, cancel=interrupt.cancel)
        result = api.solve(**arguments)
    if interrupt.cancel.is_set():
        complain("Stopped early. This is the best plan so far.")
    print_result(result, as_json)
