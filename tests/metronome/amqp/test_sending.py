import socket
from types import SimpleNamespace

import pika
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pika import frame, spec

from metronome.amqp.sending import Sender, marshalled
from tests.support.broker import broker_url, run_name


@given(st.integers(1, 2047), st.text(max_size=50), st.binary(min_size=1, max_size=4088))
def test_the_bytes_are_those_that_pika_would_send(channel, key, body):
    frames = [
        frame.Method(channel, spec.Basic.Publish(exchange="amq.topic", routing_key=key)),
        frame.Header(channel, len(body), spec.BasicProperties()),
        frame.Body(channel, body),
    ]
    assert marshalled(channel, key, body) == b"".join(each.marshal() for each in frames)


@pytest.fixture
def imitation(monkeypatch):
    """A channel with pika's insides. What goes the usual way is left `waiting`."""
    monkeypatch.setattr(pika, "__version__", "1.5.2")
    near, far = socket.socketpair()
    near.setblocking(False)
    waiting = []
    transport = SimpleNamespace(
        _sock=near, write=waiting.append, get_write_buffer_size=waiting.__len__
    )
    channel = SimpleNamespace(
        connection=SimpleNamespace(_transport=transport),
        channel_number=1,
        basic_publish=lambda _exchange, key, body: waiting.append(marshalled(1, key, body)),
    )
    with near, far, far.makefile("rb") as received:

        def send(*bodies):
            """Returns the bytes that went straight to the socket, and those left to pika."""
            sender = Sender(channel)
            for body in bodies:
                sender.send("key", body)
            near.close()
            return received.read(), b"".join(waiting)

        yield SimpleNamespace(send=send, connection=channel.connection, transport=transport)


HELLO = marshalled(1, "key", b"hello")
GONE = object()


def test_a_small_message_goes_straight_to_an_idle_socket(imitation):
    assert imitation.send(b"hello") == (HELLO, b"")


def test_a_full_socket_loses_and_reorders_nothing(imitation):
    bodies = [b"%4000d" % number for number in range(500)]
    straight, left = imitation.send(*bodies)
    assert straight
    assert left
    assert straight + left == b"".join(marshalled(1, "key", body) for body in bodies)


async def write_later(data):
    raise AssertionError("nobody awaits this")


@pytest.mark.parametrize(
    ("owner", "part", "changed"),
    [
        ("connection", "_transport", GONE),
        ("connection", "_transport", None),
        ("transport", "_sock", GONE),
        ("transport", "_sock", 7),
        ("transport", "write", GONE),
        ("transport", "write", None),
        ("transport", "write", lambda data, flags: None),
        ("transport", "write", write_later),
        ("transport", "get_write_buffer_size", GONE),
        ("transport", "get_write_buffer_size", 0),
        ("transport", "get_write_buffer_size", lambda: None),
        ("transport", "get_write_buffer_size", lambda channel: 0),
        ("transport", "get_write_buffer_size", lambda: 1 // 0),
    ],
)
def test_pika_does_the_sending_if_a_private_part_has_gone_or_changed(
    imitation, owner, part, changed
):
    if changed is GONE:
        delattr(getattr(imitation, owner), part)
    else:
        setattr(getattr(imitation, owner), part, changed)
    assert imitation.send(b"hello") == (b"", HELLO)


def test_pika_does_the_sending_if_its_socket_would_block(imitation):
    imitation.transport._sock.setblocking(True)
    assert imitation.send(b"hello") == (b"", HELLO)


@pytest.mark.parametrize("release", ["1.6.0", "1.30.0", "2.0.0"])
def test_a_release_that_nobody_has_read_does_its_own_sending(imitation, monkeypatch, release):
    monkeypatch.setattr(pika, "__version__", release)
    assert imitation.send(b"hello") == (b"", HELLO)


# What Windows raises for a full socket and for a lost one.
@pytest.mark.parametrize("error", [BlockingIOError(10035, ""), ConnectionAbortedError(10053, "")])
def test_what_the_socket_refuses_is_left_to_pika(imitation, monkeypatch, error):
    def refuse(_socket, _data):
        raise error

    monkeypatch.setattr(socket.socket, "send", refuse)
    assert imitation.send(b"hello") == (b"", HELLO)


@pytest.mark.parametrize(("release", "by_pika"), [("1.5.2", 3), ("1.6.0", 4)])
def test_the_broker_gets_the_same_messages_either_way(monkeypatch, release, by_pika):
    # The first takes the short cut. The next is too large, and the others must not overtake it.
    bodies, key, received, usual = [b"a", b"b" * 5000, b"c", b""], run_name(), [], []
    monkeypatch.setattr(pika, "__version__", release)

    def subscribe(channel):
        channel.queue_declare(key, exclusive=True, callback=lambda _: None)
        channel.queue_bind(key, "amq.topic", key, callback=lambda _: None)
        channel.basic_consume(key, receive, auto_ack=True, callback=lambda _: send(channel))

    def send(channel):
        publish = channel.basic_publish
        channel.basic_publish = lambda *message: usual.append(publish(*message))
        sender = Sender(channel)
        for body in bodies:
            sender.send(key, body)

    def receive(_channel, _delivery, _properties, body):
        received.append(body)
        if len(received) == len(bodies):
            connection.close()

    connection = pika.SelectConnection(
        pika.URLParameters(broker_url()),
        on_open_callback=lambda opened: opened.channel(on_open_callback=subscribe),
        on_close_callback=lambda closed, _: closed.ioloop.stop(),
    )
    connection.ioloop.call_later(30, connection.ioloop.stop)
    connection.ioloop.start()
    connection.ioloop.close()
    assert (received, len(usual)) == (bodies, by_pika)
