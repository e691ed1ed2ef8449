"""Start the processes of a run, see it through, and clear up."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, suppress
from queue import Empty, SimpleQueue
from types import ModuleType

import msgspec

from metronome import METRONOME, Message
from metronome.amqp.address import Address
from metronome.amqp.link import BEAT_SECONDS
from metronome.parcel import MessageDecoder, Parcel, pack
from metronome.schedule import OnRound
from stormroute.errors import RunError
from stormroute.runtime.bus_errors import as_user_errors
from stormroute.runtime.hosting import Hosting
from stormroute.runtime.processes import temporary_journal
from stormroute.runtime.processes.pipes import (
    GARAGE,
    VEHICLE,
    Began,
    Failed,
    Finished,
    Orders,
    Reached,
)
from stormroute.runtime.processes.supervisor import Event, Exited, Supervisor, raised

_GRACE_SECONDS = 6.0  # For the processes to leave, before they are killed.


def run_on_broker(
    opening: Sequence[Message],
    hosting: Hosting,
    closing: Sequence[str],
    roles: ModuleType,
    variables: Mapping[str, str] | None = None,
) -> list[Message]:
    """Play a run as `metronome.run_in_memory` does, with a process for each agent.

    The garage starts vehicles as they are addressed. Any other agent must be addressed in
    `opening` or `closing`. `roles` is the module with `create`, `role_of` and `load_messages`.
    `variables` are added to each process's environment.
    Raises `InputError`, `RunError` or `metronome.AgentError`.
    """
    addressed = {message.to for message in opening}.union(closing) - {METRONOME}
    agents = [GARAGE, *sorted(agent for agent in addressed if roles.role_of(agent) != VEHICLE)]
    decoder, kept = MessageDecoder(roles.load_messages()), hosting.journal
    on_round = decoder.unpacking(hosting.on_round) if hosting.on_round else None
    try:
        with (
            as_user_errors(),
            _sigterm_as_exit(),
            nullcontext(kept) if kept else temporary_journal.for_launcher() as path,
        ):
            Address(hosting.bus, hosting.name)  # Refuses a bad one before any process starts.
            orders = Orders(
                hosting.name,
                roles.__name__,
                [pack(message) for message in opening],
                list(closing),
                journal=os.fsencode(path) if path else None,
                temporary_journal=not kept,
                resume=hosting.resume,
                pace=hosting.pace,
                tell_rounds=bool(on_round),
            )
            output = _supervise(hosting, orders, agents, on_round, variables)
        return decoder.unpack(output)
    except msgspec.DecodeError as error:
        raise RunError(f"The run's output is not a valid message: {error}.") from None


def _supervise(
    hosting: Hosting,
    orders: Orders,
    agents: list[str],
    on_round: OnRound[Parcel] | None,
    variables: Mapping[str, str] | None,
) -> list[Parcel]:
    events: SimpleQueue[tuple[str, Event]] = SimpleQueue()
    reached = -1.0
    with Supervisor(
        hosting.bus,
        lambda *e: events.put(e),
        detach=True,
        grace=_GRACE_SECONDS,
        variables=variables,
    ) as supervisor:
        supervisor.start(METRONOME, orders)
        for event in _between_beats(events, supervisor.kill_the_hung):
            match event:
                case _, Reached(now) if now > reached:
                    # Only now is the name known to be free: sooner, they might join another run.
                    while agents:
                        supervisor.start(agents.pop(), Orders(orders.run, orders.roles))
                    reached = now
                    supervisor.note_time(now)
                    if hosting.on_time:
                        hosting.on_time(now)
                case _, Began(number, now, due) if on_round:
                    on_round(number, now, due)
                case _, Finished(output):
                    return output
                case _, Failed() as report:
                    raise raised(report)
                case child, Exited(status):
                    supervisor.replace(child, status)
    raise AssertionError("events never run out")


def _between_beats(
    events: SimpleQueue[tuple[str, Event]], beat: Callable[[], None]
) -> Iterator[tuple[str, Event]]:
    while True:
        due = time.monotonic() + BEAT_SECONDS
        with suppress(Empty):
            while (left := due - time.monotonic()) > 0:
                yield events.get(timeout=left)
        beat()


@contextmanager
def _sigterm_as_exit() -> Iterator[None]:
    """Let SIGTERM unwind the stack as Ctrl-C does, unless the caller has its own handler."""

    def leave(number: int, _frame: object) -> None:
        raise SystemExit(128 + number)

    ours = (
        threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
    )
    if ours:
        signal.signal(signal.SIGTERM, leave)
    try:
        yield
    finally:
        if ours:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
