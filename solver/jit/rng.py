"""Random numbers for kernels (SplitMix64). The state is in a meter, so each thread has its own."""

import numpy as np

from solver.jit.kernels import Array, inlined

_STEP = np.uint64(0x9E3779B97F4A7C15)
_FIRST, _SECOND = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)


def seed(meter: Array, *numbers: int) -> None:
    """Start a stream that is independent of any with other numbers."""
    entropy = [number % 2**64 for number in numbers]
    meter["random"] = np.random.SeedSequence(entropy).generate_state(1, np.uint64)


@inlined
def uniform(meter: Array) -> float:
    """From 0 up to 1."""
    meter[0].random += _STEP
    bits = meter[0].random
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inlined
def below(meter: Array, limit: int) -> int:
    return int(uniform(meter) * limit)
