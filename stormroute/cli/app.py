"""The commands together, and how they end: 0 done, 1 the run failed, 2 bad input."""

import sys
import warnings
from typing import Annotated

import typer

from stormroute.cli import (
    agent,
    check,
    finished,
    fleet,
    generate,
    import_map,
    inspect,
    run,
    score,
    solve,
    sweep,
    weather,
)
from stormroute.cli.terminal import complain
from stormroute.cli.unheeded import Command
from stormroute.cli.wildcards import expanded
from stormroute.errors import InputError, RunError

_INTERRUPTED = 130  # The exit status after Ctrl-C.

# Plain help, because loading rich would double the time that --help takes.
app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("run")(run.run)
app.command("solve")(solve.solve)
app.command("check")(check.check)
app.command("fleet")(fleet.fleet)
app.command("score")(score.score)
app.command("sweep")(sweep.sweep)
app.command("import")(import_map.import_map)
app.command("weather", cls=weather.WeatherCommand)(weather.weather)
app.command("report")(finished.report)
app.command("export")(finished.export)
app.command("agent", cls=agent.AgentCommand)(agent.agent)
app.command("inspect")(inspect.inspect)
app.add_typer(generate.app, name="generate")
for _command in (*app.registered_commands, *generate.app.registered_commands):
    if _command.cls not in (weather.WeatherCommand, agent.AgentCommand):
        _command.cls = Command


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"stormroute {version('stormroute')}")
        raise typer.Exit


def _flush(*_: object, **__: object) -> None:
    """While typer can still end quietly if the reader, such as `head`, has gone."""
    print(end="", flush=True)


@app.callback(result_callback=_flush)
def _stormroute(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Simulate and re-plan the gritting of a town as a storm crosses it."""


def launch() -> None:
    warnings.showwarning = lambda message, *_, **__: complain(f"Warning: {message}")
    try:
        app(list(expanded(sys.argv[1:])) if sys.platform == "win32" else None, "stormroute")
    except (InputError, RunError) as error:
        complain(str(error))
        sys.exit(2 if isinstance(error, InputError) else 1)
    except SystemExit as end:
        if end.code == _INTERRUPTED:
            from metronome.worker import exit_process

            exit_process(_INTERRUPTED)
        raise
