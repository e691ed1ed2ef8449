"""The folder in which a run keeps its scenario, its flags, its journal and its result."""

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import msgspec

from metronome.locking import lock
from stormroute import run_flags
from stormroute.errors import InputError, InputWarning, RunError
from stormroute.formats import read, write_atomically, write_scenario
from stormroute.formats.phrases import shown
from stormroute.formats.writing import unwritable
from stormroute.result import Result
from stormroute.run_flags import FLAGS, Flags
from stormroute.scenario import AnyScenario

SCENARIO = "scenario.json"
JOURNAL = "journal.msgpack"
RESULT = "result.json"


def keep(
    folder: Path,
    scenario: AnyScenario,
    work: Callable[[Path], Result],
    flags: Flags | None = None,
    *,
    resume: bool = False,
) -> Result:
    """Claim the folder, call `work` with the journal's path, and save its result.

    A simulation has `flags`. With `resume`, the folder may already hold the same one.
    """
    journal = folder / JOURNAL
    with _held(folder):
        resumed = resume and (folder / FLAGS).exists() and _has_content(folder / SCENARIO)
        if resumed:
            _refuse_changes(folder, scenario)
        else:
            _claim(folder, resume)
        try:
            if not resumed:
                if flags:
                    run_flags.save(flags, folder)
                write_scenario(scenario, folder / SCENARIO)
            result = work(journal)
        except BaseException as error:
            # A run that never began leaves the folder free for the next attempt.
            if not resumed and (isinstance(error, InputError) or not _has_content(journal)):
                for name in (JOURNAL, SCENARIO, FLAGS):
                    with suppress(OSError):
                        (folder / name).unlink()
            raise
        try:
            write_atomically(folder / RESULT, result.to_json())
        except InputError as error:
            raise RunError(str(error)) from error
    return result


def scenario_to_resume(folder: Path | None) -> Path:
    folder = resumable(folder)
    if not _has_content(folder / SCENARIO):
        raise InputError(f"{folder} holds no run to resume. Give a scenario, to begin one.")
    return folder / SCENARIO


def resumable(out: str | os.PathLike[str] | None) -> Path:
    if out is None:
        raise InputError("--resume needs --out, the folder of the run to finish.")
    return Path(out)


def _has_content(path: Path) -> bool:
    try:
        return path.stat().st_size > 0
    except OSError:
        return False


@contextmanager
def _held(folder: Path) -> Iterator[None]:
    try:
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file, but a run is kept in a folder.")
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise unwritable(folder, "folder", error) from error
    with ExitStack() as stack:
        # Windows cannot open a folder.
        with suppress(OSError):
            descriptor = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, descriptor)
            if not lock(descriptor):
                raise InputError(f"{folder} already holds a run, which is still going.")
        yield


def _claim(folder: Path, resume: bool) -> None:
    def taken(name: str) -> InputError:
        unfinished = (folder / FLAGS).exists() and not (folder / RESULT).exists()
        other = ", or finish that one with --resume" if unfinished and not resume else ""
        return InputError(
            f"{folder} already holds {name}. Choose another folder for this run{other}."
        )

    try:
        for name in (RESULT, JOURNAL):
            if (folder / name).exists():
                raise taken(name)
        try:
            # Exclusive, so that of two runs started together only one gets the folder. An empty
            # one is left by a run that was killed just after this.
            (folder / SCENARIO).touch(exist_ok=resume and not _has_content(folder / SCENARIO))
        except FileExistsError:
            raise taken(SCENARIO) from None
    except OSError as error:
        raise unwritable(folder, "folder", error) from error


def _refuse_changes(folder: Path, scenario: AnyScenario) -> None:
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        kept = read(folder / SCENARIO)
    # A scenario's name may come from its file's, and changes nothing.
    scenario = msgspec.structs.replace(scenario, name=kept.name)
    if scenario != kept:
        old, new = (msgspec.to_builtins(each, enc_hook=float) for each in (kept, scenario))
        for difference in _differences("", old, new):
            raise InputError(
                f"{folder} holds a run of another scenario or other settings: {difference}. "
                "Give only --resume and --out to finish it, or choose another folder."
            )


def _differences(key: str, old: object, new: object) -> Iterator[str]:
    if isinstance(old, dict) and isinstance(new, dict):
        for name in old | new:
            yield from _differences(f"{key}.{name}".lstrip("."), old.get(name), new.get(name))
    elif isinstance(old, list | tuple) and isinstance(new, list | tuple):
        if len(old) != len(new):
            yield f"{key} had {len(old)} items, and now has {len(new)}"
        for index, pair in enumerate(zip(old, new, strict=False)):
            yield from _differences(f"{key}[{index}]", *pair)
    elif old != new:
        yield f"{key} was {shown(old)}, and is now {shown(new)}"
