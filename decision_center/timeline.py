"""The computations of a run: when each starts and ends, and how the frozen window grows."""

import math
from dataclasses import dataclass, field
from typing import Literal

import msgspec

from decision_center.strategies import Moment, Strategy

Outcome = Literal["applied", "interrupted", "overtime"]


class Computation(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """One attempt to re-plan. `events` includes those of the dropped attempts before it."""

    start: float
    end: float
    window: float
    events: int
    outcome: Outcome
    reassigned: int = 0
    """How many jobs changed vehicle. None do unless the plan was applied."""


@dataclass
class Timeline:
    """The computations so far and the one under way. `window` doubles at each overtime."""

    strategy: Strategy
    window: float
    computations: list[Computation] = field(default_factory=list)
    waiting: int = 0
    """Events that no computation has taken up."""
    _events_taken: int = 0
    _started: float | None = None
    _duration: float = math.inf
    _reassigned: int = 0
    _window_end: float = 0.0
    _overran: bool = False
    _due: float = math.inf

    @property
    def computing(self) -> bool:
        return self._started is not None

    def ends_at(self) -> float | None:
        """When the computation under way ends or times out."""
        if self._started is None:
            return None
        return self._started + min(self._duration, self.window)

    def starts_at(self, now: float) -> float | None:
        """When the next computation should start, as far as is known now."""
        if self._overran:
            return now
        if not self.waiting:
            return None
        asked = self.strategy.start_at(Moment(now, self.computing, self._window_end, self.waiting))
        # Otherwise "a minute from now" would be put off for ever.
        self._due = min(self._due, math.inf if asked is None else asked)
        return max(self._due, now) if self._due < math.inf else None

    def start(self, now: float) -> None:
        """Start a computation on all waiting events, dropping one that is under way."""
        self._interrupt(now)
        self._events_taken += self.waiting
        self._started, self._duration, self._window_end = now, math.inf, now + self.window
        self.waiting, self._overran, self._due = 0, False, math.inf

    def skip(self, now: float) -> None:
        """Drop the waiting events, in place of `start`, when they leave nothing to plan."""
        self._interrupt(now)
        self.waiting, self._events_taken, self._overran, self._due = 0, 0, False, math.inf

    def set_duration(self, duration: float, reassigned: int = 0) -> None:
        """Say how long the computation under way needs, and how many jobs its plan moves."""
        self._duration, self._reassigned = duration, reassigned

    def advance(self, now: float) -> bool:
        """End the computation under way if its time has come. True if its plan now applies."""
        end = self.ends_at()
        if end is None or end > now:
            return False
        if self._duration > self.window:
            self._close(end, "overtime")
            self.window *= 2
            self._overran = True
            return False
        self._close(end, "applied", self._reassigned)
        self._events_taken = 0
        return True

    def _interrupt(self, now: float) -> None:
        if self.computing:
            self._close(now, "interrupted")

    def _close(self, end: float, outcome: Outcome, reassigned: int = 0) -> None:
        assert self._started is not None
        self.computations.append(
            Computation(self._started, end, self.window, self._events_taken, outcome, reassigned)
        )
        self._started = None
