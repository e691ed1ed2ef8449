"""One process of a run, started by a person or by Compose rather than by the launcher."""

from collections.abc import Sequence
from contextlib import ExitStack

from metronome import METRONOME, AgentError, Journal, Message
from metronome.amqp.address import Address
from metronome.amqp.link import Link
from metronome.amqp.loops import run_agent, run_metronome
from metronome.parcel import MessageDecoder, pack
from stormroute.errors import RunError
from stormroute.runtime import roles
from stormroute.runtime.bus_errors import as_user_errors
from stormroute.runtime.hosting import Hosting
from stormroute.runtime.processes import temporary_journal
from stormroute.runtime.processes.garage import keep_garage
from stormroute.runtime.processes.pipes import GARAGE, Orders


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
        output = run_metronome(
            Link(address, METRONOME),
            parcels,
            closing=closing,
            journal=journal,
            on_time=hosting.on_time,
            on_round=decoder.unpacking(hosting.on_round) if hosting.on_round else None,
            pace=hosting.pace,
            await_newcomers=True,
        )
    assert output is not None, "only the run's end, or an error, stops this link"
    return decoder.unpack(output)


def take_part(agent: str, url: str, name: str) -> None:
    """Be the garage or an agent, until the run ends."""
    try:
        with as_user_errors():
            link = Link(Address(url, name), agent)
            if agent == GARAGE:
                keep_garage(link, url, Orders(name, roles.__name__), roles.role_of, detach=True)
            else:
                run_agent(link, roles.role_of(agent), roles.create, roles.load_messages())
    except AgentError as error:
        raise RunError(str(error)) from None
