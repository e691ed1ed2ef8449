"""How the centre decides, and how long its thinking takes in simulated time."""

from threading import Event
from typing import Literal

import msgspec

from solver.budget import SECONDS_PER_STEP, Budget

Compute = Literal["work", "measured"] | float

_MOST_STEPS = 2**62  # Kernels count in 64 bits.


class Policy(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    strategy: str
    planner: str
    window: float
    compute: Compute
    seconds_per_unit: float = 1.0
    seed: int = 0
    effort: float = 1.0

    def budget(self, window: float | None, cancel: Event) -> Budget:
        """What a planner may spend within `window`. The first plan has none, and no limit."""
        steps = seconds = None
        if window is not None and self.compute == "work":
            steps = int(min(window * self.seconds_per_unit / SECONDS_PER_STEP, _MOST_STEPS))
        if window is not None and self.compute == "measured":
            seconds = window * self.seconds_per_unit
        return Budget(self.seed, self.effort, steps=steps, seconds=seconds, cancel=cancel)

    def duration(self, steps: int, seconds: float) -> float:
        """The simulated time taken by a planner that counted `steps` in `seconds`."""
        if self.compute == "work":
            return work_time(steps, self.seconds_per_unit)
        if self.compute == "measured":
            return seconds / self.seconds_per_unit
        return self.compute


def work_time(steps: int, seconds_per_unit: float) -> float:
    return steps * SECONDS_PER_STEP / seconds_per_unit
