"""One process of a run, started by a person or by Compose rather than by the launcher."""

import math
import signal
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar

from metronome import METRONOME, AgentError, BusError, Journal, Message
from metronome.amqp import loops
from metronome.amqp.address import Address
from metronome.amqp.link import Link
from metronome.parcel import MessageDecoder, pack
from stormroute.errors import RunError
from stormroute.runtime import roles
from stormroute.runtime.bus_errors import as_user_errors
from stormroute.runtime.hosting import Hosting
from stormroute.runtime.processes import temporary_journal
from stormroute.runtime.processes.garage import keep_garage
from stormroute.runtime.processes.pipes import GARAGE, Orders

patience: ContextVar[float | None] = ContextVar("patience", default=None)
"""The seconds of `agent --patience`, which `stormroute.run` has no argument for."""


def keep_time(
    opening: Sequence[Message], hosting: Hosting, closing: Sequence[str]
) -> list[Message]:
    """As `run_on_broker`, but be the metronome, and wait for the others to be started."""
    decoder = MessageDecoder(kinds := roles.load_messages())
    parcels = [pack(message) for message in opening]
    with as_user_errors(), ExitStack() as stack:
        address = Address(hosting.bus, hosting.name)
        path = hosting.journal or stack.enter_context(
            temporary_journal.for_metronome_by_hand(address, parcels)
        )
        resume = hosting.resume or not hosting.journal
        journal = stack.enter_context(Journal(path, resume=resume, kinds=kinds)) if path else None
        output = loops.run_metronome(
            _link(address, METRONOME),
            parcels,
            closing=closing,
            journal=journal,
            on_time=hosting.on_time,
            on_round=decoder.unpacking(hosting.on_round) if hosting.on_round else None,
            pace=hosting.pace,
            await_newcomers=True,
            newcomer_patience=patience.get() or math.inf,
        )
    assert output is not None, "only the run's end, or an error, stops this link"
    return decoder.unpack(output)


def take_part(agent: str, url: str, name: str) -> None:
    """Be the garage or an agent, until the run ends. Raises `RunError` if the run fails."""
    wait, role_of = patience.get(), roles.role_of
    with as_user_errors():
        link = _link(Address(url, name), agent)
        try:
            if agent == GARAGE:
                orders = Orders(name, roles.__name__)
                failure = keep_garage(
                    link, url, orders, role_of, detach=True, newcomer_patience=wait
                )
            else:
                kinds = roles.load_messages()
                failure = loops.run_agent(link, role_of(agent), roles.create, kinds, wait)
        except (AgentError, RunError) as error:
            call_off(agent, url, name, error)
            raise RunError(str(error)) from None
    if failure:
        raise RunError(f"The run {name!r} has failed: {failure.reason}")


def call_off(agent: str, url: str, name: str, error: Exception) -> None:
    """End the run for the other processes, since this one cannot do its part."""
    # A signal only cuts this short, so that the process still ends with the cause and its status.
    usual = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        # With no broker there is nobody to tell. If the name is taken, the run is somebody else's.
        with suppress(BusError, KeyboardInterrupt):
            loops.call_off(Link(Address(url, name), agent), error)
    finally:
        signal.signal(signal.SIGTERM, usual)


@contextmanager
def calling_off(agent: str, url: str, name: str) -> Iterator[None]:
    """Call the run off if the block fails. Ctrl-C and a kill leave it to be resumed."""
    try:
        yield
    except Exception as error:
        call_off(agent, url, name, error)
        raise


def _link(address: Address, agent: str) -> Link:
    seconds = patience.get()
    return Link(address, agent) if seconds is None else Link(address, agent, seconds)
