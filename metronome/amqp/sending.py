"""Publishing with as little work as possible, since every wake-up waits for two of these."""

import socket
import struct
from functools import cache
from typing import Any

from pika import frame, spec

from metronome.amqp.address import EXCHANGE

# Every broker takes a frame of 4,096 bytes, eight of which surround its content.
_ONE_FRAME = spec.FRAME_MIN_SIZE - 8
# A content header with no properties, and the start of the one body frame.
_HEADS = struct.Struct(">BHIHHQHBBHI")
_HEADER_BYTES = 14
_END = bytes([spec.FRAME_END])


class Sender:
    """Writes a small message straight to an idle socket, where pika would build three frames and
    take a turn of its loop. Anything else, and any pika whose insides differ, goes the usual way.
    """

    def __init__(self, channel: Any) -> None:
        self.channel = channel
        self._transport: Any = getattr(channel.connection, "_transport", None)
        plain = getattr(self._transport, "_sock", None)
        self._socket = plain if type(plain) is socket.socket else None

    def send(self, key: str, body: bytes) -> None:
        if not self._socket or len(body) > _ONE_FRAME or self._transport.get_write_buffer_size():
            self.channel.basic_publish(EXCHANGE, key, body)
            return
        whole = marshalled(self.channel.channel_number, key, body)
        try:
            sent = self._socket.send(whole)
        except OSError:
            # pika will meet the same error, and knows what to do about it.
            sent = 0
        if sent < len(whole):
            self._transport.write(whole[sent:])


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
