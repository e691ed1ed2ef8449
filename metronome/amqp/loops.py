"""The main loop of the metronome's process, and of an agent's. They may start in any order."""

import logging
import math
import os
from collections.abc import Callable, Iterable, Sequence
from itertools import count

from metronome.agent import METRONOME, Agent, Message
from metronome.amqp.coordinator import Coordinator
from metronome.amqp.frames import Failure, Frame, Presence, WakeUp
from metronome.amqp.host import Host
from metronome.amqp.link import BEAT_SECONDS, Link
from metronome.errors import AgentError, BusError
from metronome.journal import Journal
from metronome.parcel import MessageDecoder, Parcel
from metronome.schedule import OnRound, Pacer

_BEATS_UNTIL_LOGGED = 2  # A wait of this length is logged as information,
_BEATS_UNTIL_WARNED = 30  # one of this length as a warning,
_BEATS_BETWEEN_REMINDERS = 300  # and then again at this interval.
_BEATS_TO_CALL_OFF = 3  # Long enough for a process that was started at the same moment to hear.

log = logging.getLogger(__name__)


def run_metronome(
    link: Link,
    opening: Sequence[Parcel],
    *,
    closing: Sequence[str] = (),
    journal: Journal | None = None,
    on_time: Callable[[float], None] | None = None,
    on_round: OnRound[Parcel] | None = None,
    pace: float | None = None,
    await_newcomers: bool = False,
    newcomer_patience: float = math.inf,
) -> list[Parcel] | None:
    """Run the metronome. Returns the run's output, or None if the link was stopped before its end.

    The journal is begun, and `on_time` first called, only once the run's name is reserved. With
    `await_newcomers`, an agent that has never been heard is given `newcomer_patience` seconds.
    Otherwise one that is silent in a job is waited for without limit, since whoever started it can
    see whether it still computes.
    """
    coordinator: Coordinator | None = None
    pacer = Pacer(pace) if pace else None
    computing: dict[str, int] = {}

    def hold(time: float, begin: Callable[[], None]) -> None:
        # A timer and not a sleep, so that beats and heartbeats go on.
        if pacer and (seconds := pacer.delay(time)):
            link.call_later(seconds, lambda: hold(time, begin))
        else:
            begin()

    def end(coordinator: Coordinator, error: Exception | None = None) -> None:
        coordinator.end(error)
        link.stop(error)

    def receive(frame: Frame) -> None:
        if coordinator and coordinator.is_foreign(frame):
            link.discard("it answers another metronome")
        elif coordinator:
            try:
                coordinator.receive(frame)
            except AgentError as error:
                end(coordinator, error)
            if coordinator.finished:
                end(coordinator)

    def beat() -> None:
        nonlocal coordinator, computing
        coordinator = coordinator or Coordinator(
            opening, closing, link.publish, journal, on_time, on_round, hold
        )
        if coordinator.finished:
            end(coordinator)
        silence = coordinator.beat()
        computing = {name: computing.get(name, 0) + 1 for name in coordinator.busy & set(silence)}
        for agent, beats in computing.items():
            if beats % _BEATS_BETWEEN_REMINDERS == 0:
                log.warning("%s has been computing for %g s", agent, beats * BEAT_SECONDS)
        for agent, beats in silence.items():
            _log_waiting(METRONOME, agent, beats)
            if await_newcomers:
                patience = link.patience if agent in coordinator.last_seen else newcomer_patience
            else:
                patience = math.inf if agent in computing else link.patience
            if beats * BEAT_SECONDS > patience:
                end(coordinator, _silent(agent, patience))

    link.run([link.address.key("reply"), link.address.key("presence")], receive, beat)
    return coordinator.schedule.output if coordinator and coordinator.finished else None


def _silent(awaited: str, patience: float) -> BusError:
    return BusError(f"{awaited} has given no sign of life for {patience:g} s.")


def _log_waiting(waiter: str, awaited: str, beats: int) -> None:
    if beats == _BEATS_UNTIL_LOGGED:
        log.info("%s is waiting for %s", waiter, awaited)
    elif beats % _BEATS_BETWEEN_REMINDERS == _BEATS_UNTIL_WARNED:
        line = "%s is waiting for %s, which has been silent for %g s"
        log.warning(line, waiter, awaited, beats * BEAT_SECONDS)


def join_run(
    link: Link,
    receive: Callable[[Frame], None],
    announce: Callable[[], None],
    newcomer_patience: float | None = None,
) -> Failure | None:
    """Take part in a run, announcing oneself each beat, until its metronome ends it.

    Returns the cause if the run has failed. A metronome that has never been heard is given
    `newcomer_patience` seconds, and one that falls silent the link's patience. With None, there is
    no limit to either, since whoever started this process watches the metronome too.
    """
    silence = 0
    session: str | None = None
    failure: Failure | None = None

    def on_frame(frame: Frame) -> None:
        nonlocal silence, session, failure
        silence = 0
        alive = isinstance(frame, Presence) and frame.state != "finished"
        if alive or (isinstance(frame, WakeUp) and session in (None, frame.session)):
            session = frame.session
            receive(frame)
        elif frame.session == session:
            failure = frame if isinstance(frame, Failure) else None
            link.stop()
        else:
            link.discard("it comes from another metronome")

    def beat() -> None:
        nonlocal silence
        silence += 1
        _log_waiting(link.name, METRONOME, silence)
        if newcomer_patience is not None:
            patience = newcomer_patience if session is None else link.patience
            if silence * BEAT_SECONDS > patience:
                raise _silent(METRONOME, patience)
        announce()

    topics = [("wake", link.name), ("presence", METRONOME), ("reply", METRONOME)]
    link.run([link.address.key(*topic) for topic in topics], on_frame, beat)
    return failure


def run_agent(
    link: Link,
    role: str,
    create: Callable[[str], Agent],
    kinds: Iterable[type[Message]],
    newcomer_patience: float | None = None,
) -> Failure | None:
    """Run the agent that `link` is named after, as `join_run` describes."""
    host = Host(link.name, role, create, MessageDecoder(kinds), link.publish, link.call_soon)
    try:
        return join_run(link, host.receive, host.announce, newcomer_patience)
    finally:
        host.cancel_job()


def call_off(link: Link, error: Exception) -> None:
    """Tell whoever waits for the process that `link` is named after that it will not come."""
    session = os.urandom(8).hex() if link.name == METRONOME else ""
    beats = count()

    def beat() -> None:
        if session:
            link.publish(Presence(METRONOME, METRONOME, "ready", session))
        link.publish(Failure(session, link.name, type(error).__name__, str(error)))
        if session:
            link.publish(Presence(METRONOME, METRONOME, "finished", session))
        if next(beats) == _BEATS_TO_CALL_OFF:
            link.stop()

    link.run([], lambda _: None, beat)
