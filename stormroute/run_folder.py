"""The folder in which a run keeps its scenario, its journal and its result."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from stormroute.errors import InputError, RunError
from stormroute.formats import write_atomically, write_scenario
from stormroute.result import Result
from stormroute.scenario import AnyScenario

SCENARIO = "scenario.json"
JOURNAL = "journal.msgpack"
RESULT = "result.json"


def keep(folder: Path, scenario: AnyScenario, work: Callable[[Path], Result]) -> Result:
    """Claim the folder, call `work` with the journal's path, and save its result."""
    _claim(folder)
    journal = folder / JOURNAL
    try:
        write_scenario(scenario, folder / SCENARIO)
        result = work(journal)
    except BaseException as error:
        # A run that never began leaves the folder free for the next attempt.
        if isinstance(error, InputError) or not (journal.exists() and journal.stat().st_size):
            for name in (JOURNAL, SCENARIO):
                with suppress(OSError):
                    (folder / name).unlink()
        raise
    try:
        write_atomically(folder / RESULT, result.to_json())
    except InputError as error:
        raise RunError(str(error)) from error
    return result


def _claim(folder: Path) -> None:
    def taken(name: str) -> InputError:
        return InputError(f"{folder} already holds {name}. Choose another folder for this run.")

    try:
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file, but a run is kept in a folder.")
        folder.mkdir(parents=True, exist_ok=True)
        for name in (RESULT, JOURNAL):
            if (folder / name).exists():
                raise taken(name)
        try:
            # Exclusive, so that of two runs started together only one gets the folder.
            (folder / SCENARIO).touch(exist_ok=False)
        except FileExistsError:
            raise taken(SCENARIO) from None
    except OSError as error:
        raise InputError(f"{folder}: the folder cannot be written ({error.strerror}).") from error
