"""Holding the proof to its budget of steps, time and memory."""

import math
from collections.abc import Callable

from solver.budget import Allowance, Stopwatch

MEMORY = 1_500_000_000
"""Bytes for the open branches. The pricing has caps of its own, which come to about as much."""


class StoppedError(Exception):
    """The budget does not allow the next piece of work."""


class Meter:
    def __init__(self, watch: Stopwatch, steps: int = 0) -> None:
        self.steps = steps
        self.listener: Callable[[], None] = lambda: None
        self._allowance = Allowance(watch, math.inf)

    def spend(self, steps: float) -> None:
        """Count work before doing it, so that a frozen window is never overrun."""
        self.listener()
        if self._allowance.share(self.steps + steps) == 1:
            raise StoppedError
        self.steps += int(steps)

    def share(self) -> float:
        """How much of the budget is spent. With no limit, none."""
        return self._allowance.share(self.steps)
