from itertools import permutations

from agents.incidents import Alert, Breakdown, Closure
from agents.messages import Leg, LegDriven, Order
from agents.vehicle import Itinerary, Vehicle
from metronome import Step

OUT = Leg("out", "depot", "a", 2, 5, True)
BACK = Leg("back", "a", "depot", 5, 9, False)
ORDER = Order("v1", 0, (OUT, BACK))


def clear_after(incident):
    itinerary = Itinerary("v1", [OUT, BACK])
    itinerary.add_incidents([incident])
    return itinerary.clear


def test_a_leg_that_has_begun_is_finished():
    assert [clear_after(Breakdown(time, "v1")) for time in (1, 2, 4, 5)] == [0, 1, 1, 2]
    assert [clear_after(Closure(time, "back")) for time in (4, 5)] == [1, 2]


def test_other_vehicles_breakdowns_and_closures_that_end_in_time_stop_nothing():
    assert clear_after(Breakdown(0, "v2")) == clear_after(Closure(1, "back", until=5)) == 2


def test_a_vehicle_waits_at_a_barrier_for_its_order_whichever_it_heard_of_first():
    for inbox in permutations([ORDER, Alert("v1", (Closure(0, "back", until=6),))]):
        vehicle = Vehicle("v1")
        assert vehicle.step(0, inbox) == Step([], 5)
        assert vehicle.step(5, []) == Step([LegDriven("v1", OUT)], None)
        later = Leg("back", "a", "depot", 20, 24, False)
        assert vehicle.step(20, [Order("v1", 1, (later,))]) == Step([], 24)
