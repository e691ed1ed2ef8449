"""`stormroute weather`: put real forecasts in place of a scenario's storm."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from stormroute.cli.options import arguments_for, flag
from stormroute.cli.streams import print_json
from stormroute.cli.terminal import plain, print_table
from stormroute.cli.unheeded import Command
from stormroute.errors import InputError

if TYPE_CHECKING:
    from stormroute.forecasts.choices import Choices


class WeatherCommand(Command):
    """Lets --actual take all the files that follow it, as a shell's pattern gives them."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words: list[str] = []
        taking = False
        for word in args:
            if word.startswith("-"):
                taking = word.partition("=")[0] == "--actual"
            elif taking and words[-1] != "--actual":
                words.append("--actual")
            words.append(word)
        return super().parse_args(ctx, words)


def weather(
    scenario: Annotated[
        Path, typer.Argument(metavar="SCENARIO", help="A town, as import writes it.")
    ],
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            help="Forecasts, or folders of them: Open-Meteo's JSON, CSV, NetCDF, GRIB, ODIM radar "
            "or METRo's XML.",
        ),
    ],
    event: Annotated[str, flag("frost|snow|rain", "What the streets are treated for.")],
    out: Annotated[Path, flag("FILE", "The JSON scenario to write.")],
    actual: Annotated[
        list[Path] | None,
        flag("FILE...", "Observations or radar. Default: the latest forecast stands in."),
    ] = None,
    start: Annotated[str | None, flag("TIME", "Time 0. Default: the first issue.")] = None,
    end: Annotated[str | None, flag("TIME", "Later issues and onsets are left out.")] = None,
    threshold: Annotated[
        float | None, flag("X", "In °C for frost and snow (0), and in mm/h for rain (0.1).")
    ] = None,
    chance: Annotated[
        float | None, flag("X", "The share of members at which a street is planned for (0.25).")
    ] = None,
    variable: Annotated[str | None, flag("NAME", "Which variable or column to read.")] = None,
    actual_variable: Annotated[str | None, flag("NAME", "The same, for --actual alone.")] = None,
    unit: Annotated[
        list[str] | None,
        typer.Option(
            "--unit",
            metavar="UNIT",
            help="Where the files' is missing or wrong: C, F, K, mm, inch, mm/h.",
        ),
    ] = None,
    actual_unit: Annotated[list[str] | None, flag("UNIT", "The same, for --actual alone.")] = None,
    time_zone: Annotated[
        str | None, flag("ZONE", "Of times with no offset, such as Europe/Oslo. Default: UTC.")
    ] = None,
    issued: Annotated[
        list[str] | None, flag("TIME", "When the files were issued: once, or once for each.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the summary as JSON, and nothing else.")
    ] = False,
) -> None:
    """Put real forecasts and observations in place of a scenario's storm."""
    from stormroute.forecasts.choices import Choices

    _write(scenario, Choices(**arguments_for(Choices, locals())), out, as_json)


def _write(source: Path, choices: "Choices", out: Path, as_json: bool) -> None:
    import msgspec

    from stormroute.forecasts import summary
    from stormroute.forecasts.conversion import with_weather
    from stormroute.forecasts.readers.reading import listed
    from stormroute.formats.writing import same_file, write_scenario
    from stormroute.kinds.reading import read

    if out.is_dir():
        raise InputError(f"{out}: --out is a folder, but must name a file.")
    for given in (source, *listed([*choices.files, *choices.actual])):
        if same_file(given, out):
            raise InputError(f"{given}: --out would overwrite this file. Choose another name.")
    scenario, taken = with_weather(read(source), source, choices)
    write_scenario(scenario, out)
    if as_json:
        print_json(msgspec.json.format(msgspec.json.encode(taken)).decode())
        return
    for line in (*summary.opening(taken), ""):
        typer.echo(plain(line))
    print_table(list(summary.rows(taken)))
    print(flush=True)
    for line in (*taken.notes, f"Wrote {out}."):
        typer.echo(plain(line))
