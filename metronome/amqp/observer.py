"""Watching the runs on a broker. An observer publishes nothing, and takes no run's name."""

import os
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from metronome.agent import METRONOME
from metronome.amqp.address import Address, pattern, run_of
from metronome.amqp.frames import Frame, Presence
from metronome.amqp.link import BEAT_SECONDS, Link

_GONE_AFTER_SECONDS = 3.5 * BEAT_SECONDS  # A process that misses three beats is no longer listed.
# An observer that stops reading loses frames, rather than filling the broker and blocking the runs.
_QUEUE_LIMIT = {"x-max-length-bytes": 64 * 2**20}

Topic = tuple[str, str | None]
"""A topic, and the agent whose frames are wanted. None is every agent."""


class Observer:
    """Listens to one run or, if `run` is None, all of them."""

    def __init__(self, url: str, run: str | None) -> None:
        self.run = run
        address = Address(url, "onlookers" if run is None else run)
        self.broker = address.broker
        self._link = Link(address, f"onlooker-{os.urandom(8).hex()}", queue_arguments=_QUEUE_LIMIT)

    def listen(
        self, topics: Sequence[Topic], take: Callable[[str, Frame], None], beat: Callable[[], None]
    ) -> None:
        """Pass `take` each frame with its run's name, and call `beat` regularly, until `stop`."""
        link = self._link
        keys = [pattern(self.run, *topic) for topic in topics]
        link.run(keys, lambda frame: take(run_of(link.routing_key), frame), beat)

    def stop(self) -> None:
        self._link.stop()


class ProcessStatus(NamedTuple):
    """One process of a run, as it last announced itself."""

    run: str
    id: str
    role: str
    host: str
    pid: int
    time: float
    state: str
    waiting_for: tuple[str, ...]


class Directory:
    """The processes that have announced themselves lately."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._latest: dict[tuple[str, str], tuple[float, Presence]] = {}

    def receive(self, run: str, frame: Frame) -> None:
        if isinstance(frame, Presence):
            self._latest[run, frame.agent] = (self._clock(), frame)

    def statuses(self) -> list[ProcessStatus]:
        """By run: the metronome, the others that are named after their role, then the rest."""
        since = self._clock() - _GONE_AFTER_SECONDS
        self._latest = {key: last for key, last in self._latest.items() if last[0] > since}
        seen = [self._status(run, last) for (run, _), (_, last) in self._latest.items()]
        return sorted(
            seen, key=lambda s: (s.run, s.id != METRONOME, s.id != s.role, s.role, len(s.id), s.id)
        )

    def _status(self, run: str, last: Presence) -> ProcessStatus:
        leader = self._latest.get((run, METRONOME))
        awaited = last.absent if leader else (METRONOME,)
        if leader and leader[1].state == "finished":
            state, awaited = "finished", ()
        else:
            state = "waiting" if awaited else last.state
        where = (last.host, last.pid)
        return ProcessStatus(run, last.agent, last.role, *where, last.time, state, awaited)
