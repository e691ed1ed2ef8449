"""Each finished run, a line at a time, so that a sweep can stop anywhere."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path

import msgspec

from metronome.locking import lock
from stormroute.errors import InputError
from stormroute.formats.writing import unwritable
from stormroute.sweep.worker import Outcome

LOG, RESULTS, SUMMARY, PAGE = "runs.jsonl", "results.csv", "summary.csv", "summary.html"
_HEADER = b'{"format":1,"kind":"sweep"}\n'
_decode = msgspec.json.Decoder(tuple[str, Outcome]).decode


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
