from itertools import combinations as subsets
from itertools import product

from solver.periodic.model import Horizon, PeriodicService, PeriodicStreet
from solver.periodic.schedules import amounts, combinations, visits

WEEKDAYS = (1, 2, 3, 4, 5)
A = Horizon(working_days=WEEKDAYS)
B1 = Horizon(working_days=WEEKDAYS, builds_up=True, cyclic=False)
B2 = Horizon(working_days=WEEKDAYS, builds_up=True)


def test_each_class_of_demand_on_tuesday_and_friday():
    service = PeriodicService(demand=10)
    assert amounts(service, A, (2, 5)) == [10, 10]
    assert amounts(service, B1, (2, 5)) == [20, 30]
    assert amounts(service, B2, (2, 5)) == [40, 30]  # Saturday to Tuesday, Wednesday to Friday


def test_a_single_visit_finds_the_days_so_far_or_the_whole_cycle():
    assert amounts(PeriodicService(demand=10), B1, (3,)) == [30]
    assert amounts(PeriodicService(demand=10), B2, (3,)) == [70]


def test_production_varies_by_day_and_with_the_growth():
    service = PeriodicService(demand=(1, 2, 3, 4, 5, 6, 7))
    assert amounts(service, B1, (2, 5)) == [1 + 2, 3 + 4 + 5]
    assert amounts(service, B2, (2, 5)) == [6 + 7 + 1 + 2, 3 + 4 + 5]
    weekend_doubles = Horizon(builds_up=True, growth=(1, 1, 1, 1, 1, 2, 2))
    assert amounts(service, weekend_doubles, (2, 5)) == [12 + 14 + 1 + 2, 12]


def test_a_visit_takes_longer_and_costs_more_with_the_amount():
    service = PeriodicService(demand=10, time=8, time_per_unit=0.5, cost_per_unit=2)
    street = PeriodicStreet("s", "a", "b", 5, service=service)
    assert visits(street, B2, (2, 5)) == [(2, 40, 28, 85), (5, 30, 23, 65)]


def test_spacings_become_combinations():
    twice = PeriodicService(frequency=2, min_spacing=3, max_spacing=4)
    assert combinations(twice, B2) == ((1, 4), (1, 5), (2, 5))
    # Without a cycle, the gap over the weekend does not count.
    close = PeriodicService(frequency=2, min_spacing=2, max_spacing=2)
    assert combinations(close, B1) == ((1, 3), (2, 4), (3, 5))
    assert combinations(close, B2) == ()
    assert combinations(PeriodicService(frequency=3, min_spacing=2), B2) == ((1, 3, 5),)


def test_spacings_convert_as_they_filter_a_list_of_every_subset():
    days = (1, 2, 4, 5, 6, 8)
    for frequency, least, most, cyclic in product(range(1, 6), (1, 2, 3), (2, 4, 9), (True, False)):
        service = PeriodicService(frequency, min_spacing=least, max_spacing=most)
        listed = Horizon(9, days, cyclic, combinations=tuple(subsets(days, frequency)))
        assert combinations(service, Horizon(9, days, cyclic)) == combinations(service, listed)


def test_a_street_has_its_own_combinations_or_the_horizons_of_its_length():
    troyes = Horizon(combinations=(WEEKDAYS, (1, 4), (2, 5)))
    assert combinations(PeriodicService(frequency=2), troyes) == ((1, 4), (2, 5))
    assert combinations(PeriodicService(combinations=((6, 3),)), troyes) == ((3, 6),)


def test_a_long_horizon_with_no_combination_is_not_searched_through():
    winter = Horizon(62, tuple(range(1, 50)))
    assert combinations(PeriodicService(frequency=25, max_spacing=10), winter) == ()
