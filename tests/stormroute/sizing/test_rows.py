from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from stormroute.sizing.rows import COST_NOISE, chosen, dips
from tests.support.fleets import night, rows

PLANS = st.builds(night, st.floats(100, 104), st.floats(0.97, 1))


def test_only_a_real_saving_is_taken_at_the_price_of_punctuality():
    smaller, lucky, cheap = night(100), night(99, 0.99), night(90, 0.99)
    assert chosen([smaller, lucky], smaller) is smaller
    assert chosen([smaller, cheap], smaller) is cheap
    assert dips(rows(smaller, cheap)) == [2]


@given(st.lists(PLANS, min_size=2, max_size=6))
def test_a_larger_fleet_is_never_dearer_nor_later_through_noise(plans):
    table = [plans[0]]
    for count in range(2, len(plans) + 1):
        table.append(chosen(plans[:count], table[-1]))
        assert table[-1].cost <= plans[count - 1].cost * (1 + COST_NOISE)
    for smaller, larger in pairwise(table):
        assert larger.cost <= smaller.cost
        assert larger.on_time >= smaller.on_time or larger.cost * (1 + COST_NOISE) < smaller.cost
