"""Which folder a night is kept in: a new one, or the one that this container left unfinished."""

import hashlib
import os
import re
import tempfile
import warnings
from contextlib import suppress
from itertools import count
from pathlib import Path

import stormroute
from stormroute.errors import InputError
from stormroute.formats.writing import unwritable, write_atomically
from stormroute.runtime.plugins.choice import variable
from stormroute.runtime.plugins.loading import ROLES, locate
from stormroute.runtime.run_folder import scenario_to_resume

# A container's own files outlast a stop or a restart, but not `down` or a change of variables.
_UNFINISHED = "unfinished-night"
_LONGEST_STEM = 60


def choose_folder(out: Path, name: str, on_host: str) -> Path:
    """The unfinished night's, unless the scenario or a plug-in has been edited since it began."""
    inputs = _digest_of_inputs()
    with suppress(OSError):
        digest, _, kept = _note().read_text().partition(" ")
        if digest == inputs and has_begun(out / kept):
            return out / kept
    try:
        folder = _new_folder(out, name)
    except OSError as error:
        raise unwritable(Path(on_host), "folder", error) from error
    write_atomically(_note(), f"{inputs} {folder.name}")
    return folder


def close_folder(folder: Path) -> None:
    """The night has finished or failed, so the next start begins another."""
    _note().unlink(missing_ok=True)
    with suppress(OSError):
        folder.rmdir()  # Bad input leaves it empty.


def has_begun(folder: Path) -> bool:
    try:
        return bool(scenario_to_resume(folder))
    except InputError:
        return False


def _note() -> Path:
    return Path(tempfile.gettempdir(), _UNFINISHED)


def _new_folder(out: Path, name: str) -> Path:
    # A run's name may hold a plug-in's, whose colon Windows would refuse.
    stem = re.sub(r"[^A-Za-z0-9_-]+", "_", name)[:_LONGEST_STEM]
    taken = (re.fullmatch(rf"{stem}-([0-9]+)", path.name) for path in out.iterdir())
    numbers = count(max((int(found[1]) for found in taken if found), default=0) + 1)
    while True:
        with suppress(FileExistsError):
            (folder := out / f"{stem}-{next(numbers):03}").mkdir()
            return folder


def _digest_of_inputs() -> str:
    """The scenario is read, since it may be made of several files. No plug-in is loaded."""
    inputs: list[object] = []
    # Whatever is wrong with them, the command will say.
    with suppress(InputError), warnings.catch_warnings(action="ignore"):
        if file := os.environ.get("STORMROUTE_SCENARIO"):
            inputs.append(stormroute.read(file))
        for role in ROLES:
            if given := os.environ.get(variable(role)):
                inputs.append(locate(role, given))
    return hashlib.sha256(ascii(inputs).encode()).hexdigest()
