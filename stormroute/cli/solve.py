"""`stormroute solve`."""

from pathlib import Path
from typing import Annotated

import typer

from solver.budget import DEFAULT_METHOD, METHODS
from stormroute.cli.options import Json, Out, Seed, option
from stormroute.cli.terminal import print_result, progress_bar

_FILE = "A JSON or TOML scenario, or a CARP file."
_METHOD = f"How to plan: {', '.join(METHODS)}. Default: {DEFAULT_METHOD}."
_HINDSIGHT = "Plan for the storm as it turned out, not as first forecast."
_TIME_LIMIT = "Stop then, with the best plan so far."


def solve(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=_FILE)],
    method: Annotated[str | None, option("--method", "NAME", _METHOD)] = None,
    hindsight: Annotated[bool, option("--hindsight", None, _HINDSIGHT)] = False,
    time_limit: Annotated[float | None, option("--time-limit", "SECONDS", _TIME_LIMIT)] = None,
    seed: Seed = 0,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Plan once, without a simulation."""
    from stormroute import api

    with progress_bar("Planning"):
        result = api.solve(
            file, method=method, hindsight=hindsight, time_limit=time_limit, seed=seed, out=out
        )
    print_result(result, as_json)
