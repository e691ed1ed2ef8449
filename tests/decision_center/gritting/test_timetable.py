import pytest

from agents.messages import Leg, Order
from decision_center.gritting.timetable import Timetable
from solver.gritting.situation import Underway
from solver.gritting.town import Town
from solver.model import Drive, Fleet, Pass, Refill, Service, Street, Timing


def loops(names, fleet):
    streets = [Street(name, "n", "n", 10, service=Service(demand=2)) for name in names]
    return Timetable(Town(streets, fleet, Timing()))


def drive(street, start):
    return Drive(street, "n", "n", start, start + 10, True)


def order(vehicle, keep, *drives):
    return Order(vehicle, keep, tuple(Leg(*d) for d in drives))


@pytest.fixture
def projection():
    """At time 10, v1 has begun its last leg, v2 is parked and v3 is on the road."""
    timetable = loops("abcde", Fleet("n", 10, vehicles=5))
    timetable.follow(order("v1", 0, drive("a", 10)))
    timetable.follow(order("v2", 0, drive("b", 11)))
    timetable.follow(order("v3", 0, drive("c", 0), drive("d", 10), drive("e", 20)))
    return timetable.project(10, lambda *street: None)


def test_a_leg_that_begins_at_the_window_s_end_is_frozen(projection):
    situation = projection.situation
    assert list(situation.streets) == ["b", "e"]
    assert situation.underway == [Underway(Pass("d", "n"), 20, 4, [Pass("e", "n")], serving=True)]
    assert situation.parked == [[Pass("b", "n")]]
    assert (situation.earliest, situation.spare) == (10, 2)


def test_a_waiting_vehicle_is_projected_to_where_it_stands():
    timetable = loops("ab", Fleet("n", 10, vehicles=1))
    timetable.follow(order("v1", 0, drive("a", 0), drive("b", 50)))
    projection = timetable.project(30, lambda *street: None)
    assert projection.situation.underway == [
        Underway(Pass("a", "n"), 10, 2, [Pass("b", "n")], serving=True)
    ]
    assert projection.orders([[drive("b", 30)]]) == (order("v1", 1, drive("b", 30)),)


def test_only_a_street_that_changes_vehicle_is_reassigned(projection):
    retimed = projection.orders([[drive("e", 25)], [drive("b", 12)]])
    merged = projection.orders([[drive("e", 20), drive("b", 30)], []])
    swapped = projection.orders([[drive("b", 20)], [drive("e", 11)]])
    assert [projection.reassigned(orders) for orders in (retimed, merged, swapped)] == [0, 1, 2]


def test_an_unchanged_route_gets_no_order(projection):
    assert projection.orders([[drive("e", 20)], [drive("b", 11)]]) == ()


def test_a_new_route_goes_to_the_lowest_vehicle_left_at_the_depot(projection):
    assert projection.orders([[], [], [drive("b", 12)], [drive("e", 13)]]) == (
        order("v3", 2),
        order("v2", 0, drive("b", 12)),
        order("v4", 0, drive("e", 13)),
    )


def test_a_vehicle_that_is_home_begins_a_refill_no_sooner_than_the_window_s_end():
    fleet = Fleet("n", 2, vehicles=1, refill=Refill(("n",), time=5))
    timetable = loops("ab", fleet)
    timetable.follow(order("v1", 0, drive("a", 0)))
    projection = timetable.project(30, lambda *street: None)
    assert projection.situation.underway == [Underway(Pass("", "n"), 35, 0, [])]
    refill = Drive("", "n", "n", 30, 35, False)
    assert projection.orders([[drive("b", 35)]]) == (order("v1", 1, refill, drive("b", 35)),)
