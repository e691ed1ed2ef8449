"""`stormroute generate`: write a scenario drawn from a seed."""

from pathlib import Path
from typing import Annotated

import typer

from stormroute.cli.options import arguments_for, flag

app = typer.Typer(help="Write a scenario drawn from a seed.", no_args_is_help=True)


_Out = Annotated[Path, flag("FILE", "The JSON file to write.")]
_Seed = Annotated[int, flag("N", "The same seed gives the same file.")]


@app.command()
def grid(
    out: _Out,
    seed: _Seed = 0,
    nodes: Annotated[int, flag("N", "How many junctions.")] = 49,
    alpha: Annotated[
        float,
        flag("X", "The most that a report changes the storm's speed, 0 to 1."),
    ] = 0.1,
    vehicles: Annotated[
        int | None, flag("N", "The most trucks. They refill at the depot. Default: no limit.")
    ] = None,
    refill_nodes: Annotated[
        int | None, flag("N", "How many places to refill: the depot, then junctions at random.")
    ] = None,
    refill_time: Annotated[
        float | None, flag("X", "In time units. Default: ten minutes' worth.")
    ] = None,
    breakdowns: Annotated[int, flag("N", "How many trucks break down.")] = 0,
    closures: Annotated[int, flag("N", "How many streets close, one in four for good.")] = 0,
) -> None:
    """A grid town of one-way streets, half of them to be gritted, and its storm."""
    from stormroute.formats.writing import write_scenario
    from stormroute.kinds.gritting import generate

    scenario = generate.grid(**arguments_for(generate.grid, locals()))
    write_scenario(scenario, out)
    served = sum(street.service is not None for street in scenario.streets)
    typer.echo(
        f"Wrote {typer.format_filename(out)}: {nodes} nodes and {len(scenario.streets)} streets, "
        f"{served} of them to grit.",
        err=True,
    )


@app.command()
def flood(
    out: _Out,
    seed: _Seed = 0,
    requests: Annotated[int, flag("N", "How many in all.")] = 60,
    initial: Annotated[int | None, flag("N", "How many at the start. Default: a quarter.")] = None,
    hours: Annotated[float, flag("X", "How long the calls go on.")] = 4.0,
    dynamism: Annotated[
        float | None,
        flag("X", "From 0 to 100: calls all at once, or evenly spaced. Default: at random."),
    ] = None,
    qdi: Annotated[
        float | None,
        flag("X", "From 0 to 100: one large group, or all alike. Default: sizes by category."),
    ] = None,
    fleets: Annotated[int, flag("N", "Copies of the default fleet.")] = 1,
    on: Annotated[Path | None, flag("FILE", "Flood this scenario's map.")] = None,
) -> None:
    """A flooded town, its calls for rescue, its units and their delays."""
    from stormroute.formats.writing import write_scenario
    from stormroute.kinds.rescue import generate

    scenario = generate.flood(**arguments_for(generate.flood, locals()))
    write_scenario(scenario, out)
    people = sum(request.people for request in scenario.requests)
    typer.echo(
        f"Wrote {typer.format_filename(out)}: {requests} requests for {people} people, "
        f"and {len(scenario.fleet.units)} units.",
        err=True,
    )
