"""Locks on files and folders, which the system releases however their holder ends."""

import os
import sys
import time
from pathlib import Path

# Longer than the process of a launcher that has just been killed takes to leave.
_SECONDS_TO_WAIT = 3.0
_POLL_SECONDS = 0.05
# Windows lets nobody else read what is locked, so the lock is on a byte that no file reaches.
_FAR_BYTE = 2**40


def lock(descriptor: int) -> bool:
    """Lock a file, or return False if another process holds it. True if locks are not offered."""
    deadline = time.monotonic() + _SECONDS_TO_WAIT
    try:
        while not _take(descriptor):
            if time.monotonic() > deadline:
                return False
            time.sleep(_POLL_SECONDS)
    except (ImportError, OSError):
        pass
    return True


if sys.platform == "win32":

    def open_folder(folder: Path) -> int:
        """A descriptor to lock a folder by: here, of a file in it that goes when it is closed."""
        return os.open(folder / ".lock", os.O_RDWR | os.O_CREAT | os.O_TEMPORARY)

    def _take(descriptor: int) -> bool:
        import msvcrt

        position = os.lseek(descriptor, 0, os.SEEK_CUR)
        os.lseek(descriptor, _FAR_BYTE, os.SEEK_SET)
        try:
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        except PermissionError:
            return False
        finally:
            os.lseek(descriptor, position, os.SEEK_SET)
        return True

else:

    def open_folder(folder: Path) -> int:
        """A descriptor to lock a folder by."""
        return os.open(folder, os.O_RDONLY)

    def _take(descriptor: int) -> bool:
        import fcntl

        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return True
