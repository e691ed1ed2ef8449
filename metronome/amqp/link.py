"""One process's connection to the broker, kept up until it is told to stop."""

import logging
import time
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from threading import Lock
from typing import Any

import pika
from pika.adapters.select_connection import IOLoop
from pika.exceptions import ChannelClosedByBroker, ConnectionClosedByClient

from metronome.agent import METRONOME
from metronome.amqp.address import EXCHANGE, Address, fits
from metronome.amqp.frames import TOPICS, Frame, Reader, to_bodies
from metronome.amqp.sending import Sender
from metronome.errors import BusError, BusSettingError, NameTakenError

PATIENCE_SECONDS = 120  # How long a lost broker or a silent agent is waited for.
BEAT_SECONDS = 1.0  # A beat: the interval at which each process announces its status.
_RETRY_SECONDS = (0.1, 2.0)  # The shortest and the longest pause before connecting again.
_RETRY_SHARE = 0.25  # Between those, the pause is this share of the outage so far.
# The broker needs a moment to free the queue of a process that has just died.
_SECONDS_TO_FREE_A_NAME = 1.0
_SECONDS_TO_CLOSE = 2.0  # How long the broker has to confirm that a connection is closed.
_LONGEST_TIMER_SECONDS = 1e6  # Patience may be infinite, but a timer may not.
_DISCARDS_ALL_LOGGED = 10  # After these, only the 16th, the 32nd and so on are logged.

_fits = lru_cache(maxsize=4096)(fits)

log = logging.getLogger(__name__)


class Link:
    """A connection with one exclusive queue, which reserves `name` and vanishes with the process.

    Nothing is acknowledged or stored, since the protocol repeats whatever is lost. A dropped
    connection is retried for `patience` seconds. So is the first, if the run is `under_way`; and a
    `successor` waits as long for the broker to free the name of the process that it replaces.
    """

    def __init__(
        self,
        address: Address,
        name: str,
        patience: float = PATIENCE_SECONDS,
        queue_arguments: dict[str, int] | None = None,
        *,
        under_way: bool = False,
        successor: bool = False,
    ) -> None:
        self.address, self.name, self.patience = address, name, patience
        self._discarded = 0
        self.routing_key = ""
        """The routing key of the frame that is being handled."""
        self._queue_arguments = queue_arguments
        self._key = cache(address.key)
        self._loop = IOLoop()
        self._closing_loop = Lock()
        self._reader = Reader()
        self._connection: Any = None
        self._channel: Any = None
        self._under_way, self._owns_name = under_way, successor
        self._lost = False
        # Every process of a run sees an outage, but one warning is enough.
        self._outage_level = logging.WARNING if name == METRONOME else logging.INFO
        self._stopping = False
        self._error: Exception | None = None

    def run(
        self, keys: Sequence[str], receive: Callable[[Frame], None], beat: Callable[[], None]
    ) -> None:
        """Pass `receive` the frames that match `keys` until `stop`, or raise a callback's error.

        `beat` is called on each connection, then once a beat while it lasts.
        """
        self._keys, self._receive, self._on_beat = keys, receive, beat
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
            key = self._key(TOPICS[type(frame)], frame.agent)
            for body in to_bodies(frame):
                self._sender.send(key, body)

    def call_soon(self, callback: Callable[[], None]) -> None:
        """Run `callback` on the connection's loop. The one method that another thread may call."""
        with self._closing_loop:
            if not self._stopping:
                self._loop.add_callback_threadsafe(partial(self._guarded, callback))

    def call_later(self, seconds: float, callback: Callable[[], None]) -> None:
        self._loop.call_later(seconds, partial(self._guarded, callback))

    def every_beat(self, callback: Callable[[], None]) -> None:
        """Call this once a beat, whether or not the connection is up."""

        def again() -> None:
            self.call_later(BEAT_SECONDS, again)
            callback()

        self.call_later(BEAT_SECONDS, again)

    def discard(self, reason: str) -> None:
        """Count and log a message that is ignored. A flood is logged ever more rarely."""
        self._discarded = count = self._discarded + 1
        if count <= _DISCARDS_ALL_LOGGED or count.bit_count() == 1:
            line = "%s set aside a message to %a (%d so far): %.200a"
            log.warning(line, self.name, self.routing_key, count, reason)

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
        parameters.blocked_connection_timeout = min(self.patience, _LONGEST_TIMER_SECONDS)
        parameters.client_properties = {"connection_name": self.address.queue(self.name)}
        self._connection = pika.SelectConnection(
            parameters,
            on_open_callback=lambda opened: opened.channel(on_open_callback=self._subscribe),
            on_open_error_callback=self._on_down,
            on_close_callback=self._on_down,
            custom_ioloop=self._loop,
        )
        self._connection.add_on_connection_blocked_callback(
            lambda *_: self._log("%s is held up by the broker at %s: it is low on memory or disk")
        )

    def _log(self, line: str) -> None:
        log.log(self._outage_level, line, self.name, self.address.broker)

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
        if self._lost:
            self._log("%s is back on the broker at %s")
        self._channel, self._sender, self._lost = channel, Sender(channel), False
        self._under_way = self._owns_name = True
        self._beat(channel)

    def _beat(self, channel: Any) -> None:
        if channel.is_open:
            self._loop.call_later(BEAT_SECONDS, partial(self._beat, channel))
            self._guarded(self._on_beat)

    def _on_body(self, _channel: Any, delivery: Any, _properties: Any, body: bytes) -> None:
        self.routing_key = delivery.routing_key
        try:
            frame = self._reader.read(body)
        except ValueError as error:
            self.discard(str(error))
            return
        if frame and _fits(self.routing_key, TOPICS[type(frame)], frame.agent):
            self._receive(frame)
        elif frame:
            self.discard("the frame belongs under another key")

    def _on_channel_closed(self, _channel: Any, reason: Exception) -> None:
        if not isinstance(reason, ChannelClosedByBroker):
            return
        locked = reason.reply_code == pika.spec.RESOURCE_LOCKED
        # A broker that is stopping or starting refuses things that it will grant in a moment.
        if not locked and (reason.reply_code == pika.spec.ACCESS_REFUSED or not self._under_way):
            raise BusError(f"The broker at {self.address.broker} says: {reason.reply_text}.")
        allowed = self.patience if self._owns_name else _SECONDS_TO_FREE_A_NAME
        if locked and not self._channel and time.monotonic() - self._down_since > allowed:
            raise NameTakenError(
                f"The run name {self.address.run!r} is in use on {self.address.broker}, where its "
                f"{self.name} is already running: choose another name."
            )
        self._connection.close()

    def _on_down(self, connection: Any, reason: Exception) -> None:
        if self._channel:
            self._channel, self._down_since = None, time.monotonic()
            if not self._stopping:
                self._lost = True
                self._log("%s lost the broker at %s, and is waiting")
        down = time.monotonic() - self._down_since
        refusal = self.address.refusal(reason)
        closed_here = isinstance(reason, ConnectionClosedByClient)
        if self._stopping:
            self._loop.stop()
        elif not (self._under_way or closed_here):
            self.stop(refusal)
        elif down > self.patience and isinstance(refusal, BusSettingError):
            self.stop(BusError(str(refusal)))
        elif down > self.patience:
            lost = f"The broker at {self.address.broker} went away and did not come back"
            self.stop(BusError(f"{lost} within {self.patience:g} s."))
        else:
            # Ever more rarely, or hundreds of processes would slow a broker that is starting.
            soonest, latest = _RETRY_SECONDS
            self.call_later(min(max(down * _RETRY_SHARE, soonest), latest), self._connect)
