import math
from itertools import combinations
from statistics import correlation

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from solver.model import Fleet, Service, Street
from stormroute.kinds.gritting.generate import grid, with_storm
from stormroute.kinds.reading import read, validate
from stormroute.scenario import Scenario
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
    storm, heading = town.storm, math.radians(town.storm.heading)
    along = [x * math.sin(heading) + y * math.cos(heading) for x, y in points(town).values()]
    speeds = [storm.speed, *(report.speed for report in storm.reports)]
    front = storm.position + sum(speeds[:-1]) * storm.reports[0].time
    assert storm.position < min(along) <= max(along) <= front + 1e-6 * abs(front)
    assert 10 <= len(storm.reports) <= 41


def test_a_city_of_three_thousand_junctions_gets_a_storm():
    town = with_storm(read(data("carp-dialects/Beijing-10.english.txt")), 1)
    validate(town)
    assert len(town.nodes) == 2820
