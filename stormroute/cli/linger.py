"""Keeping the process, and so its final metrics, up after the result is out."""

import math
import signal
import sys
import time
from contextlib import suppress

from stormroute.cli.terminal import complain
from stormroute.errors import InputError

_LONGEST_SLEEP = 3600.0


def check_linger(seconds: float) -> None:
    if not seconds >= 0:
        raise InputError(f"linger is {seconds}, but must be 0 or more seconds, or inf.")


def stay_up(metrics: str | None, seconds: float) -> None:
    """The run is done, so Ctrl-C and SIGTERM end the wait with success."""
    if metrics is None or not seconds:
        return
    with suppress(KeyboardInterrupt):
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        sys.stdout.flush()
        until = "until Ctrl-C" if seconds == math.inf else f"for {seconds:g} s, or until Ctrl-C"
        complain(f"The final metrics stay up at {metrics} {until}.")
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            time.sleep(min(left, _LONGEST_SLEEP))
