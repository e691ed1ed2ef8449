import msgpack
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from metronome.amqp.frames import Failure, Reader, WakeUp, to_bodies
from metronome.parcel import pack
from tests.support.relay import Order

FAILURE = {"type": "Failure", "session": "s", "agent": "v1", "kind": "KeyError", "reason": "7"}


def test_a_frame_is_its_version_and_a_map():
    (body,) = to_bodies(Failure("s", "v1", "KeyError", "7"))
    assert msgpack.unpackb(body) == [1, FAILURE]


def test_numpy_scalars_travel_as_plain_numbers():
    assert pack(Order("v1", np.int64(3), np.float64(0.5))) == pack(Order("v1", 3, 0.5))


def test_a_large_frame_is_split_and_joined_in_any_order():
    frame = WakeUp("s", "v1", 0, 0.0, [pack(Order("v1", 1, padding=bytes(9 * 2**20)))])
    first, second, third = to_bodies(frame)
    assert len(first) < 16 * 2**20
    assert list(map(Reader().read, [third, first, first, second])) == [None, None, None, frame]


@pytest.mark.parametrize(
    "content",
    [
        [2, FAILURE],
        [1, {**FAILURE, "type": "Gossip"}],
        [1, {**FAILURE, "extra": 1}],
        [1, {**FAILURE, "reason": 7}],
        [1, {"type": "_Piece", "checksum": 0, "index": 2, "count": 2, "content": b""}],
        "hello",
    ],
)
def test_what_is_not_a_frame_is_refused(content):
    with pytest.raises(ValueError, match="frame"):
        Reader().read(msgpack.packb(content))


@given(st.integers(0, 100), st.binary(min_size=1, max_size=4))
def test_a_damaged_frame_is_read_or_refused_but_never_crashes(place, damage):
    (body,) = to_bodies(WakeUp("s", "v1", 0, 0.0, [pack(Order("v1", 1))]))
    try:
        frame = Reader().read(body[:place] + damage + body[place + len(damage) :])
    except ValueError:
        return
    assert isinstance(frame, WakeUp)
