"""A lock that the system lifts however its holder ends."""

import sys
import time

# Longer than the process of a launcher that has just been killed takes to leave.
_SECONDS_TO_WAIT = 3.0


def lock(descriptor: int) -> bool:
    """False if another process holds the file. Where files cannot be locked, nobody does."""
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
            time.sleep(0.05)
            continue
        except OSError:
            pass
        return True
