"""The main loop of the metronome's process, and of an agent's. They may start in any order."""

import logging
from collections.abc import Callable, Iterable, Sequence

from metronome.agent import METRONOME, Agent, Message
from metronome.amqp.coordinator import Coordinator
from metronome.amqp.frames import Frame, Presence, WakeUp
from metronome.amqp.host import Host
from metronome.amqp.link import BEAT_SECONDS, Link
from metronome.errors import AgentError, BusError
from metronome.journal import Journal
from metronome.parcel import MessageDecoder, Parcel
from metronome.schedule import OnRound, Pacer

_BEATS_UNTIL_LOGGED = 2  # A wait of this length is logged as information,
_BEATS_UNTIL_WARNED = 30  # one of this length as a warning,
_BEATS_BETWEEN_REMINDERS = 300  # and then again at this interval.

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
) -> list[Parcel] | None:
    """Run the metronome. Returns the run's output, or None if the link was stopped before its end.

    The journal is begun, and `on_time` first called, only once the run's name is reserved. With
    `await_newcomers`, an agent that has never been heard is waited for without limit. Otherwise
    one that is silent in a job is, since whoever started it can see whether it still computes.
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
        # An agent obeys only a metronome that it has heard before.
        coordinator.announce()
        coordinator.announce("finished")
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
            expected = agent in coordinator.last_seen if await_newcomers else agent not in computing
            if expected and beats * BEAT_SECONDS > link.patience:
                silent = f"{agent} has given no sign of life for {link.patience:g} s."
                end(coordinator, BusError(silent))

    link.run([link.address.key("reply"), link.address.key("presence")], receive, beat)
    return coordinator.schedule.output if coordinator and coordinator.finished else None


def _log_waiting(waiter: str, awaited: str, beats: int) -> None:
    if beats == _BEATS_UNTIL_LOGGED:
        log.info("%s is waiting for %s", waiter, awaited)
    elif beats % _BEATS_BETWEEN_REMINDERS == _BEATS_UNTIL_WARNED:
        line = "%s is waiting for %s, which has been silent for %g s"
        log.warning(line, waiter, awaited, beats * BEAT_SECONDS)


def join_run(link: Link, receive: Callable[[Frame], None], announce: Callable[[], None]) -> None:
    """Take part in a run, announcing oneself each beat, until its metronome ends it."""
    silence = 0
    session: str | None = None

    def on_frame(frame: Frame) -> None:
        nonlocal silence, session
        silence = 0
        alive = isinstance(frame, Presence) and frame.state != "finished"
        if alive or (isinstance(frame, WakeUp) and session in (None, frame.session)):
            session = frame.session
            receive(frame)
        elif frame.session == session:
            link.stop()
        else:
            link.discard("it comes from another metronome")

    def beat() -> None:
        nonlocal silence
        silence += 1
        _log_waiting(link.name, METRONOME, silence)
        announce()

    keys = [link.address.key("wake", link.name), link.address.key("presence", METRONOME)]
    link.run(keys, on_frame, beat)


def run_agent(
    link: Link, role: str, create: Callable[[str], Agent], kinds: Iterable[type[Message]]
) -> None:
    """Run the agent that `link` is named after, until the run ends."""
    host = Host(link.name, role, create, MessageDecoder(kinds), link.publish, link.call_soon)
    try:
        join_run(link, host.receive, host.announce)
    finally:
        host.cancel_job()
