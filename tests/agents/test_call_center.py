from agents.call_center import CallCenter, CallCenterBriefing
from agents.rescue import Call, Request
from metronome.agent import Step


def test_each_notice_is_published_at_its_time():
    late, early = (Call(time, Request("r", "a", time, 99, 1, 1, "boat")) for time in (9, 4))
    center = CallCenter()
    assert center.step(0, [CallCenterBriefing((late, early))]) == Step([], 4)
    assert center.step(4, []) == Step([early], 9)
    assert center.step(9, []) == Step([late], None)
