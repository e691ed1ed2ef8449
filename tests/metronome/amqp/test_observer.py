from hypothesis import given
from hypothesis import strategies as st

from metronome.amqp.address import pattern, run_of
from metronome.amqp.frames import Presence
from metronome.amqp.observer import Directory


@given(st.text(min_size=1))
def test_a_runs_name_is_read_back_from_its_keys(name):
    assert run_of(pattern(name, "presence", "v1")) == name


def test_the_directory_says_who_waits_for_whom_and_forgets_the_silent():
    now = 0
    directory = Directory(lambda: now)
    directory.receive("a", Presence("v3", "vehicle"))
    now = 4
    for run, word in [
        ("b", Presence("garage", "garage")),
        ("a", Presence("v10", "vehicle")),
        ("a", Presence("v2", "vehicle", "busy")),
        ("a", Presence("metronome", "metronome", absent=("v3",))),
    ]:
        directory.receive(run, word)
    assert [(s.run, s.id, s.state, s.waiting_for) for s in directory.statuses()] == [
        ("a", "metronome", "waiting", ("v3",)),
        ("a", "v2", "busy", ()),
        ("a", "v10", "ready", ()),
        ("b", "garage", "waiting", ("metronome",)),
    ]
