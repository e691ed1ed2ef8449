"""A whole sweep: perform the runs that its log lacks, then write the tables and the page.

The log takes a line for each finished run, so that a sweep can stop anywhere.
"""

from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from io import FileIO
from pathlib import Path
from typing import NamedTuple

import msgspec

from metronome.locking import lock
from stormroute.errors import InputError
from stormroute.formats.writing import unwritable, write_atomically
from stormroute.sweep import call_out, call_out_page, page, sheets
from stormroute.sweep.plan import Plan
from stormroute.sweep.summary import ALL, Done, summarise
from stormroute.sweep.worker import Outcome, RunSpec

Workers = Callable[[Mapping[str, RunSpec]], Generator[tuple[str, Outcome], None, None]]
LOG, RESULTS, SUMMARY, PAGE = "runs.jsonl", "results.csv", "summary.csv", "summary.html"
_HEADER = b'{"format":1,"kind":"sweep"}\n'
_decode = msgspec.json.Decoder(tuple[str, Outcome]).decode


class Findings(NamedTuple):
    """The summary over all the scenarios, as the command prints it."""

    table: page.Tabled
    verdict: str = ""


def carry_out(
    plan: Plan, folder: Path, workers: Workers, progress: Callable[[int, int], None]
) -> tuple[Done, Findings]:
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
        return done, _write_summary(plan.name, done, folder)


def _write_summary(name: str, done: Done, folder: Path) -> Findings:
    if call_out.is_over_nights(done):
        compared = call_out.compare(done)
        write_atomically(folder / SUMMARY, sheets.call_out(compared))
        write_atomically(folder / PAGE, call_out_page.summary_page(name, done, compared))
        return Findings(call_out_page.table(compared[ALL]), call_out.verdict(compared[ALL]))
    parts = summarise(done)
    write_atomically(folder / SUMMARY, sheets.summary(parts))
    write_atomically(folder / PAGE, page.summary_page(name, done, parts))
    return Findings((list(page.HEADINGS), {line.setup: page.cells(line) for line in parts[ALL]}))


class Log:
    def __init__(self, file: FileIO) -> None:
        self._file = file
        self.outcomes: dict[str, Outcome] = {}
        file.seek(0)
        content = file.readall()
        if not _HEADER.startswith(content[: len(_HEADER)]):
            raise InputError(f"{file.name}: this is not a sweep's log of format 1.")
        for line in content.splitlines()[1:]:
            # A run whose line was cut short is simply performed again.
            with suppress(ValueError):
                self.outcomes.update([_decode(line)])
        if len(content) < len(_HEADER):
            self._write(_HEADER[len(content) :])
        elif not content.endswith(b"\n"):
            self._write(b"\n")

    def add(self, key: str, outcome: Outcome) -> None:
        self._write(msgspec.json.encode((key, outcome)) + b"\n")
        self.outcomes[key] = outcome

    def succeeded(self, key: str) -> bool:
        return key in self.outcomes and not self.outcomes[key].error

    def _write(self, data: bytes) -> None:
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError as error:
            raise unwritable(self._file.name, "file", error) from error


@contextmanager
def open_log(folder: Path) -> Iterator[Log]:
    try:
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file, but a sweep is kept in a folder.")
        for name in (RESULTS, SUMMARY, PAGE):
            if (folder / name).exists() and not (folder / LOG).exists():
                raise InputError(f"{folder} already holds {name}. Choose another folder.")
        folder.mkdir(parents=True, exist_ok=True)
        file = FileIO(folder / LOG, "a+")
    except OSError as error:
        raise unwritable(folder, "folder", error) from error
    with file:
        if not lock(file.fileno()):
            raise InputError(f"{folder} already holds a sweep, which is still going.")
        yield Log(file)
