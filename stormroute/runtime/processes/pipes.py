"""What a process and the one that started it tell each other, on its standard input and output."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

import msgspec

from metronome.parcel import Parcel, encode

URL_VARIABLE = "STORMROUTE_BUS"
GARAGE = "garage"
VEHICLE = "vehicle"


class Orders(msgspec.Struct, frozen=True):
    """`roles` is the module that builds agents. Only the metronome needs what follows it, but for
    `restarted`. A `temporary_journal` is of no use once the launcher has gone."""

    run: str
    roles: str
    opening: list[Parcel] = []
    closing: list[str] = []
    journal: bytes | None = None
    resume: bool = False
    pace: float | None = None
    tell_rounds: bool = False
    temporary_journal: bool = False
    restarted: bool = False


class Reached(msgspec.Struct, tag=True):
    time: float


class Began(msgspec.Struct, tag=True):
    number: int
    time: float
    due: list[tuple[str, list[Parcel]]]


class Finished(msgspec.Struct, tag=True):
    output: list[Parcel]


class Failed(msgspec.Struct, tag=True):
    """The class and the arguments of an error that the user should see."""

    kind: str
    arguments: list[str]


class Crashed(msgspec.Struct, tag=True):
    """An error that nobody foresaw, and that a restart may cure."""

    error: str


class Pulse(msgspec.Struct, tag=True):
    pass


Report = Reached | Began | Finished | Failed | Crashed | Pulse

_LENGTH_BYTES = 8


def send(pipe: IO[bytes], record: Orders | Report, *, flush: bool = True) -> None:
    body = encode(record)
    pipe.write(len(body).to_bytes(_LENGTH_BYTES) + body)
    if flush:
        pipe.flush()


@contextmanager
def reader_may_be_gone() -> Iterator[None]:
    """Ignore a write to a pipe that is closed, which Windows calls an invalid argument."""
    try:
        yield
    except OSError as error:
        if not isinstance(error, BrokenPipeError) and error.errno != errno.EINVAL:
            raise


def receive(pipe: IO[bytes], expected: Any) -> Any:
    """The next record, or None if the other end has gone."""
    length = int.from_bytes(pipe.read(_LENGTH_BYTES))
    body = pipe.read(length)
    return msgspec.msgpack.decode(body, type=expected) if 0 < length == len(body) else None
