"""One process's connection to the broker, kept up until it is told to stop."""

import logging
import time
from collections.abc import Callable, Sequence
from functools import cache, partial
from threading import Lock
from typing import Any

import pika
from pika.adapters.select_connection import IOLoop
from pika.exceptions import ChannelClosedByBroker, ConnectionClosedByClient

from metronome.amqp.address import EXCHANGE, Address
from metronome.amqp.frames import Frame, Reader, to_bodies, topic_of
from metronome.errors import BusError, BusSettingError, NameTakenError

PATIENCE_SECONDS = 120
BEAT_SECONDS = 1.0
_RETRY_SECONDS = 0.25
# The broker needs a moment to free the queue of a process that has just died.
_SECONDS_TO_FREE_A_NAME = 1.0
_SECONDS_TO_CLOSE = 2.0
_RESOURCE_LOCKED = 405

log = logging.getLogger(__name__)


class Link:
    """Its queue is exclusive: that reserves `name` in the run, and vanishes with the process.

    Nothing is acknowledged or stored, since the protocol repeats whatever is lost. A dropped
    connection is retried for `patience` seconds.
    """

    def __init__(
        self,
        address: Address,
        name: str,
        patience: float = PATIENCE_SECONDS,
        queue_arguments: dict[str, int] | None = None,
    ) -> None:
        self.address, self.name, self.patience = address, name, patience
        self.set_aside = 0
        self.routing_key = ""
        """That of the frame that is being heard."""
        self._queue_arguments = queue_arguments
        self._key = cache(address.key)
        self._loop = IOLoop()
        self._closing_loop = Lock()
        self._reader = Reader()
        self._connection: Any = None
        self._channel: Any = None
        self._was_up = False
        self._stopping = False
        self._error: Exception | None = None

    def run(
        self, keys: Sequence[str], hear: Callable[[Frame], None], beat: Callable[[], None]
    ) -> None:
        """Pass `hear` the frames that match `keys` until `stop`, or raise what a callback raises.

        `beat` is called on each connection, then once a beat while it lasts.
        """
        self._keys, self._hear, self._on_beat = keys, hear, beat
        self._down_since = time.monotonic()
        self.call_soon(self._connect)
        try:
            self._loop.start()
        except KeyboardInterrupt:
            self.stop()
            self._loop.start()
            raise
        finally:
            with self._closing_loop:
                self._stopping = True
                self._loop.close()
        if self._error:
            raise self._error

    def publish(self, frame: Frame) -> None:
        """Send a frame, or drop it while the connection is down."""
        if self._channel and self._channel.is_open:
            key = self._key(topic_of(frame), frame.agent)
            for body in to_bodies(frame):
                self._channel.basic_publish(EXCHANGE, key, body)

    def call_soon(self, callback: Callable[[], None]) -> None:
        """The one method that another thread may call."""
        with self._closing_loop:
            if not self._stopping:
                self._loop.add_callback_threadsafe(partial(self._guarded, callback))

    def call_later(self, seconds: float, callback: Callable[[], None]) -> None:
        self._loop.call_later(seconds, partial(self._guarded, callback))

    def stop(self, error: Exception | None = None) -> None:
        if self._stopping:
            return
        self._stopping, self._error = True, error
        if self._connection and self._connection.is_open:
            self._connection.close()
            self._loop.call_later(_SECONDS_TO_CLOSE, self._loop.stop)
        else:
            self._loop.call_later(0, self._loop.stop)

    def _guarded(self, callback: Callable[..., None], *arguments: object) -> None:
        # pika would take an exception in a callback for a broken stream.
        try:
            if not self._stopping:
                callback(*arguments)
        except Exception as error:
            self.stop(error)

    def _connect(self) -> None:
        parameters = self.address.parameters
        parameters.blocked_connection_timeout = self.patience
        parameters.client_properties = {"connection_name": self.address.queue(self.name)}
        self._connection = pika.SelectConnection(
            parameters,
            on_open_callback=lambda opened: opened.channel(on_open_callback=self._subscribe),
            on_open_error_callback=self._on_down,
            on_close_callback=self._on_down,
            custom_ioloop=self._loop,
        )

    def _subscribe(self, channel: Any) -> None:
        # pika holds each of these calls back until the one before it has been answered.
        queue = self.address.queue(self.name)
        channel.add_on_close_callback(partial(self._guarded, self._on_channel_closed))
        channel.add_on_cancel_callback(lambda _: self._connection.close())
        channel.queue_declare(
            queue, exclusive=True, arguments=self._queue_arguments, callback=lambda _: None
        )
        for key in self._keys:
            channel.queue_bind(queue, EXCHANGE, key, callback=lambda _: None)
        on_body = partial(self._guarded, self._on_body)
        channel.basic_consume(
            queue, on_body, auto_ack=True, callback=lambda _: self._on_up(channel)
        )

    def _on_up(self, channel: Any) -> None:
        self._channel, self._was_up = channel, True
        self._beat(channel)

    def _beat(self, channel: Any) -> None:
        if channel.is_open:
            self._loop.call_later(BEAT_SECONDS, partial(self._beat, channel))
            self._guarded(self._on_beat)

    def _on_body(self, _channel: Any, delivery: Any, _properties: Any, body: bytes) -> None:
        try:
            frame = self._reader.read(body)
        except ValueError as error:
            self.set_aside += 1
            log.warning("%s set aside a message to %r: %r", self.name, delivery.routing_key, error)
            return
        if frame:
            self.routing_key = delivery.routing_key
            self._hear(frame)

    def _on_channel_closed(self, _channel: Any, reason: Exception) -> None:
        if not isinstance(reason, ChannelClosedByBroker):
            return
        if reason.reply_code != _RESOURCE_LOCKED:
            raise BusError(f"The broker at {self.address.broker} says: {reason.reply_text}.")
        allowed = self.patience if self._was_up else _SECONDS_TO_FREE_A_NAME
        if time.monotonic() - self._down_since > allowed:
            raise NameTakenError(
                f"The run name {self.address.run!r} is in use on {self.address.broker}, where its "
                f"{self.name} is already running: choose another name."
            )
        self._connection.close()

    def _on_down(self, connection: Any, reason: Exception) -> None:
        if self._channel:
            self._channel, self._down_since = None, time.monotonic()
            if not self._stopping:
                log.info("%s lost the broker at %s, and is waiting", self.name, self.address.broker)
        refusal = self.address.refusal(reason)
        closed_here = isinstance(reason, ConnectionClosedByClient)
        if self._stopping:
            self._loop.stop()
        elif isinstance(refusal, BusSettingError) or not (self._was_up or closed_here):
            self.stop(refusal)
        elif time.monotonic() - self._down_since > self.patience:
            lost = f"The broker at {self.address.broker} went away and did not come back"
            self.stop(BusError(f"{lost} within {self.patience:g} s."))
        else:
            self.call_later(_RETRY_SECONDS, self._connect)
