"""The meter of a running kernel: its count of steps, its limit and its random numbers.

The generator is SplitMix64. Its state is in the meter, so each thread has a stream of its own.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np

from solver.budget import MOST_STEPS, Stopwatch
from solver.jit.kernels import Array, inlined, record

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


_STEP = np.uint64(0x9E3779B97F4A7C15)
_FIRST, _SECOND = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)


def seed_stream(meter: Array, *numbers: int) -> None:
    """Start a stream that is independent of any with other numbers."""
    entropy = [number % 2**64 for number in numbers]
    meter["random"] = np.random.SeedSequence(entropy).generate_state(1, np.uint64)


@inlined
def random_bits(meter: Array) -> np.uint64:
    meter[0].random += _STEP
    bits = meter[0].random
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST
    mixed: np.uint64 = (bits ^ (bits >> np.uint64(27))) * _SECOND
    return mixed


@inlined
def uniform(meter: Array) -> float:
    """From 0 up to 1."""
    return float(np.int64(random_bits(meter) >> np.uint64(11))) * 2.0**-53


@inlined
def below(meter: Array, limit: int) -> int:
    return int(uniform(meter) * limit)
