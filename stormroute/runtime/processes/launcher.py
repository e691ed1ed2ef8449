"""Start the processes of a run, see it through, and clear up."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, suppress
from importlib import import_module
from queue import Empty, SimpleQueue

import msgspec
from msgspec.structs import replace

from metronome import METRONOME, Message
from metronome.amqp.address import Address
from metronome.amqp.link import BEAT_SECONDS
from metronome.parcel import Parcel, Vocabulary, pack
from metronome.schedule import OnRound
from stormroute.errors import RunError
from stormroute.runtime.bus_errors import as_user_errors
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
from stormroute.runtime.processes.supervisor import Crew, Event, Exited, raised

_GRACE_SECONDS = 6.0


def run_on_broker(
    opening: Sequence[Message],
    *,
    url: str,
    name: str,
    closing: Sequence[str] = (),
    journal_path: str | os.PathLike[str] | None = None,
    on_time: Callable[[float], None] | None = None,
    on_round: OnRound[Message] | None = None,
    pace: float | None = None,
    resume: bool = False,
    roles: str = "stormroute.runtime.roles",
    variables: Mapping[str, str] | None = None,
) -> list[Message]:
    """Play a run as `metronome.run_in_memory` does, with a process for each agent.

    The garage starts vehicles as they are addressed. Any other agent must be addressed in
    `opening` or `closing`. `roles` names the module with `create`, `role_of` and `load_messages`.
    `variables` are added to each process's environment.
    Raises `InputError`, `RunError` or `metronome.AgentError`.
    """
    cast = import_module(roles)
    addressed = {message.to for message in opening}.union(closing) - {METRONOME}
    staff = [GARAGE, *sorted(agent for agent in addressed if cast.role_of(agent) != VEHICLE)]
    parcels = [pack(message) for message in opening]
    orders = Orders(name, roles, parcels, list(closing), None, resume, pace, bool(on_round))
    vocabulary = Vocabulary(cast.load_messages())
    on_packed_round = vocabulary.unpacking(on_round) if on_round else None
    try:
        with (
            as_user_errors(),
            _sigterm_as_exit(),
            nullcontext(journal_path) if journal_path else temporary_journal.for_launcher() as path,
        ):
            Address(url, name)
            journal = os.fsencode(path) if path else None
            orders = replace(orders, journal=journal, spare_journal=not journal_path)
            output = _see_through(url, orders, staff, on_time, on_packed_round, variables)
        return vocabulary.unpack(output)
    except msgspec.DecodeError as error:
        raise RunError(f"The run's output is not a valid message: {error}.") from None


def _see_through(
    url: str,
    orders: Orders,
    staff: list[str],
    on_time: Callable[[float], None] | None,
    on_round: OnRound[Parcel] | None,
    variables: Mapping[str, str] | None,
) -> list[Parcel]:
    events: SimpleQueue[tuple[str, Event]] = SimpleQueue()
    reached = -1.0
    with Crew(
        url, lambda *e: events.put(e), detach=True, grace=_GRACE_SECONDS, variables=variables
    ) as crew:
        crew.start(METRONOME, orders)
        for event in _between_beats(events, crew.kill_the_hung):
            match event:
                case _, Reached(now) if now > reached:
                    # Only now is the name known to be free: sooner, they might join another run.
                    while staff:
                        crew.start(staff.pop(), Orders(orders.run, orders.roles))
                    reached = now
                    crew.note_time(now)
                    if on_time:
                        on_time(now)
                case _, Began(number, now, due) if on_round:
                    on_round(number, now, due)
                case _, Finished(output):
                    return output
                case _, Failed() as report:
                    raise raised(report)
                case child, Exited(status):
                    crew.replace(child, status)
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
