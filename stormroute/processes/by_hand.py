"""One process of a run, started by a person or by Compose rather than by the launcher."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path

from metronome import METRONOME, AgentError, BusError, Journal, Message
from metronome.amqp.address import Address
from metronome.amqp.link import Link
from metronome.amqp.stations import conduct, serve
from metronome.errors import BusSettingError
from metronome.parcel import Vocabulary, pack
from metronome.schedule import OnRound
from stormroute import roles
from stormroute.errors import InputError, RunError
from stormroute.processes.garage import keep_garage
from stormroute.processes.pipes import GARAGE, Orders


def keep_time(
    opening: Sequence[Message],
    *,
    url: str,
    name: str,
    closing: Sequence[str],
    journal_path: Path | None,
    on_time: Callable[[float], None] | None,
    on_round: OnRound[Message] | None,
    pace: float | None,
) -> list[Message]:
    """As `run_on_broker`, but be the metronome, and wait for the others to be started."""
    vocabulary = Vocabulary(roles.load_messages())
    with as_sentences(), Journal(journal_path) if journal_path else nullcontext() as journal:
        output = conduct(
            Link(Address(url, name), METRONOME),
            [pack(message) for message in opening],
            closing=closing,
            journal=journal,
            on_time=on_time,
            on_round=vocabulary.unpacking(on_round) if on_round else None,
            pace=pace,
            await_newcomers=True,
        )
    assert output is not None, "only the run's end, or an error, stops this link"
    return vocabulary.unpack(output)


def take_part(agent: str, url: str, name: str) -> None:
    """Be the garage or an agent, until the run ends."""
    try:
        with as_sentences():
            link = Link(Address(url, name), agent)
            if agent == GARAGE:
                keep_garage(link, url, Orders(name, roles.__name__), roles.role_of, detach=True)
            else:
                serve(link, roles.role_of(agent), roles.create, roles.load_messages())
    except AgentError as error:
        raise RunError(str(error)) from None


@contextmanager
def as_sentences() -> Iterator[None]:
    try:
        yield
    except BusSettingError as error:
        raise InputError(str(error)) from None
    except BusError as error:
        raise RunError(str(error)) from None
