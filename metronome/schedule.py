"""Who wakes next, and with what mail. Both buses follow it, which is why they agree."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from heapq import heappop, heappush
from typing import Generic, Protocol, TypeVar

from metronome.agent import METRONOME


class Addressed(Protocol):
    @property
    def to(self) -> str: ...


Mail = TypeVar("Mail", bound=Addressed)

OnRound = Callable[[int, float, Sequence[tuple[str, Sequence[Mail]]]], None]
"""Is told each round as it begins, replayed ones too: its number, its time and its inboxes."""


def alarm(now: float, wake_at: float | None) -> float | None:
    """An agent's request to be woken, checked. Infinity means never."""
    if wake_at is None or wake_at == math.inf:
        return None
    if not wake_at >= now:
        raise ValueError(f"at time {now} it asked to wake at {wake_at}")
    return float(wake_at)


class Schedule(Generic[Mail]):
    """Simulated time. What is posted in one round is read in the next, at the same instant."""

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
                time, agent = heappop(heap)
                if alarms[agent] == time:
                    alarms[agent] = None
                    self.now = time
                    if agent not in due:
                        due[agent] = []
            if due:
                yield sorted(due.items())
            elif self._closing:
                self.post(METRONOME, self._closing, None)
                self._closing = []
            else:
                return
