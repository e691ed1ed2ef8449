"""`stormroute generate`: write a scenario drawn from a seed."""

from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer(help="Write a scenario drawn from a seed.", no_args_is_help=True)


@app.callback()
def _group() -> None:
    """Keeps `grid` a subcommand, which typer would otherwise fold into a lone command."""


@app.command()
def grid(
    out: Annotated[Path, typer.Option(metavar="FILE", help="The JSON file to write.")],
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same file.")] = 0,
    nodes: Annotated[int, typer.Option(metavar="N", help="How many junctions.")] = 49,
    alpha: Annotated[
        float,
        typer.Option(metavar="X", help="The most that a report changes the storm's speed, 0 to 1."),
    ] = 0.1,
) -> None:
    """A grid town of one-way streets, half of them to be gritted, and its storm."""
    from stormroute import formats, generate

    scenario = generate.grid(seed, nodes, alpha)
    formats.write_scenario(scenario, out)
    served = sum(street.service is not None for street in scenario.streets)
    typer.echo(
        f"Wrote {typer.format_filename(out)}: {nodes} nodes and {len(scenario.streets)} streets, "
        f"{served} of them to grit.",
        err=True,
    )
