"""A journal for a run that keeps none, so that its metronome can be restarted and carry on."""

import hashlib
import logging
import os
import stat
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from metronome import BusError
from metronome.amqp.address import Address
from metronome.parcel import Parcel, encode

log = logging.getLogger(__name__)


@contextmanager
def for_launcher() -> Iterator[Path | None]:
    folder = _private_folder()
    path = folder / os.urandom(16).hex() if folder else None
    try:
        yield path
    finally:
        if path:
            discard(path)


@contextmanager
def for_metronome_by_hand(address: Address, opening: Sequence[Parcel]) -> Iterator[Path | None]:
    """The same command finds the same journal, which outlasts only a kill or a bus's fault."""
    from importlib.metadata import version  # Too slow for every vehicle's process to load.

    folder = _private_folder()
    place = [version("stormroute"), address.broker, address.parameters.virtual_host]
    run = encode([place, ascii(address.run), opening])
    path = folder / hashlib.sha256(run).hexdigest()[:32] if folder else None
    wanted = False
    try:
        yield path
    except BusError:
        # Either it will be carried on, or it belongs to the metronome that has the run's name.
        wanted = True
        raise
    finally:
        if path and path.exists() and not (wanted and path.stat().st_size):
            discard(path)


def discard(path: Path) -> None:
    # Windows cannot delete a file that another process, such as a virus scanner, has open.
    with suppress(OSError):
        path.unlink()


def _private_folder() -> Path | None:
    """Nobody else may be able to plant a journal in it."""
    # Windows has no user ids, and gives each user a temporary folder.
    user = os.getuid() if hasattr(os, "getuid") else None
    name = "stormroute-journals" if user is None else f"stormroute-journals-{user}"
    try:
        folder = Path(tempfile.gettempdir(), name)
        folder.mkdir(mode=0o700, exist_ok=True)
        found = folder.lstat()
        if stat.S_ISDIR(found.st_mode) and user in (None, found.st_uid):
            return folder
    except OSError:
        pass
    log.warning("With no temporary folder, a restarted metronome begins again. Give it --out.")
    return None
