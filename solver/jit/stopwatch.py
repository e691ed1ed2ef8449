"""Holding compiled code to a budget."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from solver.budget import Budget
from solver.gritting.encode.problem import Desk

Outcome = TypeVar("Outcome")

GLANCE = 0.005
"""Seconds between looks at the clock and the cancel flag."""


class CancelledError(Exception):
    """The budget ran out before there was any plan."""


class Stopwatch:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._began = time.perf_counter()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def cancelled(self) -> bool:
        return self.budget.cancel is not None and self.budget.cancel.is_set()

    @property
    def expired(self) -> bool:
        limit = self.budget.seconds
        return self.cancelled or (limit is not None and self.seconds >= limit)

    def go_on(self) -> None:
        if self.cancelled:
            raise CancelledError

    def supervise(self, work: Callable[[], Outcome], desk: Desk) -> Outcome:
        """Do `work` in a thread, and stop it through its desk: on time, or on Ctrl-C."""
        if self.budget.steps is not None:
            desk.meter["limit"] = min(self.budget.steps, 2**62)
        with ThreadPoolExecutor(1) as pool:
            future = pool.submit(work)
            try:
                while not wait([future], GLANCE).done and not self.expired:
                    pass
            finally:
                if not future.done():
                    desk.meter["limit"] = -1
            return future.result()
