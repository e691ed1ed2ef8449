"""The meter of a running kernel: its count of steps, its limit and its random state."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np

from solver.budget import MOST_STEPS, Stopwatch
from solver.jit.kernels import Array, record

Outcome = TypeVar("Outcome")

POLL_SECONDS = 0.005
"""The time between looks at the clock and the cancel flag."""


def new_meter() -> Array:
    """A meter at 0 with no limit. Another thread stops a kernel by lowering its limit."""
    return np.array([(0, MOST_STEPS, 0)], record(steps="i8", limit="i8", random="u8"))


def supervise(watch: Stopwatch, meter: Array, work: Callable[[], Outcome]) -> Outcome:
    """Do `work` in a thread, and stop it through its meter: at the budget's end, or on Ctrl-C."""
    if watch.budget.steps is not None:
        meter["limit"] = min(watch.budget.steps, MOST_STEPS)
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work)
        try:
            while not wait([future], POLL_SECONDS).done and not watch.expired:
                pass
        finally:
            if not future.done():
                meter["limit"] = -1
        return future.result()
