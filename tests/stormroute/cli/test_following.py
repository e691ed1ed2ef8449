import msgspec

from agents.messages import Leg, Order, WeatherReport
from metronome.amqp.frames import Failure, Reply, WakeUp
from metronome.parcel import Answer, Parcel, pack
from stormroute.cli.following import Transcript, line


def test_each_message_is_told_once_and_briefly():
    order = pack(Order("v1", 0, (Leg("s", "a", "b", 0.0, 1.5, True),) * 3))
    wake_up = WakeUp("session", "v1", 0, 12.0, [order, Parcel("v1", msgspec.Raw(b"\x01"))])
    reply = Reply("session", 0, Answer("v1", [pack(WeatherReport(12.0, 0.5))], None))
    replay = WakeUp("later", "v1", 0, 12.0, [order], replay=True)
    frames = [wake_up, reply, wake_up, reply, replay, Failure("later", "v1", "KeyError", "s")]
    transcript = Transcript()
    leg = "(street=s from=a to=b start=0 end=1.5 served=True)"
    assert [line(entry) for frame in frames for entry in transcript.entries("x", frame)] == [
        f"x      12.00  v1 gets Order: vehicle=v1 keep=0 legs=[{leg}, {leg}, and 1 more]",
        "x      12.00  v1 gets unreadable",
        "x      12.00  v1 sends WeatherReport to decision_center: time=12 speed=0.5",
        "x      12.00  v1 fails KeyError: reason=s",
    ]
