"""Simulated time, held back to a speed at which people can watch it."""

import time
from collections.abc import Callable

# A gap may be too long for the system's timers, so it is waited out in slices.
_LONGEST_SLICE = 60.0


class Pacer:
    """Allows `pace` time units a real second. Time lost to slow work is not made up by a rush."""

    def __init__(self, pace: float, clock: Callable[[], float] = time.monotonic) -> None:
        self._pace, self._clock = pace, clock
        self._instant: float | None = None
        self._due = 0.0

    def delay(self, instant: float) -> float:
        """Seconds to wait before asking again, or 0 if `instant` may begin."""
        real = self._clock()
        if self._instant is None:
            self._due = real
        elif instant != self._instant:
            self._due = max(self._due + (instant - self._instant) / self._pace, real)
        self._instant = instant
        return min(max(self._due - real, 0.0), _LONGEST_SLICE)

    def sleep_until(self, instant: float) -> None:
        while seconds := self.delay(instant):
            time.sleep(seconds)
