"""`stormroute generate`: write a scenario drawn from a seed."""

from pathlib import Path
from typing import Annotated, Any

import typer

app = typer.Typer(help="Write a scenario drawn from a seed.", no_args_is_help=True)


def _count(about: str) -> Any:
    return typer.Option(metavar="N", help=about)


_Out = Annotated[Path, typer.Option(metavar="FILE", help="The JSON file to write.")]
_Seed = Annotated[int, _count("The same seed gives the same file.")]


@app.command()
def grid(
    out: _Out,
    seed: _Seed = 0,
    nodes: Annotated[int, _count("How many junctions.")] = 49,
    alpha: Annotated[
        float,
        typer.Option(metavar="X", help="The most that a report changes the storm's speed, 0 to 1."),
    ] = 0.1,
    vehicles: Annotated[
        int | None, _count("The most trucks. They refill at the depot. Default: no limit.")
    ] = None,
    refill_nodes: Annotated[
        int | None, _count("How many places to refill: the depot, then junctions at random.")
    ] = None,
    refill_time: Annotated[
        float | None, typer.Option(metavar="X", help="In time units. Default: ten minutes' worth.")
    ] = None,
    breakdowns: Annotated[int, _count("How many trucks break down.")] = 0,
    closures: Annotated[int, _count("How many streets close, one in four for good.")] = 0,
) -> None:
    """A grid town of one-way streets, half of them to be gritted, and its storm."""
    from stormroute.formats.writing import write_scenario
    from stormroute.kinds.gritting import generate

    scenario = generate.grid(
        seed,
        nodes,
        alpha,
        vehicles=vehicles,
        refill_nodes=refill_nodes,
        refill_time=refill_time,
        breakdowns=breakdowns,
        closures=closures,
    )
    write_scenario(scenario, out)
    served = sum(street.service is not None for street in scenario.streets)
    typer.echo(
        f"Wrote {typer.format_filename(out)}: {nodes} nodes and {len(scenario.streets)} streets, "
        f"{served} of them to grit.",
        err=True,
    )


def _percent(about: str) -> Any:
    return typer.Option(metavar="X", help=f"From 0 to 100: {about}")


@app.command()
def flood(
    out: _Out,
    seed: _Seed = 0,
    requests: Annotated[int, _count("How many in all.")] = 60,
    initial: Annotated[int | None, _count("How many at the start. Default: a quarter.")] = None,
    hours: Annotated[float, typer.Option(metavar="X", help="How long the calls go on.")] = 4.0,
    dynamism: Annotated[
        float | None, _percent("calls all at once, or evenly spaced. Default: at random.")
    ] = None,
    qdi: Annotated[
        float | None, _percent("one large group, or all alike. Default: sizes by category.")
    ] = None,
    fleets: Annotated[int, _count("Copies of the default fleet.")] = 1,
    on: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Flood this scenario's map.")
    ] = None,
) -> None:
    """A flooded town, its calls for rescue, its units and their delays."""
    from stormroute.formats.writing import write_scenario
    from stormroute.kinds.rescue import generate

    scenario = generate.flood(
        seed,
        requests=requests,
        initial=initial,
        hours=hours,
        dynamism=dynamism,
        qdi=qdi,
        fleets=fleets,
        on=on,
    )
    write_scenario(scenario, out)
    people = sum(request.people for request in scenario.requests)
    typer.echo(
        f"Wrote {typer.format_filename(out)}: {requests} requests for {people} people, "
        f"and {len(scenario.fleet.units)} units.",
        err=True,
    )
