import math
from itertools import combinations
from random import Random
from statistics import correlation

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from solver.model import Fleet, Service, Street, Timing
from stormroute.kinds.gritting.briefings import front
from stormroute.kinds.gritting.generate import grid, with_storm
from stormroute.kinds.gritting.generate.storms import wandering_storm
from stormroute.kinds.reading import read, validate
from stormroute.scenario import Report, Scenario, Storm
from tests.support.outside import data


def network(edges):
    streets = tuple(
        Street(str(number), str(a), str(b), time, two_way=True, service=Service(1))
        for number, (a, b, time) in enumerate(edges)
    )
    return Scenario(streets=streets, fleet=Fleet("0", 5))


def points(scenario):
    return {node.id: (node.x, node.y) for node in scenario.nodes}


@pytest.mark.parametrize(
    "edges", [[(0, 1, 3), (1, 2, 4), (2, 0, 5)], [(n, n + 1, 1 + n % 3) for n in range(80)]]
)
def test_a_network_that_fits_a_plane_keeps_its_lengths(edges):
    at = points(with_storm(network(edges), 1))
    lengths = [math.dist(at[str(a)], at[str(b)]) for a, b, _ in edges]
    assert lengths == pytest.approx([time for _, _, time in edges], abs=1e-3)


def test_a_grid_without_its_coordinates_is_laid_out_much_as_it_was():
    town = grid(1, 144)
    true, found = points(town), points(with_storm(replace(town, nodes=(), storm=None)))
    pairs = list(combinations(true, 2))
    distances = ([math.dist(at[a], at[b]) for a, b in pairs] for at in (true, found))
    assert correlation(*distances) > 0.95


def test_a_town_with_coordinates_keeps_them_and_its_own_settings():
    town = grid(1, 25)
    assert replace(with_storm(town, 1), storm=town.storm) == town


def test_the_seed_gives_the_storm():
    town = network([(0, 1, 3), (1, 2, 4)])
    assert with_storm(town, 1) == with_storm(town, 1)
    assert with_storm(town, 1).storm != with_storm(town, 2).storm


@given(st.lists(st.tuples(st.integers(0, 9), st.sampled_from([0, 0.01, 1, 7, 1e6])), min_size=1))
def test_the_storm_starts_before_any_tree_and_is_reported_until_it_has_crossed(branches):
    edges = [(parent % node, node, time) for node, (parent, time) in enumerate(branches, 1)]
    town = with_storm(network(edges), len(edges))
    validate(town)
    truth = front(town, reported=True)
    assert min(truth.onset(street.id) for street in town.streets) > 0
    assert truth.last_onset() <= town.storm.reports[-1].time
    # 20 reports at the forecast speed, and the speed stays between half and twice that.
    assert 10 <= len(town.storm.reports) <= 41


@pytest.mark.parametrize("seed", range(4))
def test_the_storm_is_sized_to_a_route_whatever_its_heading(seed):
    # Out and back takes 22, so the front is to cross in 33. It starts a tenth of the town short
    # of it, and so has six elevenths of its way to go to the street's middle.
    town = with_storm(network([(0, 1, 11)]), seed)
    assert front(town, reported=False).onset("0") == pytest.approx(18, rel=1e-4)
    assert [report.time for report in town.storm.reports[:2]] == [1.65, 3.3]
    assert town.timing == Timing(half_window=0.198)
    assert 33 * town.seconds_per_unit == pytest.approx(4 * 3600, rel=1e-4)


def test_reports_come_until_the_front_has_covered_the_distance():
    steady = wandering_storm(Random(0), forecast=2, alpha=0, interval=10, distance=61)
    assert steady == Storm(2, reports=tuple(Report(time, 2) for time in (10, 20, 30, 40)))


def test_a_wild_storm_stays_between_half_and_twice_its_forecast():
    wild = wandering_storm(Random(0), forecast=2, alpha=1, interval=1, distance=1000)
    speeds = [report.speed for report in wild.reports]
    assert (min(speeds), max(speeds)) == (1, 4)


def test_a_city_of_three_thousand_junctions_gets_a_storm():
    town = with_storm(read(data("carp-dialects/Beijing-10.english.txt")), 1)
    validate(town)
    assert len(town.nodes) == 2820
