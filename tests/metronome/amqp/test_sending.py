import socket
from types import SimpleNamespace

from hypothesis import given
from hypothesis import strategies as st
from pika import frame, spec

from metronome.amqp.sending import Sender, marshalled


@given(st.integers(1, 2047), st.text(max_size=50), st.binary(min_size=1, max_size=4088))
def test_the_bytes_are_those_that_pika_would_send(channel, key, body):
    frames = [
        frame.Method(channel, spec.Basic.Publish(exchange="amq.topic", routing_key=key)),
        frame.Header(channel, len(body), spec.BasicProperties()),
        frame.Body(channel, body),
    ]
    assert marshalled(channel, key, body) == b"".join(each.marshal() for each in frames)


def test_a_full_socket_loses_and_reorders_nothing():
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
    bodies = [b"%4000d" % number for number in range(500)]
    sender = Sender(channel)
    with near, far, far.makefile("rb") as received:
        for body in bodies:
            sender.send("key", body)
        near.close()
        assert 0 < len(waiting) < len(bodies)
        assert received.read() + b"".join(waiting) == b"".join(
            marshalled(1, "key", b) for b in bodies
        )
