"""Both ends of the protocol, joined by a list that misbehaves as a broker may."""

from queue import SimpleQueue

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metronome import AgentError, Closing, run_in_memory
from metronome.amqp.coordinator import Coordinator
from metronome.amqp.frames import Presence, Reply, WakeUp
from metronome.amqp.host import Host
from metronome.parcel import MessageDecoder, pack
from tests.support.relay import CLOSING, RACE, Order, Think, create, load_messages, role_of

DECODER = MessageDecoder(load_messages())
AGENTS = ["decision_center", "v1", "v2", "weather_station"]


def host(name, publish, call_soon=None):
    return Host(name, role_of(name), create, DECODER, publish, call_soon)


def coordinator(opening, publish):
    return Coordinator([pack(message) for message in opening], CLOSING, publish)


@settings(max_examples=150)
@given(st.randoms(use_true_random=True), st.integers(0, 400))
def test_no_fault_of_the_bus_or_restart_changes_the_output(random, faults):
    flying = []
    metronome = coordinator(RACE, flying.append)
    hosts = {name: host(name, flying.append) for name in AGENTS}
    for turn in range(faults + 5000):
        luck = random.random() if turn < faults else 1
        if luck < 0.01:
            metronome = coordinator(RACE, flying.append)
        elif luck < 0.04:
            name = random.choice(AGENTS)
            hosts[name] = host(name, flying.append)
        elif not flying or luck < 0.08:
            metronome.beat()
            for each in hosts.values():
                each.announce()
        else:
            frame = flying.pop(random.randrange(len(flying)))
            if luck < 0.15:
                continue
            if luck < 0.35:
                flying.append(frame)
            for station in (metronome, *hosts.values()):
                station.receive(frame)
        if metronome.finished:
            break
    output = DECODER.unpack(metronome.schedule.output)
    assert output == run_in_memory(RACE, create, closing=CLOSING)


def test_a_repeated_wake_up_gets_the_same_reply_without_a_second_job():
    said, callbacks = [], SimpleQueue()
    center = host("decision_center", said.append, callbacks.put)
    wake_up = WakeUp("s", "decision_center", 0, 0.0, [pack(Think("", 0))])
    center.receive(wake_up)
    center.receive(wake_up)
    callbacks.get(timeout=10)()
    center.receive(wake_up)
    busy, first, second = said
    assert (busy.state, type(first), second) == ("busy", Reply, first)
    assert callbacks.empty()


def test_a_replay_runs_no_job_and_gets_no_reply():
    said = []
    center = host("decision_center", said.append)
    center.receive(WakeUp("s", "decision_center", 0, 0.0, [pack(Think("", 0, 60))], replay=True))
    center.announce()
    assert said == [Presence("decision_center", "decision_center", "ready", "s", steps=1)]


def test_the_metronome_names_whom_it_does_not_hear_but_not_a_busy_agent():
    said = []
    metronome = coordinator([Order("v1", 1), Order("v2", 1)], said.append)
    assert said[-1].absent == ("v1", "v2")
    metronome.receive(Presence("v1", "vehicle"))
    metronome.receive(Presence("v2", "vehicle"))
    session = said[-1].session
    for _ in range(3):
        metronome.receive(Presence("v2", "vehicle", "busy", session, steps=1))
        silence = metronome.beat()
    assert (said[-1].absent, silence) == (("v1",), {"v1": 3, "v2": 1})
    assert [frame.agent for frame in said if isinstance(frame, WakeUp)] == ["v1", "v2"]


def test_a_message_with_a_wrong_type_is_refused_on_arrival():
    said = []
    metronome = Coordinator([pack(Closing(agent="v1")), pack(Order("v1", "many"))], [], said.append)
    metronome.receive(Presence("v1", "vehicle"))
    with pytest.raises(AgentError, match=r"v1 failed with ValidationError: .*laps"):
        host("v1", metronome.receive).receive(said[-1])


def test_a_fleet_that_is_still_arriving_is_not_silent():
    metronome = coordinator([Order(f"v{number}", 1) for number in (1, 2, 3)], lambda _: None)
    metronome.receive(Presence("v1", "vehicle"))
    metronome.beat()
    metronome.receive(Presence("v2", "vehicle"))
    assert metronome.beat() == {"v1": 2, "v2": 1, "v3": 1}
