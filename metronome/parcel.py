"""Messages as they are stored and sent: an address on the outside, msgpack within."""

import functools
import operator
from collections.abc import Iterable, Sequence
from contextlib import suppress

import msgspec

from metronome.agent import Closing, Message
from metronome.schedule import OnRound


class Parcel(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """A packed message. The metronome passes it on without knowing its class."""

    to: str
    body: msgspec.Raw


class Answer(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """What an agent did with one wake-up. A job's message is the last of `sent`."""

    agent: str
    sent: list[Parcel]
    wake_at: float | None


def _plain(value: object) -> object:
    # A solver's scalars pass for numbers in one process, so they must on the wire too.
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"a message cannot carry a {type(value).__name__}")


encode = msgspec.msgpack.Encoder(enc_hook=_plain).encode


def pack(message: Message) -> Parcel:
    return Parcel(message.to, msgspec.Raw(encode(message)))


class MessageDecoder:
    """Decodes the classes of message that a run uses. No other is ever built from bytes."""

    def __init__(self, kinds: Iterable[type[Message]]) -> None:
        union = functools.reduce(operator.or_, kinds, Closing)
        self._decode = msgspec.msgpack.Decoder(union).decode

    def unpack(self, parcels: Iterable[Parcel]) -> list[Message]:
        """Decode, or raise `msgspec.DecodeError` for an unknown tag or field, or a wrong type."""
        return [self._decode(parcel.body) for parcel in parcels]

    def unpacking(self, on_round: OnRound[Message]) -> OnRound[Parcel]:
        """Wrap `on_round`, so that it can be called with packed mail."""

        def receive(number: int, now: float, due: Sequence[tuple[str, Sequence[Parcel]]]) -> None:
            # Mail that is not valid is for its addressee to report.
            with suppress(msgspec.DecodeError):
                on_round(number, now, [(agent, self.unpack(inbox)) for agent, inbox in due])

        return receive
