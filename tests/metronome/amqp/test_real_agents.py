"""Real nights, on a bus that repeats, delays, reorders and loses frames, and restarts anyone."""

from functools import cache
from queue import SimpleQueue
from time import sleep

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stormroute
from metronome.amqp.coordinator import Coordinator
from metronome.amqp.frames import Presence, WakeUp
from metronome.amqp.host import Host
from metronome.parcel import MessageDecoder, pack
from stormroute.kinds.gritting.generate import grid
from stormroute.kinds.rescue.generate import flood
from stormroute.runtime import roles
from stormroute.runtime.settings import Flags, choose_policy, simulation_of
from tests.support.mayhem import answer

DECODER = MessageDecoder(roles.load_messages())


@cache
def night(kind):
    town, planner = (
        (grid(1, 16, 0.4), "vnd") if kind == "gritting" else (flood(1, requests=8), "bfi")
    )
    simulation = simulation_of(town, kind)
    opening = simulation.opening(town, choose_policy(town, kind, Flags(seed=0, planner=planner)))
    calm = answer(stormroute.run(town, planner=planner).to_dict())
    return [pack(message) for message in opening], calm, lambda end: simulation.result(town, end)


@pytest.mark.parametrize("kind", ["gritting", "flood"])
@settings(max_examples=12)
@given(random=st.randoms(use_true_random=True))
def test_the_result_is_always_that_of_the_calm_run(kind, random):
    opening, calm, result_of = night(kind)
    flying, hosts, jobs_done = [], {}, SimpleQueue()
    metronome = Coordinator(opening, ["decision_center"], flying.append)

    def start(name):
        role = roles.role_of(name)
        hosts[name] = Host(name, role, roles.create, DECODER, flying.append, jobs_done.put)

    while not metronome.finished:
        while not jobs_done.empty():
            jobs_done.get()()
        luck = random.random()
        if not flying:
            sleep(0.001 * ("decision_center" in metronome.busy))
            metronome.beat()
            for host in hosts.values():
                host.announce()
        elif luck < 0.001 and hosts:
            hosts[name := random.choice(sorted(hosts))].cancel_job()
            start(name)
        elif (frame := flying.pop(random.randrange(len(flying)))) and luck > 0.05:
            flying += [frame] * (luck < 0.3)
            for name in set(frame.absent if isinstance(frame, Presence) else ()) - set(hosts):
                start(name)
            (hosts[frame.agent] if isinstance(frame, WakeUp) else metronome).receive(frame)
    (account,) = DECODER.unpack(metronome.schedule.output)
    assert answer(result_of(account).to_dict()) == calm
