"""`stormroute generate`: write a scenario drawn from a seed."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stormroute.cli.options import arguments_for, flag
from stormroute.errors import InputError

if TYPE_CHECKING:
    from stormroute.scenario import Scenario

app = typer.Typer(help="Write a scenario drawn from a seed.", no_args_is_help=True)


_Out = Annotated[Path, flag("FILE", "The JSON file to write.")]
_Seed = Annotated[int, flag("N", "The same seed gives the same file.")]
_Members = Annotated[int | None, flag("N", "How many members a frost forecast has. Default: 20.")]
_Issues = Annotated[int | None, flag("N", "How many times it is issued. Default: 6.")]
_Points = Annotated[int | None, flag("N", "The most points that it has. Default: 100.")]
_Night = Annotated[
    float | None, flag("TIME", "From the first issue to dawn. Default: sized to the town's work.")
]
_Early = Annotated[float | None, flag("X", "The cost of each time unit before a window.")]
_Late = Annotated[float | None, flag("X", "The cost of each time unit after a window.")]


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
    members: _Members = None,
    issues: _Issues = None,
    points: _Points = None,
    night: _Night = None,
    early: _Early = None,
    late: _Late = None,
) -> None:
    """A grid town of one-way streets, half of them to be gritted, and its storm.

    --members, --issues, --points or --night puts a night of frost in place of the storm.
    """
    from stormroute.formats.writing import write_scenario
    from stormroute.kinds.gritting import generate

    scenario = generate.grid(**arguments_for(generate.grid, locals()))
    write_scenario(scenario, out)
    served = sum(street.service is not None for street in scenario.streets)
    typer.echo(
        f"Wrote {typer.format_filename(out)}: {nodes} nodes and {len(scenario.streets)} streets, "
        f"{served} of them to grit.{_night(scenario)}",
        err=True,
    )


@app.command()
def weather(
    on: Annotated[Path, typer.Argument(metavar="TOWN", help="A gritting scenario.")],
    out: _Out,
    seed: _Seed = 0,
    members: _Members = None,
    issues: _Issues = None,
    points: _Points = None,
    night: _Night = None,
    early: _Early = None,
    late: _Late = None,
) -> None:
    """A night of frost over a town: an ensemble's issues, and what really came."""
    from stormroute.formats.writing import same_file, write_scenario
    from stormroute.kinds.gritting.generate import towns

    if same_file(out, on):
        raise InputError(f"{on}: --out would overwrite this file. Choose another name.")
    scenario = towns.weather(**arguments_for(towns.weather, locals()))
    write_scenario(scenario, out)
    typer.echo(f"Wrote {typer.format_filename(out)}.{_night(scenario)}", err=True)


def _night(scenario: "Scenario") -> str:
    if (weather := scenario.weather) is None:
        return ""
    reached = sum(onset is not None for onset in weather.actual or ())
    return (
        f" Issues: {len(weather.forecasts)}. Members: {len(weather.forecasts[0].members)}. "
        f"Points that freeze: {reached} of {len(weather.points)}."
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
