"""Where Ctrl-C is no failure: it ends a search early, or the wait that keeps metrics up."""

import math
import signal
import sys
import time
from contextlib import suppress
from threading import Event
from typing import Self

from stormroute.cli.terminal import complain
from stormroute.errors import InputError, RunError

_LONGEST_SLEEP = 0.5  # A signal that reaches the metrics' thread does not end the main one's sleep.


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


class Interrupt:
    """Once `planning`, the first Ctrl-C sets `cancel`. Any other ends the command as usual."""

    def __init__(self) -> None:
        self.planning = False
        self.cancel = Event()

    def __enter__(self) -> Self:
        self._usual = signal.getsignal(signal.SIGINT)
        # A shell starts background jobs with the signal ignored, and means it.
        if self._usual is not signal.SIG_IGN:
            signal.signal(signal.SIGINT, self._hear)
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> None:
        signal.signal(signal.SIGINT, self._usual)
        if isinstance(error, RunError) and self.cancel.is_set():
            raise KeyboardInterrupt from error

    def _hear(self, _signal: int, _frame: object) -> None:
        if self.cancel.is_set() or not self.planning:
            raise KeyboardInterrupt
        self.cancel.set()
