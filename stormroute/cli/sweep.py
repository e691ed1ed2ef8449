"""`stormroute sweep`."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stormroute.cli.options import flag, option
from stormroute.cli.terminal import complain, plain, print_table, sweep_bar
from stormroute.errors import InputError, RunError

if TYPE_CHECKING:
    from stormroute.sweep.runner import Workers

_PLAN = "A TOML file of scenarios and what to vary. Like a script, it can name code to run."
_OUT = "For results.csv and summary.html. Runs that it already holds are not repeated."
_WORKERS = "How many local processes. Default: 1."
_SCHEDULER = "Use the Dask cluster at this address, such as tcp://127.0.0.1:8786."


def sweep(
    file: Annotated[Path, typer.Argument(metavar="PLAN", help=_PLAN)],
    out: Annotated[Path, flag("DIR", _OUT)],
    workers: Annotated[int | None, option("--workers", "N", _WORKERS)] = None,
    scheduler: Annotated[str | None, option("--scheduler", "URL", _SCHEDULER)] = None,
) -> None:
    """Run every scenario with every combination of settings, and compare them."""
    from stormroute.sweep import runner
    from stormroute.sweep.plan import read_plan

    pool, plan = _workers(workers, scheduler), read_plan(file)
    counts: list[int] = []
    try:
        with sweep_bar() as show:

            def progress(done: int, total: int) -> None:
                if done and not counts:
                    complain(f"{out} already holds {done:,} of the {total:,} runs.")
                counts[:] = [done, total]
                if show:
                    show(done, total)

            done, ((headings, rows), verdict) = runner.carry_out(plan, out, pool, progress)
    except KeyboardInterrupt:
        if counts:
            complain("Stopped after {:,} of {:,} runs. The same command resumes.".format(*counts))
        raise
    print_table([["", *headings], *([plain(setup), *cells] for setup, cells in rows.items())])
    if verdict:
        print(f"\n{plain(verdict)}")
    complain(f"Wrote {out / runner.RESULTS} and {out / runner.PAGE}.")
    if failed := [(row.source.name, outcome.error) for row, outcome in done if outcome.error]:
        name, error = failed[0]
        raise RunError(f"{len(failed):,} of {len(done):,} runs failed. The first, {name}: {error}")


def _workers(count: int | None, scheduler: str | None) -> "Workers":
    from stormroute.runtime.processes.pool import check_workers
    from stormroute.sweep import cluster, local

    if scheduler is None:
        check_workers(count)
        return partial(local.outcomes, workers=count or 1)
    if count is not None:
        raise InputError("Give --workers or --scheduler, not both: a cluster has its own workers.")
    cluster.check_address(scheduler)
    return partial(cluster.outcomes, address=scheduler, say=complain)
