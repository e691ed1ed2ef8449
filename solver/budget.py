"""How much work a planner may do, and how much of that it has done.

Work is counted in *steps*, so that a seed gives the same plan on any machine. The wall clock is
read only under a limit in seconds. This module is quick to import.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from threading import Event

HEURISTICS = ("search", "vnd")
"""The methods that take any scenario."""
METHODS = (*HEURISTICS, "exact")
DEFAULT_METHOD = "search"

SECONDS_PER_STEP = 1e-8
"""What one counted step stands for, on any machine."""
MOST_STEPS = 2**62
"""Kernels count in 64 bits."""
TIME_LIMIT_SHARE = 0.995
"""How much of a user's time limit a method plans to use."""
WINDOW_SHARE = 0.7
"""How much of a frozen window in seconds it plans to use: passing that one is an overtime."""
THOROUGH_REPLAN = 200
"""With more streets on short routes, a re-plan is short and cold: it mends only details."""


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


class CancelledError(Exception):
    """The planning was cancelled before there was any plan."""


class Stopwatch:
    """A budget, and the wall-clock time since a planner began to spend it."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._began = time.perf_counter()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def seconds_left(self) -> float:
        return math.inf if self.budget.seconds is None else self.budget.seconds - self.seconds

    @property
    def cancelled(self) -> bool:
        return self.budget.cancel is not None and self.budget.cancel.is_set()

    @property
    def expired(self) -> bool:
        return self.cancelled or self.seconds_left <= 0

    def raise_if_cancelled(self) -> None:
        if self.cancelled:
            raise CancelledError


class Allowance:
    """What an anytime method may spend from now on, and how far it has got.

    It is the `wanted` steps, unless a limit comes first. Of a limit in steps, of which `spent` are
    gone, it takes only the share `usable`. Of one in seconds it keeps `reserve` back.
    """

    def __init__(
        self,
        watch: Stopwatch,
        wanted: float,
        usable: float = 0.9,
        spent: int = 0,
        reserve: float = 0,
    ) -> None:
        budget, self._watch, self._began = watch.budget, watch, watch.seconds
        self.steps = (
            wanted if budget.steps is None else min(wanted, usable * (budget.steps - spent))
        )
        self._seconds = math.inf
        if budget.seconds is not None:
            share = TIME_LIMIT_SHARE if budget.effort == math.inf else WINDOW_SHARE
            self._seconds = budget.seconds * share - self._began - reserve

    def share(self, taken: float) -> float:
        """How much is spent, from 0 to 1, once so many steps have been taken."""
        if self._seconds <= 0 or self.steps < 1 or self._watch.cancelled:
            return 1.0
        return min(max(taken / self.steps, self._elapsed / self._seconds), 1.0)

    def expected(self, taken: int) -> float:
        """The steps that there will be in all, at the pace so far."""
        return max(min(self.steps, self._seconds * self._pace(taken)), 1)

    def left(self, taken: int) -> float:
        """Steps that are sure to fit. A limit in seconds is approached by thirds."""
        seconds = max((self._seconds - self._elapsed) / 3, 2e-4)
        return min(self.steps - taken, seconds * self._pace(taken))

    def _pace(self, taken: int) -> float:
        return taken / self._elapsed if taken else self._watch.budget.threads / SECONDS_PER_STEP

    @property
    def _elapsed(self) -> float:
        return max(self._watch.seconds - self._began, 1e-6)


def search_steps(streets: int, effort: float, afresh: bool) -> float:
    """The work that `search` does on short routes. A plan from nothing gets more than a re-plan."""
    usual = _usual_steps(streets)
    if afresh:
        return effort * usual * 3
    return effort * (usual if streets <= THOROUGH_REPLAN else 1.5e7)


def town_steps(streets: int, effort: float, afresh: bool) -> float:
    """The work that it does on long routes. It is level from about 550 streets to 6,000."""
    streets = max(streets, 85)
    if not afresh:
        return effort * 4_000 * streets
    usual = min(1_750 * streets**2, max(5e8, 80_000 * streets))
    least = 4_000 * streets  # With less, a plan is hardly more than its start.
    return effort * usual + max(1 - effort, 0) * least


def _usual_steps(streets: int) -> float:
    return min(max(streets, 15) * 10_000 * math.sqrt(max(streets, 100)), 2e8)


def replanning_steps(streets: int, method: str = DEFAULT_METHOD, effort: float = 1.0) -> int:
    """Work that is enough for nearly every re-plan of a problem with this many services.

    A run's default window comes from it, so a journal resumes only while it stays the same.
    """
    if method == "search":
        return 100_000 + streets**2 + int(1.25 * (effort * _usual_steps(streets)))
    if method == "exact":
        proof = min(2_000_000 + 5_000 * streets**4, 3_000_000_000)
        return proof + 2 * replanning_steps(streets, "search", effort)
    return 100_000 + 1_000 * streets**2
