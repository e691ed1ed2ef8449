"""The timetable of a fleet with types, on a street with passes and rounds."""

from agents.incidents import Breakdown
from agents.messages import Leg, Order
from decision_center.gritting.timetable import Timetable
from solver.gritting.situation import Underway
from solver.gritting.town import Due, Town
from solver.model import Drive, Fleet, Pass, Priority, Refill, Service, Street, Timing, VehicleType

HIGH = Street("high", "a", "b", 10, two_way=True, service=Service(2, passes=(1, 1), priority="x"))


def there(start):
    return Drive("high", "a", "b", start, start + 10, True)


def back(start):
    return Drive("high", "b", "a", start, start + 10, True)


def order(vehicle, keep, *drives):
    return Order(vehicle, keep, tuple(Leg(*drive) for drive in drives))


def timetable(*orders, **van):
    fleet = Fleet("a", 9, types=(VehicleType("big", 2), VehicleType("van", **van)))
    made = Timetable(Town([HIGH], fleet, Timing(), priorities=[Priority("x", rounds=2, every=50)]))
    for each in orders:
        made.follow(each)
    return made


def project(timetable, until):
    return timetable.project(until, lambda *street: None)


BOTH = (order("big-1", 0, there(5), back(15)), order("van-1", 0, there(50), back(60)))


def test_a_situation_has_the_passes_that_are_left_and_each_type_s_vehicles():
    situation = project(timetable(*BOTH), 10).situation
    assert situation.passes == {"high": [Due("b", 0), Due("a", 1), Due("b", 1)]}
    assert situation.underway == [
        Underway(Pass("high", "a"), 15, 2, [Pass("high", "b")], "big", serving=True, left=5)
    ]
    assert [way.start for way in situation.parked[0]] == [50, 60]
    assert (situation.parked_types, situation.spares) == (["van"], {"big": 1, "van": None})


def test_passes_that_were_given_up_are_not_asked_for_again():
    night = timetable(BOTH[0])
    night.work.abandon("high", [Due("a", 1), Due("b", 1)])
    assert project(night, 10).situation.passes == {"high": [Due("b", 0)]}
    assert (project(night, 15).situation.streets, night.work.count) == ({}, 2)


def test_a_new_route_goes_to_the_lowest_free_vehicle_of_its_type():
    projection = project(timetable(*BOTH), 10)
    later = [there(50), back(60)]
    orders = projection.orders([[back(15)], [], later], ["big", "van", "big"])
    assert orders == (order("van-1", 0), order("big-2", 0, *later))
    assert projection.reassigned(orders) == 2


def test_passes_of_one_street_that_are_only_retimed_are_not_reassigned():
    projection = project(timetable(*BOTH), 10)
    orders = projection.orders([[back(16)], [there(51), back(61)]], ["big", "van"])
    assert (len(orders), projection.reassigned(orders)) == (2, 0)


def test_a_vehicle_reloads_at_the_end_where_it_finished_until_its_shift_is_over():
    night = timetable(order("van-1", 0, there(0)), ends=("b",), refill=Refill(("b",), 5), shift=40)
    assert project(night, 30).situation.underway == [Underway(Pass("", "b"), 35, 0, [], "van")]
    assert project(night, 36).situation.underway == []
    night.add_incident(Breakdown(36, "big-1"))
    assert project(night, 36).trouble.reserves == [0]


def test_a_vehicle_that_may_end_anywhere_can_go_on_from_its_last_leg():
    night = timetable(order("van-1", 0, there(0)), ends="anywhere")
    assert [vehicle.ready for vehicle in project(night, 5).situation.underway] == [10]
    assert project(night, 11).situation.underway == []
