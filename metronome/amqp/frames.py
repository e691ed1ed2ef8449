"""The frames that processes exchange, and their encoding as AMQP bodies."""

import os
import socket
from collections.abc import Iterator
from typing import Annotated, Literal
from zlib import crc32

import msgspec

from metronome.parcel import Answer, Parcel, encode

VERSION = 1
# RabbitMQ 4 refuses a message of over 16 MiB.
PIECE_BYTES = 4 * 2**20
MOST_PIECES = 256  # So a frame, and a reader's store of pieces, is at most 1 GiB.
_MOST_BODY_BYTES = PIECE_BYTES + 1024  # A piece, with room for its other fields.

Count = Annotated[int, msgspec.Meta(ge=0)]
State = Literal["ready", "busy", "finished"]


class _Tagged(msgspec.Struct, frozen=True, tag=True, forbid_unknown_fields=True, gc=False):
    """The base of all frames. Tags and field names are fixed, as a `Message`'s are."""


class WakeUp(_Tagged, frozen=True, tag="WakeUp"):
    """An agent's wake-up number `number`. A `replay` gets no reply and runs no job.

    `session` is drawn each time a metronome starts. An agent begins afresh when it changes.
    """

    session: str
    agent: str
    number: Count
    time: float
    inbox: list[Parcel]
    replay: bool = False


class Reply(_Tagged, frozen=True, tag="Reply"):
    session: str
    number: Count
    answer: Answer

    @property
    def agent(self) -> str:
        return self.answer.agent


class Failure(_Tagged, frozen=True, tag="Failure"):
    """Why a run cannot go on. An agent tells the metronome, and the metronome tells everyone.

    With no `session`, it is from an agent that cannot take part in any.
    """

    session: str
    agent: str
    kind: str
    reason: str


class Presence(_Tagged, frozen=True, tag="Presence"):
    """The status that each process announces once a beat.

    An agent has taken `steps` wake-ups of `session`. The metronome lists as `absent` those that
    it waits for and does not hear.
    """

    agent: str
    role: str
    state: State = "ready"
    session: str = ""
    steps: Count = 0
    time: float = 0.0
    absent: tuple[str, ...] = ()
    host: str = msgspec.field(default_factory=socket.gethostname)
    pid: int = msgspec.field(default_factory=os.getpid)


class _Piece(_Tagged, frozen=True, tag="_Piece"):
    checksum: int
    index: Count
    count: Annotated[int, msgspec.Meta(ge=2, le=MOST_PIECES)]
    content: bytes


Frame = WakeUp | Reply | Failure | Presence

_decode = msgspec.msgpack.Decoder(tuple[Literal[1], Frame | _Piece]).decode
TOPICS = {WakeUp: "wake", Reply: "reply", Failure: "reply", Presence: "presence"}


def to_bodies(frame: Frame) -> Iterator[bytes]:
    """The AMQP bodies that carry a frame: one, unless it is large."""
    whole = encode((VERSION, frame))
    if len(whole) <= PIECE_BYTES:
        yield whole
        return
    checksum, starts = crc32(whole), range(0, len(whole), PIECE_BYTES)
    if len(starts) > MOST_PIECES:
        raise ValueError(f"a message of {len(whole)} bytes is too large for the bus")
    for index, start in enumerate(starts):
        piece = _Piece(checksum, index, len(starts), whole[start : start + PIECE_BYTES])
        yield encode((VERSION, piece))


class Reader:
    """Turns bodies back into frames. Pieces may come twice, and in any order."""

    def __init__(self) -> None:
        self._pieces: dict[tuple[int, int], dict[int, bytes]] = {}

    def read(self, body: bytes) -> Frame | None:
        """The frame, or None while pieces are missing. Raises ValueError for anything else."""
        if len(body) > _MOST_BODY_BYTES:
            raise ValueError(f"its {len(body):,} bytes are more than any frame's")
        frame = self._decoded(body)
        if not isinstance(frame, _Piece):
            return frame
        if frame.index >= frame.count or len(frame.content) > PIECE_BYTES:
            raise ValueError("a piece does not fit its frame")
        key = (frame.checksum, frame.count)
        pieces = self._pieces.setdefault(key, {})
        pieces[frame.index] = frame.content
        if len(pieces) < frame.count:
            # Strays must not pile up. A frame dropped here is repeated like any lost one.
            while sum(map(len, self._pieces.values())) > MOST_PIECES:
                del self._pieces[next(iter(self._pieces))]
            return None
        del self._pieces[key]
        whole = b"".join(pieces[index] for index in range(frame.count))
        if crc32(whole) != frame.checksum or isinstance(joined := self._decoded(whole), _Piece):
            raise ValueError("pieces do not add up to a frame")
        return joined

    @staticmethod
    def _decoded(body: bytes) -> Frame | _Piece:
        try:
            return _decode(body)[1]
        except (msgspec.DecodeError, RecursionError) as error:
            raise ValueError(f"not a frame of version {VERSION}: {error}") from error
