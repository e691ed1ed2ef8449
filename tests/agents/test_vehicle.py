import pytest

from agents.messages import Leg, LegDriven, Order
from agents.vehicle import Vehicle
from metronome import Step

OUT = Leg("out", "depot", "a", 2, 5, True)
BACK = Leg("back", "a", "depot", 5, 9, False)
ROUND = Leg("round", "a", "depot", 5, 20, True)


@pytest.fixture
def vehicle():
    vehicle = Vehicle("v1")
    assert vehicle.step(0, [Order("v1", 0, (OUT, BACK))]) == Step([], 5)
    return vehicle


def test_each_leg_is_reported_at_its_end(vehicle):
    assert vehicle.step(5, []) == Step([LegDriven("v1", OUT)], 9)
    assert vehicle.step(9, []) == Step([LegDriven("v1", BACK)], None)


def test_an_order_replaces_what_follows_the_kept_legs(vehicle):
    assert vehicle.step(3, [Order("v1", 1, (ROUND,))]) == Step([], 5)
    assert vehicle.step(5, []) == Step([LegDriven("v1", OUT)], 20)


def test_a_vehicle_can_be_left_at_the_depot(vehicle):
    assert vehicle.step(1, [Order("v1", 0, ())]) == Step([], None)


def test_a_leg_that_has_begun_cannot_be_dropped(vehicle):
    with pytest.raises(ValueError, match="already begun"):
        vehicle.step(3, [Order("v1", 0, ())])


def test_an_order_cannot_keep_legs_that_were_never_given(vehicle):
    with pytest.raises(ValueError, match="keep 3 of 2 legs"):
        vehicle.step(1, [Order("v1", 3, ())])
