import pytest

from agents.rescue import Delay, Delayed, Dispatch, OrderedStop, Stop, StopMade, UnitBriefing
from agents.unit import RescueUnit

THERE, BACK = OrderedStop("r1", "a", 3, 0, 100, 60), OrderedStop(None, "base", 0, 0, 100, 0)


def story(*delays):
    unit, log = RescueUnit("u1"), []
    step = unit.step(0, [UnitBriefing("u1", delays), Dispatch("u1", 0, (THERE, BACK))])
    while (now := step.wake_at) is not None:
        step = unit.step(now, [])
        log += [(now, message) for message in step.send]
    return log


def test_a_delay_is_reported_when_the_unit_should_have_arrived_or_left():
    assert story(Delay("a", 100, 101, travel=50, per_person=10)) == [
        (100, Delayed("u1", 50, 0)),
        (210, Delayed("u1", 50, 30)),
        (240, StopMade("u1", Stop("r1", 3, 0, 150, 240))),
        (340, StopMade("u1", Stop(None, 0, 240, 340, 340))),
    ]


def test_delays_that_overlap_add_up():
    first, second = Delay("a", 0, 200, travel=20, per_person=4), Delay("a", 90, 110, 30, 6)
    assert story(first, second) == story(Delay("a", 0, 200, travel=50, per_person=10))


def test_a_delay_ends_before_its_until_and_spares_a_return():
    assert story(Delay("a", 0, 100, travel=50), Delay("base", 0, 999, travel=50)) == story()


def test_a_unit_that_has_set_off_is_not_redirected():
    unit = RescueUnit("u1")
    unit.step(0, [Dispatch("u1", 0, (THERE, BACK))])
    with pytest.raises(ValueError, match="having begun 1"):
        unit.step(1, [Dispatch("u1", 0, ())])
