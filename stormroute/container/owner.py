"""Becoming the host's user, whose number Compose has no way to pass on."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path


def become_owner(mounts: Sequence[Path], out: Path | None) -> None:
    """Give up root for the first other user who owns one of `mounts`.

    If root owns them all, root is the host's user: rootless Docker and Docker Desktop show the
    user's files as root's, and give the user the files that root writes.
    """
    if sys.platform == "win32":
        return
    owner = next((found for found in map(Path.stat, mounts) if found.st_uid), None)
    if os.getuid() != 0 or owner is None:
        return
    # Docker creates a missing folder as root. One that holds anything is not ours to give away.
    with suppress(OSError):
        if out and out.stat().st_uid == 0 and not any(out.iterdir()):
            os.chown(out, owner.st_uid, owner.st_gid)
    os.setgroups([])
    os.setgid(owner.st_gid)
    os.setuid(owner.st_uid)
