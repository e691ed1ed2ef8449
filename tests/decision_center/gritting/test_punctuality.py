import pytest

from decision_center.gritting.front import Forecast, Front
from decision_center.gritting.punctuality import punctuality
from solver.gritting.town import Town
from solver.model import Fleet, Priority, Service, Street, Timing

TOWN = Town(
    [], Fleet(), Timing(half_window=5, early=2, late=3), priorities=[Priority("first", late=0)]
)
TWO_MINIMA = Service(curve=((0, 9), (10, 1), (15, 11), (20, 1), (30, 9)))


def timed(service, start, onset=15):
    weather = Front(Forecast(0, 1, {} if onset is None else {"s": onset}))
    return punctuality(Street("s", "a", "b", 1, service=service), start, weather, TOWN)


@pytest.mark.parametrize(
    ("service", "onset"),
    [
        (Service(), 15),
        (Service(early=0, late=0), 15),
        (Service(window=(10, 20)), 55),
        (Service(curve=((0, 9), (10, 1), (20, 1), (30, 9))), 55),
    ],
)
def test_a_pass_is_on_time_from_10_to_20_give_or_take_rounding(service, onset):
    starts = (9, 10 - 1e-9, 10, 15, 20, 20 + 1e-9, 22)
    assert [timed(service, start, onset).lateness for start in starts] == [-1, 0, 0, 0, 0, 0, 2]


def test_a_pass_has_its_window_its_cost_and_its_timeliness():
    passes = [timed(Service(), start) for start in (7, 12, 24)]
    assert passes == [((10, 20), 6, -3), ((10, 20), 0, 0), ((10, 20), 12, 4)]
    assert [each.timeliness for each in passes] == ["early", "on_time", "late"]


def test_a_street_that_the_weather_never_reaches_is_always_on_time():
    assert timed(Service(), 1000, onset=None) == (None, 0, 0)


def test_between_two_minima_a_pass_is_measured_from_the_nearer():
    passes = [timed(TWO_MINIMA, start) for start in (10, 12, 15, 19, 20)]
    assert [each.cost for each in passes] == [1, 5, 11, 3, 1]
    assert [each.lateness for each in passes] == [0, 2, 5, -1, 0]


def test_a_dip_that_is_not_the_lowest_is_not_on_time():
    service = Service(curve=((0, 9), (10, 2), (15, 11), (20, 1), (30, 9)))
    assert timed(service, 10).lateness == -10


def test_a_curve_that_ends_level_at_its_lowest_is_on_time_for_ever():
    assert timed(Service(curve=((0, 9), (10, 1), (20, 1))), 500) == (None, 1, 0)


def test_under_a_priority_with_no_late_cost_only_the_last_piece_of_a_curve_is_late():
    service = Service(curve=((0, 0), (10, 0), (20, 5), (30, 55)), priority="first")
    assert [timed(service, start)[1:] for start in (5, 14, 22)] == [(0, 0), (2, 0), (15, 2)]
