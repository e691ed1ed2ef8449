from stormroute.sizing.advice import Advice
from tests.support.fleets import night, rows


def test_a_saving_within_the_noise_buys_no_truck():
    advice = Advice(rows(night(150), night(100, 0.99), night(99.5)))
    assert advice.sentence() == (
        "2 trucks, since 99.0% of the work is on time; with 1, the cost is 51% above the lowest; "
        "more would save 0.5% of the cost and put 100% on time."
    )
    assert advice.close_calls == []


def test_promises_buy_a_truck_that_saves_nothing():
    assert Advice(rows(night(100, 0.95), night(100))).recommended.size == 2


def test_a_late_priority_is_not_lost_in_the_whole():
    advice = Advice(rows(night(100, 0.99, main=0.8), night(100, main=1.0)))
    assert 'with 1, only 80.0% of "main" is on time' in advice.sentence()


def test_with_prices_it_is_the_least_money_that_keeps_the_promises():
    table = rows(night(900, 0.5, money=10), night(200, money=20), night(100, money=30))
    assert Advice(table).recommended.size == 2


def test_a_wanted_share_decides_alone():
    table = rows(night(900, 0.5), night(200, 0.9), night(100, 0.97))
    assert [Advice(table, share).recommended.size for share in (0.5, 0.9, 0.95)] == [1, 2, 3]
    assert Advice(table, 0.99).sentence() == (
        "No size that was tried is enough: with 3 trucks, only 97.0% is on time."
    )


def test_a_size_at_the_edge_of_the_rule_is_a_close_call():
    assert Advice(rows(night(102.2), night(100))).close_calls == [1, 2]


def test_the_worst_breakdown_must_be_survived():
    worst = [night(9, 0.1, missed=3), night(99, overdue=1), night(120, 0.8), night(110)]
    assert Advice(rows(*[night(100)] * 4, worst=worst)).recommended.size == 4
    assert Advice(rows(*[night(100)] * 4, worst=worst), 0.8).recommended.size == 3


def test_a_size_that_a_breakdown_rules_out_does_not_set_the_price():
    table = rows(night(9, money=10), night(8, money=20), worst=[night(9, 0.6), night(9)])
    assert Advice(table).recommended.size == 2
