from hypothesis import given
from hypothesis import strategies as st

from metronome.amqp.address import pattern, run_of
from metronome.amqp.frames import Presence
from metronome.amqp.onlooker import Roll


@given(st.text(min_size=1))
def test_a_runs_name_is_read_back_from_its_keys(name):
    assert run_of(pattern(name, "presence", "v1")) == name


def test_the_roll_says_who_waits_for_whom_and_forgets_the_silent():
    now = 0
    roll = Roll(lambda: now)
    roll.hear("a", Presence("v3", "vehicle"))
    now = 4
    for run, word in [
        ("b", Presence("garage", "garage")),
        ("a", Presence("v10", "vehicle")),
        ("a", Presence("v2", "vehicle", "busy")),
        ("a", Presence("metronome", "metronome", absent=("v3",))),
    ]:
        roll.hear(run, word)
    assert [(s.run, s.id, s.state, s.waiting_for) for s in roll.call()] == [
        ("a", "metronome", "waiting", ("v3",)),
        ("a", "v2", "busy", ()),
        ("a", "v10", "ready", ()),
        ("b", "garage", "waiting", ("metronome",)),
    ]
