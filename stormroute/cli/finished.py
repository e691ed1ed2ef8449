"""`stormroute report` and `stormroute export`: what is made from a finished run."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from stormroute.cli.options import flag
from stormroute.cli.terminal import plain
from stormroute.errors import InputError

_FOLDER = "A folder that run or solve was given as --out."
_START = "The clock at time 0: 22:30, or 2027-01-15T22:30. Default: the scenario's, or 00:00."
Start = Annotated[str | None, flag("TIME", _START)]


def report(
    folders: Annotated[
        list[Path], typer.Argument(metavar="DIR...", help=f"{_FOLDER} Several are compared.")
    ],
    out: Annotated[
        Path | None,
        flag("FILE", "The page to write. Default: report.html in the first DIR."),
    ] = None,
    start: Start = None,
) -> None:
    """Show a finished run in one HTML file: figures, map and replay."""
    from stormroute.kinds.registry import replay_of
    from stormroute.outputs.replay.clock import clock_from
    from stormroute.outputs.report.runs import labels, runs_page
    from stormroute.runtime.run_folder import read_run

    clock = None if start is None else clock_from(start)
    runs = [replace(read_run(folder), clock=clock) for folder in folders]
    folders = [run.folder for run in runs]
    page = runs_page(dict(zip(labels(folders), map(replay_of, runs), strict=True)), clock)
    _write({out or folders[0] / "report.html": page.encode(errors="replace")}, folders)


def export(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help=_FOLDER)],
    out: Annotated[
        str,
        flag("PATH", "A file, or a folder/ for a file for each vehicle."),
    ],
    form: Annotated[
        str | None,
        typer.Option(
            "--format", metavar="cards|gpx|geojson|csv|turns", help="Default: from PATH's ending."
        ),
    ] = None,
    start: Start = None,
) -> None:
    """Write a finished run's routes for drivers, GIS or spreadsheets."""
    from stormroute.formats.error_text import warn
    from stormroute.kinds.registry import replay_of
    from stormroute.outputs.export import files
    from stormroute.outputs.export.trips import Export, trips_of
    from stormroute.outputs.replay.clock import clock_from
    from stormroute.runtime.run_folder import read_run

    form, clock = files.choose_format(form, Path(out)), clock_from(start)
    run = read_run(folder)
    replay = replay_of(run)
    # Unlike Path.is_dir, this takes an impossible name for a missing folder.
    apart = out.endswith(("/", os.sep)) or os.path.isdir(out)  # noqa: PTH112
    make = files.file_for_each_trip if apart else files.one_file
    clock = clock_from(replay.start) if start is None else clock
    trips = Export(run.folder, replay, clock, trips_of(replay))
    _write(make(trips, form, Path(out)), [run.folder])
    if not trips.trips:
        outcome = "no file is written" if apart else "the file has no routes"
        warn(run.folder, f"no vehicle goes out, so {outcome}.")


def _write(contents: dict[Path, bytes], folders: Sequence[Path]) -> None:
    """Save each file and print its path, unless one would replace a part of a run."""
    from stormroute.formats.writing import same_file, write_atomically
    from stormroute.outputs.replay.stored import RESULT, SCENARIO
    from stormroute.runtime.run_folder import JOURNAL

    kept = [folder / name for folder in folders for name in (JOURNAL, RESULT, SCENARIO)]
    for path in contents:
        if any(same_file(path, each) for each in kept):
            raise InputError(
                f"--out {path} would overwrite a part of the run. Choose another name."
            )
    for path, content in contents.items():
        write_atomically(path, content)
        if path.is_file():
            typer.echo(plain(str(path.absolute())))
