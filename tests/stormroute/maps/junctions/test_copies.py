"""Stretches that are drawn more than once."""

import random
from itertools import pairwise

import pytest

from stormroute.maps.junctions.neighbours import neighbours
from stormroute.maps.junctions.sketch import Sketch
from stormroute.maps.lines import Line
from tests.support.drawings import drawn, lengths, town_of
from tests.support.maps import BLOCKS, osm, streets

BEND = [(0, 0), (100, 0), (100, 100)]
RING = [(0, 0), (100, 0), (100, 100), (0, 100), (0, 0)]


@pytest.mark.parametrize(
    "copy",
    [
        BEND,
        BEND[::-1],
        [(0, 0), (30, 0), (100, 0), (100, 45), (100, 100)],
        [(0.3, 0.2), (50, -0.4), (100.3, 0.3), (99.8, 100.2)],
        [(0, 1), (99, 1), (99, 100)],
    ],
)
def test_a_line_drawn_twice_is_one_street(tmp_path, copy):
    town = town_of(tmp_path, drawn(*BEND), drawn(*copy))
    assert lengths(town) == {"f1": 200}
    assert {(each.line.id, each.drivable) for each in town.street_map.left_out} == {("f2", False)}


def test_copies_may_be_cut_elsewhere(tmp_path):
    parts = drawn((0, 0), (40, 0)), drawn((40, 0), (100, 0), (100, 100))
    assert lengths(town_of(tmp_path, drawn(*BEND), *parts)) == {"f1": 200}
    assert lengths(town_of(tmp_path, *parts, drawn(*BEND))) == {"f1": 40, "f2": 160}


@pytest.mark.parametrize(
    "copy", [RING[::-1], [*RING[2:], *RING[1:3]], [(50, 0), *RING[1:], (50, 0)]]
)
def test_a_loop_is_the_same_from_any_start(tmp_path, copy):
    assert lengths(town_of(tmp_path, drawn(*RING), drawn(*copy))) == {"f1": 400}


@pytest.mark.parametrize("back", [(0, 0), (0, 0.8)])
def test_a_route_that_comes_back_along_itself_is_two_way(tmp_path, back):
    town = town_of(tmp_path, drawn(*BEND, (100, 0.1), back, oneway="yes"))
    assert (lengths(town), streets(town)["f1"].two_way) == ({"f1": 200}, True)


@pytest.mark.parametrize(
    ("points", "oneway", "two_way"),
    [(BEND[::-1], "yes", True), (BEND, "-1", True), (BEND, "yes", False), (BEND, "no", True)],
)
def test_a_street_may_be_driven_as_any_copy_may(tmp_path, points, oneway, two_way):
    copies = drawn(*BEND, oneway="yes"), drawn(*points, oneway=oneway)
    town = town_of(tmp_path, *copies, drawn(*RING[2:]))
    assert streets(town)["f1"].two_way == two_way


@pytest.mark.parametrize(
    "other",
    [
        drawn((0, 0), (100, 20), (200, 0)),
        drawn((0, 0), (10, 4), (190, 4), (200, 0)),
        drawn((0, 0), (15, 0.03), (30, 0.9), (50, 3), (100, 30)),
        drawn((0, 0), (12, 1.2), (20, 6), (30, 30)),
        drawn((0, 0), (200, 0), bridge="yes"),
    ],
    ids=["crescent", "carriageway", "slip road", "tight slip road", "upper deck"],
)
def test_a_street_beside_or_above_another_is_its_own(tmp_path, other):
    town = town_of(tmp_path, drawn((0, 0), (200, 0)), other)
    assert (list(streets(town)), town.street_map.left_out) == (["f1", "f2"], [])


def test_a_shared_stretch_is_picked_by_either_route(tmp_path):
    first = drawn((0, 0), (300, 0), route="1")
    second = drawn((100, 50), (100, 0), (200, 0), (200, 50), route="2", name="High Street")
    town = town_of(tmp_path, first, second, treat=["route=2"], priority=["route=1:2"])
    treated = {s.id: (s.name, s.service.late) for s in town.scenario.streets if s.service}
    assert treated == {
        "f1_2": ("High Street", 0.6),
        "f2_1": ("High Street", None),
        "f2_2": ("High Street", None),
    }


def test_streets_that_met_only_the_copy_meet_the_line_that_stays(tmp_path):
    copy, across = drawn((0, 1), (80, 1), (200, 1)), drawn((80, -50), (80, 1), (80, 50))
    town = town_of(tmp_path, drawn((0, 0), (200, 0)), copy, across)
    assert lengths(town) == {"f1_1": 80, "f1_2": 120, "f3_1": 50, "f3_2": 50}


def test_a_stated_length_is_shared_between_the_pieces(tmp_path):
    lines = drawn((0, 0), (100, 0), metres=120), drawn((25, 0), (25, 50), metres=50)
    town = town_of(tmp_path, *lines, length_column="metres", length_unit="m")
    assert lengths(town) == {"f1_1": 30, "f1_2": 90, "f2": 50}


def test_ways_over_the_same_nodes_are_one_street(load):
    town = load(osm(BLOCKS | {6: [5, 2], 7: [6, 5, 8]}, {n: {"oneway": "yes"} for n in (5, 6)}))
    ends = {s.id: s.origin + s.target for s in town.scenario.streets if s.two_way}
    assert ends == {"w1": "12", "w2": "23", "w3": "35", "w4": "51", "w5": "25", "w7": "58"}


def test_a_heap_of_lines_is_not_searched():
    heap = [Line(f"f{n}", [(0, 3 * n), (9000, 9000 + 3 * n)], {}) for n in range(1200)]
    assert neighbours(Sketch(heap)) is None


def random_routes(random_numbers, noise):
    """Walks over a grid of 100 m blocks, each with its own vertices, and the blocks' sides."""
    routes, sides, visited = [], set(), [(0, 0)]
    for number in range(6):
        walk = [random_numbers.choice(visited)]
        for _ in range(8):
            east, north = random_numbers.choice([(0, 100), (0, -100), (100, 0), (-100, 0)])
            walk.append((walk[-1][0] + east, walk[-1][1] + north))
        points = walk[:1]
        for (x, y), end in pairwise(walk):
            shares = sorted(random_numbers.sample(range(1, 10), random_numbers.randrange(3)))
            points += [(x + (end[0] - x) * s / 10, y + (end[1] - y) * s / 10) for s in shares]
            points.append(end)
        shaken = [[v + random_numbers.uniform(-noise, noise) for v in point] for point in points]
        routes.append(drawn(*shaken, route=number))
        sides |= {(number, frozenset(side)) for side in pairwise(walk)}
        visited += walk
    return routes, sides


@pytest.mark.parametrize("noise", [0, 0.01, 0.15, 0.5])
@pytest.mark.parametrize("seed", range(5))
def test_each_side_of_a_block_is_treated_once_however_routes_wander(tmp_path, seed, noise):
    routes, sides = random_routes(random.Random(seed), noise)
    town = town_of(tmp_path, *routes, treat=["route=5"])
    treated = sum(line.length for street, line in town.roads if street.service)
    assert sum(lengths(town).values()) == pytest.approx(100 * len({s for _, s in sides}), abs=30)
    assert treated == pytest.approx(100 * sum(route == 5 for route, _ in sides), abs=15)
    assert min(lengths(town).values()) > 5
