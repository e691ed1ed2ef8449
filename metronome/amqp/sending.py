"""Publishing with as little work as possible, since every wake-up waits for two of these."""

import socket
import struct
from collections.abc import Callable
from functools import cache
from inspect import iscoroutinefunction, signature
from typing import Any, NamedTuple

import pika
from pika import frame, spec

from metronome.amqp.address import EXCHANGE

# Before adding one, see that its connection holds back no bytes but those in its transport.
_KNOWN_RELEASES = ("1.3.", "1.4.", "1.5.")
# Every broker takes a frame of 4,096 bytes, eight of which surround its content.
# (pika 1.5 doubles its FRAME_MIN_SIZE, which older brokers need not honour.)
_ONE_FRAME = 4096 - 8
# A content header with no properties, and the start of the one body frame.
_HEADS = struct.Struct(">BHIHHQHBBHI")
_HEADER_BYTES = 14
_END = bytes([spec.FRAME_END])


class Sender:
    """Writes a small message straight to an idle socket, where pika would build three frames and
    take a turn of its loop. Anything else goes the usual way.

    pika has no public way to its socket. So the short cut is taken only with the releases whose
    insides have been read, and only while those are as expected.
    """

    def __init__(self, channel: Any) -> None:
        self.channel = channel
        self._wire = _wire_of(channel)

    def send(self, key: str, body: bytes) -> None:
        wire = self._wire
        if not wire or not 0 < len(body) <= _ONE_FRAME or wire.queued() != 0:
            self.channel.basic_publish(EXCHANGE, key, body)
            return
        whole = marshalled(self.channel.channel_number, key, body)
        try:
            sent = wire.socket.send(whole)
        except OSError:
            # The socket is full or broken. pika will meet the same, and knows what to do about it.
            sent = 0
        if sent < len(whole):
            wire.queue(whole[sent:])


class _Wire(NamedTuple):
    """The private parts of pika that the short cut needs."""

    socket: socket.socket
    queued: Callable[[], object]
    """How many bytes pika has yet to send."""
    queue: Callable[[bytes], object]


def _wire_of(channel: Any) -> _Wire | None:
    """None under TLS, or if a part has gone or changed.

    All is checked here, since there is no way back once half a frame has been sent.
    """
    if not pika.__version__.startswith(_KNOWN_RELEASES):
        return None
    try:
        transport = channel.connection._transport
        wire = _Wire(transport._sock, transport.get_write_buffer_size, transport.write)
        signature(wire.queue).bind(b"")
        as_expected = (
            type(wire.socket) is socket.socket
            and wire.socket.gettimeout() == 0
            and type(wire.queued()) is int
            and not iscoroutinefunction(wire.queue)
        )
    except Exception:
        return None
    return wire if as_expected else None


def marshalled(channel: int, key: str, body: bytes) -> bytes:
    header = (
        spec.FRAME_HEADER,
        channel,
        _HEADER_BYTES,
        spec.BasicProperties.INDEX,
        0,
        len(body),
        0,
    )
    heads = _HEADS.pack(*header, spec.FRAME_END, spec.FRAME_BODY, channel, len(body))
    return b"".join((_method(channel, key), heads, body, _END))


@cache
def _method(channel: int, key: str) -> bytes:
    method = spec.Basic.Publish(exchange=EXCHANGE, routing_key=key)
    return bytes(frame.Method(channel, method).marshal())
