"""A file lock that the system releases however its holder ends."""

import sys
import time

# Longer than the process of a launcher that has just been killed takes to leave.
_SECONDS_TO_WAIT = 3.0
_POLL_SECONDS = 0.05


def lock(descriptor: int) -> bool:
    """Lock a file, or return False if another process holds it. True if locks are not offered."""
    if sys.platform == "win32":
        return True
    import fcntl

    deadline = time.monotonic() + _SECONDS_TO_WAIT
    while True:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            if time.monotonic() > deadline:
                return False
            time.sleep(_POLL_SECONDS)
            continue
        except OSError:
            pass
        return True
