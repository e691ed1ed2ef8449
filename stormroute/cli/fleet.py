"""`stormroute fleet`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stormroute.cli.options import Effort, Json, Waiting, flag, option
from stormroute.cli.streams import print_json
from stormroute.cli.terminal import complain, fleet_bar, plain, print_table

if TYPE_CHECKING:
    from stormroute.sizing.study import Findings

_FILE = "A gritting scenario."
_SIZES = (
    "The numbers of trucks to try, such as 2-6 or 4,8,12. Default: from the fewest that can do the "
    "work to more than help."
)
_ON_TIME = (
    "Recommend the fewest trucks that keep this share on time, such as 95%. Default: the fewest "
    "within 2 points of the best share, and within 2% of the lowest money or cost."
)
_BREAKDOWN = (
    "Also break down each truck in turn, and size the fleet for the worst case: so long after the "
    "start (30min, 1.5h), by the clock (04:30), or in time units."
)
_TYPE = "Vary only this type of truck. Default: all the types, in the scenario's proportions."
_WORKERS = "How many processes plan at once. The answer is the same. Default: one for each core."
_OUT = "Write a page with the tables and the plot (.html), or the plot alone (.svg)."


def fleet(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=_FILE)],
    sizes: Annotated[str | None, flag("LIST", _SIZES)] = None,
    on_time: Annotated[str | None, flag("SHARE", _ON_TIME)] = None,
    breakdown: Annotated[str | None, flag("TIME", _BREAKDOWN)] = None,
    varied: Annotated[str | None, typer.Option("--type", metavar="ID", help=_TYPE)] = None,
    effort: Effort = None,
    waiting: Waiting = None,
    seed: Annotated[int, option("--seed", "N", "Seeds the planner.")] = 0,
    workers: Annotated[int | None, option("--workers", "N", _WORKERS)] = None,
    out: Annotated[Path | None, flag("FILE", _OUT)] = None,
    as_json: Json = False,
) -> None:
    """Say how many trucks the work needs, from the cost and the promises kept with each number."""
    from stormroute.formats.writing import write_atomically
    from stormroute.runtime.processes.pool import check_workers, cores
    from stormroute.runtime.settings import Flags
    from stormroute.sizing import document, page
    from stormroute.sizing.question import read_question
    from stormroute.sizing.study import study

    check_workers(workers)
    if out is not None:
        page.check_out(out, file)
    flags = Flags(seed, effort=effort, waiting=waiting)
    question = read_question(
        file, flags, varied=varied, sizes=sizes, on_time=on_time, breakdown=breakdown
    )
    with fleet_bar() as show:
        findings = study(question, workers or cores(), show)
    if as_json:
        print_json(document.to_json(findings))
    else:
        _print(findings)
    if out is not None:
        write_atomically(out, page.file_for(findings, out))
        complain(f"Wrote {out}.")


def _print(findings: "Findings") -> None:
    from stormroute.sizing.table import bars, notes, tables

    for title, table in tables(findings).items():
        if title:
            print(title)
        print_table(table)
        print()
    if lines := bars(findings):
        print(*lines, "", sep="\n")
    for note in notes(findings):
        print(plain(note))
    label = "* Recommended: " if findings.advice.recommended else ""
    print(plain(label + findings.advice.sentence()))
