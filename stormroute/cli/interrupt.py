"""Ctrl-C as a request for the best plan so far."""

import signal
from threading import Event
from typing import Self

from stormroute.errors import RunError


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
