import math
from itertools import pairwise
from statistics import mean

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from solver.model import Service, Timing
from stormroute.errors import InputError
from stormroute.kinds.gritting.generate import grid
from stormroute.kinds.reading import validate


@pytest.mark.parametrize(
    ("nodes", "streets", "required", "unit", "interval"),
    [(25, 72, 36, 12, 25), (49, 151, 76, 12, 25), (100, 324, 162, 30, 10)],
)
def test_a_grid_has_the_sizes_of_the_paper(nodes, streets, required, unit, interval):
    town = grid(1, nodes, 0.1)
    assert (len(town.nodes), len(town.streets)) == (nodes, streets)
    assert sum(street.service is not None for street in town.streets) == required
    assert (town.seconds_per_unit, town.storm.reports[0].time) == (unit, interval)


@given(st.integers(), st.integers(4, 60), st.floats(0, 1))
def test_any_grid_is_strongly_connected_under_a_storm_within_bounds(seed, nodes, alpha):
    town = grid(seed, nodes, alpha)
    validate(replace(town, streets=tuple(replace(s, service=Service()) for s in town.streets)))
    validate(town)
    speeds = [town.storm.speed, *(report.speed for report in town.storm.reports)]
    assert all(0.1 <= speed <= 0.4 for speed in speeds)
    assert all(abs(after / before - 1) <= alpha + 1e-4 for before, after in pairwise(speeds))
    assert sum(speeds[:-1]) * town.storm.reports[0].time >= max(node.x for node in town.nodes)


def test_the_seed_gives_the_town_and_alpha_only_the_storm():
    calm, wild = grid(3, 25, 0.05), grid(3, 25, 0.4)
    assert calm == grid(3, 25, 0.05)
    assert (calm.streets, calm.fleet) == (wild.streets, wild.fleet)
    assert calm.storm != wild.storm
    assert calm.streets != grid(-3, 25, 0.05).streets


def test_grids_have_the_averages_of_the_recipe():
    def averages(towns):
        streets = [street for town in towns for street in town.streets]
        return (
            mean(street.time for street in streets),
            mean(street.service.demand for street in streets if street.service),
            mean(len(town.storm.reports) for town in towns),
        )

    ours = [grid(seed, 49, 0.05) for seed in range(20)]
    # Random points in adjacent cells are 1.088 cells apart, and the front crosses in 20 reports.
    assert averages(ours) == pytest.approx((1.088 * 100 / 7, 10.5, 20), rel=0.05)
    assert ours[0].timing == Timing(half_window=3, early=1, late=1)


@pytest.mark.parametrize(("nodes", "alpha"), [(3, 0.1), (10**9, 0.1), (25, -1), (25, math.nan)])
def test_an_impossible_grid_is_refused(nodes, alpha):
    with pytest.raises(InputError, match="must be from"):
        grid(1, nodes, alpha)
