"""How much work a planner may do."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from threading import Event

HEURISTICS = ("search", "vnd")
"""The methods that take any scenario."""
METHODS = (*HEURISTICS, "exact")
DEFAULT_METHOD = "search"

SECONDS_PER_STEP = 1e-8
"""What one counted step stands for, on any machine."""


@dataclass(frozen=True)
class Budget:
    """A planner stops at whichever limit comes first."""

    seed: int = 0
    effort: float = 1.0
    """Scales the work that `search` does. With infinity, it works until `seconds` have passed."""
    threads: int = 1
    steps: int | None = None
    seconds: float | None = None
    cancel: Event | None = None
    progress: Callable[[float, float], None] | None = None
    """Told now and then what share of the budget is spent, and the best plan's cost."""
    on_bound: Callable[[float], None] | None = None
    """Told now and then a cost that no plan is below, by a planner that knows one."""


def search_steps(streets: int, effort: float, afresh: bool) -> float:
    """The work that `search` does. A plan from nothing gets more than a re-plan."""
    usual = min(max(streets, 15) * 10_000 * math.sqrt(max(streets, 100)), 2e8)
    return effort * usual * (3 if afresh else 1)


def replanning_steps(streets: int, method: str = DEFAULT_METHOD, effort: float = 1.0) -> int:
    """Work that is enough for nearly every re-plan of a problem with this many services."""
    if method == "search":
        return 100_000 + streets**2 + int(1.25 * search_steps(streets, effort, afresh=False))
    if method == "exact":
        proof = min(2_000_000 + 5_000 * streets**4, 3_000_000_000)
        return proof + 2 * replanning_steps(streets, "search", effort)
    return 100_000 + 1_000 * streets**2
