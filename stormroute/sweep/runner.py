"""A whole sweep: perform what the folder lacks, then write the tables and the page."""

from collections.abc import Callable, Generator, Mapping
from contextlib import closing
from pathlib import Path

from stormroute.formats.writing import write_atomically
from stormroute.sweep import sheets
from stormroute.sweep.log import PAGE, RESULTS, SUMMARY, open_log
from stormroute.sweep.page import summary_page
from stormroute.sweep.plan import Plan
from stormroute.sweep.summary import ALL, Done, Line, summarise
from stormroute.sweep.worker import Outcome, RunSpec

Workers = Callable[[Mapping[str, RunSpec]], Generator[tuple[str, Outcome], None, None]]


def carry_out(
    plan: Plan, folder: Path, workers: Workers, progress: Callable[[int, int], None]
) -> tuple[Done, list[Line]]:
    """`progress` is told how many runs are done, of how many. Failed runs are tried again."""
    specs = {row.key: row.spec for row in plan.rows if row.spec}
    with open_log(folder) as log:
        left = {key: spec for key, spec in specs.items() if not log.succeeded(key)}
        progress(kept := len(specs) - len(left), len(specs))
        if left:
            with closing(workers(left)) as outcomes:
                for count, (key, outcome) in enumerate(outcomes, kept + 1):
                    log.add(key, outcome)
                    progress(count, len(specs))
        done = [
            (row, log.outcomes[row.key] if row.spec else Outcome(error=str(row.source.recipe)))
            for row in plan.rows
        ]
        write_atomically(folder / RESULTS, sheets.results(done))
        parts = summarise(done)
        write_atomically(folder / SUMMARY, sheets.summary(parts))
        write_atomically(folder / PAGE, summary_page(plan.name, done, parts))
    return done, parts[ALL]
