"""Simulated time: which agents wake next, with what mail, and how soon. Both buses follow it."""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from heapq import heappop, heappush
from typing import Generic, Protocol, TypeVar

from metronome.agent import METRONOME

_LONGEST_SLEEP = 60.0  # A gap may be too long for the system's timers, so it is slept in slices.


class Addressed(Protocol):
    @property
    def to(self) -> str: ...


Mail = TypeVar("Mail", bound=Addressed)

OnRound = Callable[[int, float, Sequence[tuple[str, Sequence[Mail]]]], None]
"""A callback for the start of each round, replayed ones too: its number, time and inboxes."""


def checked_wake_time(now: float, wake_at: float | None) -> float | None:
    """An agent's request to be woken, checked. Infinity means never."""
    if wake_at is None or wake_at == math.inf:
        return None
    if not wake_at >= now:
        raise ValueError(f"at time {now} it asked to wake at {wake_at}")
    return float(wake_at)


class Schedule(Generic[Mail]):
    """The rounds of a run. What is posted in one round is read in the next, at the same instant."""

    def __init__(self, opening: Iterable[Mail], closing: Iterable[Mail]) -> None:
        self.now = 0.0
        self.output: list[Mail] = []
        self._closing = list(closing)
        self._inboxes: dict[str, list[Mail]] = {}
        self._alarms: dict[str, float | None] = {}
        # A replaced alarm stays in the heap, and is told from a live one by `_alarms`.
        self._heap: list[tuple[float, str]] = []
        self.post(METRONOME, opening, None)

    def post(self, agent: str, sent: Iterable[Mail], wake_at: float | None) -> None:
        """Take an answer. Posting in the round's order is what sorts inboxes by sender."""
        inboxes = self._inboxes
        for mail in sent:
            to = mail.to
            if to == METRONOME:
                self.output.append(mail)
            elif to in inboxes:
                inboxes[to].append(mail)
            else:
                inboxes[to] = [mail]
        if wake_at != self._alarms.get(agent):
            self._alarms[agent] = wake_at
            if wake_at is not None:
                heappush(self._heap, (wake_at, agent))

    def rounds(self) -> Iterator[list[tuple[str, list[Mail]]]]:
        """Each round's agents, in order of id, with their inboxes. Post before taking the next."""
        heap, alarms = self._heap, self._alarms
        while True:
            due, self._inboxes = self._inboxes, {}
            while heap and (not due or heap[0][0] <= self.now):
                wake_at, agent = heappop(heap)
                if alarms[agent] == wake_at:
                    alarms[agent] = None
                    self.now = wake_at
                    due.setdefault(agent, [])
            if due:
                yield sorted(due.items())
            elif self._closing:
                self.post(METRONOME, self._closing, None)
                self._closing = []
            else:
                return


class Pacer:
    """Holds a run to `pace` time units a real second. Time lost to slow work is not made up."""

    def __init__(self, pace: float, clock: Callable[[], float] = time.monotonic) -> None:
        self._pace, self._clock = pace, clock
        self._instant: float | None = None
        self._due = 0.0

    def delay(self, instant: float) -> float:
        """Seconds to wait before asking again, or 0 if `instant` may begin."""
        real = self._clock()
        if self._instant is None:
            self._due = real
        elif instant != self._instant:
            self._due = max(self._due + (instant - self._instant) / self._pace, real)
        self._instant = instant
        return min(max(self._due - real, 0.0), _LONGEST_SLEEP)

    def sleep_until(self, instant: float) -> None:
        while seconds := self.delay(instant):
            time.sleep(seconds)
