"""How much work a planner may do."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Event

METHODS = ("vnd",)
DEFAULT_METHOD = "vnd"

SECONDS_PER_STEP = 1e-8
"""What one counted step stands for, on any machine."""


@dataclass(frozen=True)
class Budget:
    """A planner stops at whichever limit comes first."""

    seed: int = 0
    effort: float = 1.0
    """Scales the work that `search` does when there is no limit in seconds."""
    threads: int = 1
    steps: int | None = None
    seconds: float | None = None
    cancel: Event | None = None
    progress: Callable[[float, float], None] | None = None
    """Told now and then what share of the budget is spent, and the best plan's cost."""


def replanning_steps(streets: int, method: str = DEFAULT_METHOD, effort: float = 1.0) -> int:
    """Work that is enough for nearly every re-plan of a problem with this many services."""
    return 100_000 + 1_000 * streets**2
