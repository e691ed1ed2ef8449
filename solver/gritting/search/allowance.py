"""How much of its budget a search has used."""

import math

from solver.budget import SECONDS_PER_STEP, search_steps
from solver.gritting.encode.encoding import Posed
from solver.jit.stopwatch import Stopwatch

WRAP_UP = 4e-5
"""Seconds a street to keep back, for turning the best plan into timed routes."""


class Allowance:
    """A limit beside the effort is a frozen window, and the search keeps well clear of it."""

    def __init__(self, posed: Posed, watch: Stopwatch, afresh: bool) -> None:
        budget, self._watch = watch.budget, watch
        self.steps = search_steps(posed.streets, budget.effort, afresh)
        self.fair_try = search_steps(posed.streets, budget.effort, afresh=False)
        """Finding no plan in fewer steps than these is put down to the limit, not the problem."""
        self._began = watch.seconds
        self._seconds = math.inf
        if budget.seconds is not None:
            end = budget.seconds * (0.995 if self.steps == math.inf else 0.7)
            self._seconds = end - self._began - WRAP_UP * posed.streets
        if budget.steps is not None:
            self.steps = min(self.steps, 0.9 * budget.steps)

    def expected(self, steps: int) -> float:
        """The steps that there will be in all, when these have been taken."""
        return max(min(self.steps, self._seconds * self._rate(steps)), 1)

    def share(self, steps: int) -> float:
        """From 0 to 1, when these steps have been taken."""
        if self._seconds <= 0 or self.steps < 1 or self._watch.cancelled:
            return 1.0
        return min(max(steps / self.steps, self._elapsed / self._seconds), 1.0)

    def left(self, steps: int) -> float:
        """Steps that are sure to fit. A time limit is approached by thirds."""
        seconds = max((self._seconds - self._elapsed) / 3, 2e-4)
        return min(self.steps - steps, seconds * self._rate(steps))

    def _rate(self, steps: int) -> float:
        return steps / self._elapsed if steps else self._watch.budget.threads / SECONDS_PER_STEP

    @property
    def _elapsed(self) -> float:
        return max(self._watch.seconds - self._began, 1e-6)
