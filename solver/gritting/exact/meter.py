"""Holding the proof to its budget of steps, time and memory."""

from collections.abc import Callable

from solver.jit.stopwatch import Stopwatch

MEMORY = 1_500_000_000
"""Bytes for the open branches. The pricing has caps of its own, which come to about as much."""


class StoppedError(Exception):
    """The budget does not allow the next piece of work."""


class Meter:
    def __init__(self, watch: Stopwatch, steps: int = 0) -> None:
        self.steps = steps
        self.listener: Callable[[], None] = lambda: None
        self._watch = watch

    def spend(self, steps: float) -> None:
        """Call it before the work, so that a frozen window is never overrun."""
        self.listener()
        if self._watch.cancelled or self.share(steps) >= 1:
            raise StoppedError
        self.steps += int(steps)

    def share(self, more: float = 0) -> float:
        """How much of the budget is spent. With no limit, none."""
        budget, shares = self._watch.budget, [0.0]
        if budget.steps is not None:
            shares.append((self.steps + more) / max(0.9 * budget.steps, 1))
        if budget.seconds is not None:
            # With a finite effort the limit is a frozen window, which must not be reached.
            usable = budget.seconds * (1.0 if budget.effort == float("inf") else 0.7)
            shares.append(self._watch.seconds / max(usable, 1e-9))
        return min(max(shares), 1.0)
