"""The folder in which a run keeps its scenario, its flags, its journal and its result."""

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from numbers import Integral
from pathlib import Path
from typing import Any

import msgspec
from msgspec.structs import asdict, replace

from metronome.locking import lock, open_folder
from stormroute.errors import InputError, InputWarning, RunError
from stormroute.formats.error_text import shown
from stormroute.formats.reading import check_format
from stormroute.formats.text import read_text
from stormroute.formats.writing import unwritable, write_atomically, write_scenario
from stormroute.kinds.reading import read
from stormroute.outputs.replay.stored import RESULT, SCENARIO, StoredRun
from stormroute.result import FORMAT as RESULT_FORMAT
from stormroute.result import Result
from stormroute.runtime.settings import Flags
from stormroute.scenario import AnyScenario

JOURNAL = "journal.msgpack"
FLAGS = "flags.json"
_FORMAT = 1  # Of flags.json.


class _StoredFlags(msgspec.Struct):
    format: int
    flags: msgspec.Raw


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
        resumed = resume and _has_begun(folder)
        if resumed:
            _refuse_changes(folder, scenario)
        else:
            _claim(folder, resume)
        try:
            if not resumed:
                if flags:
                    _save_flags(flags, folder)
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


def _save_flags(flags: Flags, folder: Path) -> None:
    stored = msgspec.json.encode({"format": _FORMAT, "flags": flags}, enc_hook=_plain_number)
    write_atomically(folder / FLAGS, stored + b"\n")


def _plain_number(number: Any) -> float:
    """One of numpy's, as Python's."""
    return int(number) if isinstance(number, Integral) else float(number)


def recall_flags(given: Flags, folder: Path) -> Flags:
    """`given`, with what it leaves out taken from the run in the folder, if there is one."""
    path = folder / FLAGS
    if not path.is_file():
        return given
    try:
        stored = msgspec.json.decode(read_text(path), type=_StoredFlags)
        check_format(stored.format, path, _FORMAT)
        kept = msgspec.json.decode(stored.flags, type=Flags)
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError(f"{path}: the file is damaged ({error}).") from None
    if given.seed not in (None, kept.seed or 0):
        raise InputError(
            f"{folder} holds a run with seed {kept.seed or 0}, not {given.seed}. "
            "Leave the seed out, or choose another folder."
        )
    pairs = zip(*map(msgspec.structs.astuple, (given, kept)), strict=True)
    return Flags(*(old if new is None else new for new, old in pairs))


def with_kept_decision(scenario: AnyScenario, folder: Path) -> AnyScenario:
    """Fill in what `decision` leaves open as the folder's run did, whatever today's defaults."""
    left_open = [key for key, value in asdict(scenario.decision).items() if value is None]
    if not (left_open and _has_begun(folder) and type(kept := _kept(folder)) is type(scenario)):
        return scenario
    chosen = {key: getattr(kept.decision, key) for key in left_open}
    return replace(scenario, decision=replace(scenario.decision, **chosen))


def scenario_to_resume(folder: Path | None) -> Path:
    folder = resumable(folder)
    if not _has_content(folder / SCENARIO):
        raise InputError(f"{folder} holds no run to resume. Give a scenario, to begin one.")
    return folder / SCENARIO


def resumable(out: str | os.PathLike[str] | None) -> Path:
    if out is None:
        raise InputError("--resume needs --out, the folder of the run to finish.")
    return Path(out)


def began(folder: Path) -> float | None:
    """The Unix time at which the folder's run began: its flags are written then, and only then."""
    with suppress(OSError):
        return (folder / FLAGS).stat().st_mtime
    return None


def _has_begun(folder: Path) -> bool:
    return _has_content(folder / FLAGS) and _has_content(folder / SCENARIO)


def _kept(folder: Path) -> AnyScenario:
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        return read(folder / SCENARIO)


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
        with suppress(OSError):
            descriptor = open_folder(folder)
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
    kept = _kept(folder)
    # A scenario's name may come from its file's, and changes nothing.
    scenario = replace(scenario, name=kept.name)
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


def read_run(folder: Path) -> StoredRun:
    """The run in a folder, which may also be named by its `result.json`."""
    try:
        if folder.name == RESULT and folder.is_file():
            folder = folder.parent
        _check_finished(folder)
    except OSError as error:
        raise InputError(f"{folder}: the folder cannot be read ({error.strerror}).") from None
    source = folder / RESULT
    try:
        document = msgspec.json.decode(read_text(source))
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError(f"{source}: the file is damaged ({error}).") from None
    if not isinstance(document, dict):
        raise InputError(f"{source}: the file holds {shown(document)}, which is not a result.")
    check_format(document.get("format"), source, RESULT_FORMAT)
    return StoredRun(folder, read(folder / SCENARIO), document)


def _check_finished(folder: Path) -> None:
    how = "Name the folder that `stormroute run` or `solve` was given as --out."
    if not folder.is_dir():
        problem = "this is a file" if folder.exists() else "there is no such folder"
        raise InputError(f"{folder}: {problem}. {how}")
    if (folder / RESULT).exists():
        return
    if (folder / SCENARIO).exists():
        raise InputError(f"{folder} has no {RESULT}: its run has not finished.")
    raise InputError(f"{folder} has no {RESULT}. {how}")
