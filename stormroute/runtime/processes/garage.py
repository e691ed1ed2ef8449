"""The garage starts a process for each vehicle that the metronome waits for in vain."""

from collections.abc import Callable
from functools import partial

from metronome.amqp.frames import Failure, Frame, Presence
from metronome.amqp.link import Link
from metronome.amqp.loops import join_run
from metronome.errors import AgentError, NameTakenError
from stormroute.runtime.processes.pipes import GARAGE, VEHICLE, Failed, Orders
from stormroute.runtime.processes.supervisor import Event, Exited, Supervisor, raised

# Less than the launcher allows the garage, so that the garage reaps its own vehicles.
_GRACE_SECONDS = 4.0
# Hundreds that start together on a busy machine would all be silent until the last was up.
_MOST_STARTING = 24


def keep_garage(
    link: Link,
    url: str,
    orders: Orders,
    role_of: Callable[[str], str],
    *,
    detach: bool = False,
    newcomer_patience: float | None = None,
) -> Failure | None:
    """Take part as `join_run` describes. Vehicles that were started by hand are left alone."""

    def is_vehicle(agent: str) -> bool:
        try:
            return role_of(agent) == VEHICLE
        except ValueError as error:
            raise AgentError.of(agent, error) from error

    def hear(frame: Frame) -> None:
        if isinstance(frame, Presence):
            supervisor.note_time(frame.time)
            for agent in sorted(frame.absent, key=lambda agent: (len(agent), agent)):
                if (
                    agent not in supervisor
                    and supervisor.starting < _MOST_STARTING
                    and is_vehicle(agent)
                ):
                    supervisor.start(agent, orders)

    def follow(vehicle: str, event: Event) -> None:
        if isinstance(event, Exited):
            supervisor.replace(vehicle, event.status)
        elif isinstance(event, Failed) and event.kind != NameTakenError.__name__:
            raise raised(event)

    def on_event(vehicle: str, event: Event) -> None:
        link.call_soon(partial(follow, vehicle, event))

    with Supervisor(url, on_event, detach=detach, grace=_GRACE_SECONDS) as supervisor:
        link.every_beat(supervisor.kill_the_hung)
        return join_run(
            link, hear, lambda: link.publish(Presence(GARAGE, GARAGE)), newcomer_patience
        )
