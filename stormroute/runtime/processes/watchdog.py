"""Tells a hung process from one that is computing, or merely short of a processor."""

from stormroute.runtime.processes.system import processor_seconds

HUNG_AFTER_BEATS = 20


class Watchdog:
    """A process is hung when it neither gives a pulse nor uses the processor.

    It counts beats, not the clock's seconds, so that suspending a laptop is not taken for a hang.
    """

    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._missed = 0
        self._used: float | None = None

    def pulse(self) -> None:
        self._missed, self._used = 0, None

    def finds_it_hung(self) -> bool:
        """To be asked once a beat."""
        self._missed += 1
        # The system is asked only about a process that is already late.
        if self._missed > 2:
            before, self._used = self._used, processor_seconds(self._pid)
            if before is not None and self._used != before:
                self._missed = 2
        return self._missed >= HUNG_AFTER_BEATS
