"""The record of a run, from which any agent and the schedule can be rebuilt.

The file is a stream of msgpack pairs `[crc32 of record, record]`: a `Header`, then each `Round`.
"""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, Self
from zlib import crc32

import msgpack
import msgspec

from metronome.agent import Message
from metronome.errors import BadJournalError, JournalError
from metronome.locking import lock
from metronome.parcel import Answer, MessageDecoder, Parcel, encode

FORMAT = 1
_SIGNATURE = encode("journal") + encode(FORMAT)  # How every header begins, after its checksum.
_SIGNATURE_WITHIN = 16  # Bytes from the start of the file.


class _Versioned(msgspec.Struct):
    journal: int


class Header(_Versioned):
    """The first record: the opening messages, and the agents that get a `Closing`."""

    opening: list[Parcel]
    closing: list[str]


class Round(msgspec.Struct, array_like=True, gc=False):
    time: float
    answers: list[Answer]


class Recording(NamedTuple):
    """A journal's contents. `size` is the number of bytes that its whole records take."""

    header: Header
    rounds: list[Round]
    size: int


def read_journal(path: str | os.PathLike[str]) -> Recording:
    """Read every whole record. A last one that a crash has torn is dropped."""
    try:
        records = list(_records(Path(path).read_bytes(), path))
        if not records:
            raise BadJournalError(f"{path} is not a journal, or was cut off in its first record.")
        version = msgspec.msgpack.decode(records[0][0], type=_Versioned).journal
        if version != FORMAT:
            raise BadJournalError(
                f"{path} is a journal of format {version}, but this version reads format {FORMAT}."
            )
        header = msgspec.msgpack.decode(records[0][0], type=Header)
        rounds = [msgspec.msgpack.decode(record, type=Round) for record, _ in records[1:]]
    except OSError as error:
        raise BadJournalError(f"{path} cannot be read: {error.strerror}.") from error
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise BadJournalError(f"{path} is not a journal: {error}.") from error
    return Recording(header, rounds, records[-1][1])


def _records(content: bytes, path: object) -> Iterator[tuple[msgspec.Raw, int]]:
    """Each sound record, with the offset at which it ends."""
    stream = msgpack.Unpacker(max_buffer_size=max(len(content), 1))
    stream.feed(content)
    decode = msgspec.msgpack.Decoder(tuple[int, msgspec.Raw]).decode
    start = 0
    while start < len(content):
        try:
            stream.skip()
            checksum, record = decode(content[start : stream.tell()])
            if crc32(record) != checksum:
                raise ValueError("wrong checksum")
        except msgpack.OutOfData:
            return
        except (ValueError, RecursionError, msgspec.DecodeError):
            # After a power cut, a file system may pad the torn record with zeros.
            if start == 0 or not any(content[stream.tell() :]):
                return
            raise BadJournalError(f"{path} is damaged at byte {start}.") from None
        start = stream.tell()
        yield record, start


class Journal:
    """An append-only file. It is never overwritten: with `resume`, it is carried on.

    Given `kinds`, the classes of message, it compares the opening messages once they are decoded.
    A field that was added with a default since the journal was begun then makes no difference.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        *,
        resume: bool = False,
        kinds: Iterable[type[Message]] = (),
    ) -> None:
        self.path, self._resume, self._kinds = Path(path), resume, tuple(kinds)

    def __enter__(self) -> Self:
        try:
            self._file = self.path.open("ab", buffering=0)
        except OSError as error:
            raise self._unwritable(error) from error
        return self

    def __exit__(self, *exception: object) -> None:
        self._file.close()

    def begin(self, opening: Sequence[Parcel], closing: Sequence[str]) -> list[Round]:
        """Write the header, or check it against this run and return the rounds so far."""
        if not lock(self._file.fileno()):
            raise BadJournalError(f"{self.path} is in use by a run that is still going.")
        header = Header(FORMAT, list(opening), list(closing))
        first, size = _framed(header), self.path.stat().st_size
        if size and not self._resume:
            raise BadJournalError(f"{self.path} already holds the journal of a run.")
        if size and self._is_torn_header(first):
            size = self._file.truncate(0)
        if not size:
            self._write(first)
            return []
        past = read_journal(self.path)
        if past.header != header and self._meaning(past.header) != self._meaning(header):
            raise BadJournalError(
                f"{self.path} is the journal of another scenario or other settings."
            )
        self._file.truncate(past.size)
        return past.rounds

    def append(self, time: float, answers: list[Answer]) -> None:
        # No fsync: rounds that a power cut loses are simply played again.
        self._write(_framed(Round(time, answers)))

    def _is_torn_header(self, first: bytes) -> bool:
        """Whether the file holds only the start of a header: `first`, or an older version's."""
        kept = self.path.read_bytes().rstrip(b"\0")
        begins_well = first.startswith(kept) or _SIGNATURE in kept[:_SIGNATURE_WITHIN]
        return len(kept) < len(first) and begins_well and not any(_records(kept, self.path))

    def _meaning(self, header: Header) -> object:
        """The header as values. Bytes will not do: a scenario read again has 1.0 where it had 1."""
        with reading_messages():
            if self._kinds:
                return MessageDecoder(self._kinds).unpack(header.opening), header.closing
            return msgspec.msgpack.decode(encode(header))

    def _write(self, content: bytes) -> None:
        try:
            while content:
                content = content[self._file.write(content) :]
        except OSError as error:
            raise self._unwritable(error) from error

    def _unwritable(self, error: OSError) -> JournalError:
        return JournalError(f"{self.path} cannot be written: {error.strerror}.")


@contextmanager
def reading_messages() -> Iterator[None]:
    """Turn a failure to decode a journal's message into a `BadJournalError`."""
    try:
        yield
    except (ValueError, TypeError, RecursionError, msgspec.DecodeError) as error:
        unknown = f"The journal has a message that this version cannot read: {error}."
        raise BadJournalError(unknown) from None


def _framed(record: Any) -> bytes:
    body = encode(record)
    return encode((crc32(body), msgspec.Raw(body)))


def check_round(recorded: Round, now: float, agents: Sequence[str]) -> None:
    """Refuse a recorded round that is not the one the schedule has reached."""
    if recorded.time != now or [answer.agent for answer in recorded.answers] != list(agents):
        raise BadJournalError(f"The journal's round at time {recorded.time} does not fit this run.")
