from hypothesis import given
from hypothesis import strategies as st

from stormroute.sizing.ladder import gaps, rungs
from stormroute.sizing.mix import Mix, covers
from stormroute.sizing.rows import Row
from tests.support.fleets import night


@given(st.dictionaries(st.sampled_from("abcde"), st.integers(1, 9), min_size=1), st.integers(1, 50))
def test_sizes_grow_a_truck_at_a_time_through_the_scenarios_own_fleet(own, size):
    mix = Mix(own)
    assert mix.counts(sum(own.values())) == own
    assert mix.size_of(mix.counts(size)) == size
    assert covers(mix.counts(size + 1), mix.counts(size))


def test_a_long_range_is_sampled_and_then_filled_in_around_the_best():
    assert rungs(2, 3, own=5) == {2, 3, 4, 5}
    assert rungs(2, 3, own=50) == {2, 3, 50}
    assert rungs(1, 91, None) == set(range(1, 92, 10))
    table = [Row(size, {}, night(1)) for size in (1, 9, 17, 25)]
    assert gaps(table, table[2]) == {11, 13, 15, 18}
