"""Writing files so that a reader finds the old contents or the new, never half."""

import errno
import os
import shutil
import sys
import time
import uuid
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

import msgspec

from stormroute.errors import InputError, RunError
from stormroute.formats.schema import document_of
from stormroute.formats.versions import FLEET_KEYS, format_2_keys
from stormroute.scenario import FORMAT, AnyScenario

_WINDOWS = sys.platform == "win32"
_PAUSES = (0.02, 0.1, 0.3, 0.6)  # In seconds, before each new try at replacing a file that is open.


def write_scenario(scenario: AnyScenario, path: str | os.PathLike[str]) -> None:
    """Saves a self-contained JSON scenario, with a line for each node, street and member."""
    version = FORMAT if format_2_keys(scenario) else 1
    document = {"format": version, "kind": scenario.kind, **document_of(scenario, path)}
    if version == 1:
        # A reader of format 1 would refuse these even at their defaults.
        document["fleet"] = {k: v for k, v in document["fleet"].items() if k not in FLEET_KEYS}
    entries = (f'"{key}": {_laid_out(key, value)}' for key, value in document.items())
    write_atomically(path, _block("{", entries, "}") + "\n")


def _laid_out(key: str, value: Any) -> str:
    if key == "weather":
        return _block("{", (f'"{k}": {_weather_part(k, v)}' for k, v in value.items()), "}")
    if isinstance(value, list) and value:
        return _block("[", map(_one_line, value), "]")
    return _one_line(value)


def _weather_part(key: str, value: Any) -> str:
    return _block("[", map(_forecast, value), "]") if key == "forecasts" else _one_line(value)


def _forecast(forecast: dict[str, Any]) -> str:
    opening = f'{{"time": {_one_line(forecast["time"])}, "members": ['
    return _block(opening, map(_one_line, forecast["members"]), "]}")


def _block(opening: str, items: Iterable[str], closing: str) -> str:
    """Each item on lines of its own, indented."""
    inside = ",\n".join(items).replace("\n", "\n  ")
    return f"{opening}\n  {inside}\n{closing}"


def _one_line(value: object) -> str:
    return msgspec.json.format(msgspec.json.encode(value), indent=0).decode()


def write_atomically(path: str | os.PathLike[str], data: str | bytes) -> None:
    """Replaces a file in one step, making its folder if need be. Text is saved as UTF-8."""
    content = data.encode() if isinstance(data, str) else data
    target = Path(path)
    try:
        if target.exists() and not target.is_file():
            # A pipe or a device is written to, never replaced. A folder raises here.
            target.write_bytes(content)
        else:
            _replace(target.resolve(), content)
    except OSError as error:
        raise unwritable(path, "file", error) from error


def same_file(one: Path, other: Path) -> bool:
    """Also under another spelling: on macOS and Windows, Town.json is town.json."""
    with suppress(OSError):
        return one.samefile(other)
    return os.path.realpath(one) == os.path.realpath(other)


def unwritable(path: object, what: str, error: OSError) -> InputError | RunError:
    """A full or failing disk is not the fault of the path that was given."""
    failing = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)
    kind = RunError if failing else InputError
    in_use = _WINDOWS and isinstance(error, PermissionError) and os.path.isfile(str(path))  # noqa: PTH113
    advice = " If another program has it open, close it there." * in_use
    return kind(f"{path}: the {what} cannot be written ({error.strerror}).{advice}")


def _replace(path: Path, content: bytes) -> None:
    if not path.parent.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with draft.open("xb") as file:
            if not _WINDOWS:  # Where a draft that became read-only could not be deleted.
                with suppress(OSError):
                    shutil.copymode(path, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        # Windows replaces no file that is open, if only for a moment in a virus scanner.
        for pause in _PAUSES if _WINDOWS else ():
            with suppress(PermissionError):
                draft.replace(path)
                return
            time.sleep(pause)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()
