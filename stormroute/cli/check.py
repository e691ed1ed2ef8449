"""`stormroute check`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from stormroute.cli.options import Vehicles, Waiting, option
from stormroute.cli.terminal import complain, print_table

_FILE = "The input: any file that solve reads."
_RESULT = "Anyone's result.json, a folder that holds one, or - for standard input."
_FORECAST = "Hold it to the first forecast, with no incident or delay: what solve plans for."
_SOLOMON = "For a Solomon file: as it was given to solve."
_JSON = "Print the verdict as JSON, and nothing else."


def check(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=_FILE)],
    result: Annotated[Path, typer.Argument(metavar="RESULT", help=_RESULT)],
    forecast: Annotated[bool, option("--forecast", None, _FORECAST)] = False,
    waiting: Waiting = None,
    vehicles: Vehicles = None,
    customers: Annotated[int | None, option("--customers", "N", _SOLOMON)] = None,
    slope: Annotated[float | None, option("--slope", "X", _SOLOMON)] = None,
    fixed_cost: Annotated[float | None, option("--fixed-cost", "X", _SOLOMON)] = None,
    as_json: Annotated[bool, option("--json", None, _JSON)] = False,
) -> None:
    """Verify a result against its input, and recompute its cost.

    Exit status 1 names the first rule that it breaks.
    """
    import json
    from dataclasses import asdict

    from stormroute import referee
    from stormroute.referee.claims import read_piped

    verdict = referee.check(
        file,
        read_piped(sys.stdin.buffer) if str(result) == "-" else result,
        forecast=forecast,
        waiting=waiting,
        vehicles=vehicles,
        customers=customers,
        slope=slope,
        fixed_cost=fixed_cost,
    )
    if as_json:
        print(json.dumps(asdict(verdict)))
    elif verdict.costs is not None:
        parts = [(f"  {part}", f"{cost:,.2f}") for part, cost in verdict.costs.items()]
        print_table([("Valid", "yes"), ("Cost", f"{verdict.cost:,.2f}"), *parts])
    if not verdict:
        complain(f'{result} breaks the rule "{verdict.rule}": {verdict.message}')
        raise typer.Exit(1)
