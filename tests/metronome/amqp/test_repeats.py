from itertools import pairwise

from metronome.agent import Closing
from metronome.amqp.coordinator import Coordinator
from metronome.amqp.frames import Presence, WakeUp
from metronome.parcel import pack


def test_an_agent_that_keeps_asking_is_answered_rarely_but_never_starved():
    sent, answered = [], []
    metronome = Coordinator([pack(Closing("v1"))], [], sent.append)
    for beat in range(1, 1001):
        sent.clear()
        metronome.receive(Presence("v1", "vehicle", pid=1))
        answered += [beat] * any(isinstance(frame, WakeUp) for frame in sent)
    assert answered[:6] == [1, 2, 4, 8, 16, 32]
    assert max(later - earlier for earlier, later in pairwise(answered)) == 16
