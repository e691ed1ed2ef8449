"""The flags that shape a run's result. They are kept with it, so a resumed run can omit them."""

from pathlib import Path

import msgspec

from stormroute.errors import InputError
from stormroute.formats.text import read_text
from stormroute.formats.writing import write_atomically

FLAGS = "flags.json"
_FORMAT = 1


class Flags(msgspec.Struct, frozen=True):
    """None is a flag that was not given."""

    seed: int | None
    strategy: str | None
    planner: str | None
    window: float | None
    compute: str | float | None
    effort: float | None
    waiting: bool | None


class _Stored(msgspec.Struct):
    format: int
    flags: msgspec.Raw


def save(flags: Flags, folder: Path) -> None:
    # The hook is for numpy's numbers.
    stored = msgspec.json.encode({"format": _FORMAT, "flags": flags}, enc_hook=float)
    write_atomically(folder / FLAGS, stored + b"\n")


def recall(given: Flags, folder: Path) -> Flags:
    """`given`, with what it leaves out taken from the run in the folder, if there is one."""
    path = folder / FLAGS
    if not path.is_file():
        return given
    try:
        stored = msgspec.json.decode(read_text(path), type=_Stored)
        if stored.format != _FORMAT:
            raise InputError(
                f"{path}: format is {stored.format}, but this stormroute reads format {_FORMAT}."
            )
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
