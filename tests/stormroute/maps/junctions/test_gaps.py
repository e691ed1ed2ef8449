"""Ends that just miss, and lines that run through junctions."""

import math

import pytest

from stormroute.errors import InputError, InputWarning
from tests.support.drawings import drawn, lengths, meet, town_of
from tests.support.maps import BLOCKS, left_out, osm

MAIN = drawn((0, 0), (200, 0), name="Main")


@pytest.mark.parametrize(
    "end", [[(80, 1.8)], [(80, -1.8)], [(80, 0), (80, -1.5)], [(80, -0.7), (80, -1.5)]]
)
@pytest.mark.parametrize("join_crossings", [False, True])
def test_an_undershoot_or_overshoot_ends_on_the_street(tmp_path, end, join_crossings):
    main = drawn((0, 0), (80, 0), (200, 0))
    town = town_of(tmp_path, main, drawn((80, 100), *end), join_crossings=join_crossings)
    assert lengths(town) == {"f1_1": 80, "f1_2": 120, "f2": 100}
    assert "loose ends joined to a line within 2 m: 1 (--snap)" in town.street_map.assumed


def test_ends_that_miss_from_both_sides_make_one_crossroads(tmp_path):
    town = town_of(tmp_path, MAIN, drawn((80, 100), (80, 0.9)), drawn((80.7, -1.2), (80, -100)))
    assert lengths(town) == {"f1_1": 80, "f1_2": 120, "f2": 100, "f3": 100}


def test_four_loose_ends_make_one_junction(tmp_path):
    tips = [(0.9, 0.3), (0.3, 0.9), (-0.9, -0.3), (-0.3, -0.9)]
    far = [(100, 0), (0, 100), (-100, 0), (0, -100)]
    town = town_of(tmp_path, *map(drawn, tips, far))
    assert (len(town.scenario.streets), len(town.scenario.nodes)) == (4, 5)


def test_a_corner_that_misses_is_joined_if_it_would_be_lost(tmp_path):
    town = town_of(tmp_path, MAIN, drawn((80, 1), (80, 50)), drawn((80, 1), (120, 31)))
    assert (len(town.scenario.streets), left_out(town)) == (4, {})


def test_a_line_may_end_on_itself(tmp_path):
    town = town_of(tmp_path, drawn((0, 0), (200, 0), (200, 50), (100, 50), (100, 1)))
    assert lengths(town) == {"f1_1": 100, "f1_2": 300}


def test_short_streets_and_carriageways_are_left_alone(tmp_path):
    stub, beside = drawn((50, 0), (50, 1.2)), drawn((100, 0), (110, 1.9), (200, 1.9))
    town = town_of(tmp_path, MAIN, stub, beside)
    assert (lengths(town)["f2"], len(town.scenario.nodes)) == (1, 6)


def test_a_wider_gap_earns_a_hint_that_works(tmp_path):
    lines = MAIN, drawn((80, 100), (80, 4.2))
    town = town_of(tmp_path, *lines)
    assert left_out(town) == {"f2": "not joined to the main network"}
    assert "--snap 5 would join them" in "".join(town.street_map.assumed)
    assert left_out(town_of(tmp_path, *lines, snap=5)) == {}


@pytest.mark.parametrize("snap", [-1, 51, math.nan])
def test_a_bad_snap_is_refused(tmp_path, snap):
    with pytest.raises(InputError, match="must be 0 to 50 metres"):
        town_of(tmp_path, MAIN, snap=snap)


def test_named_nodes_are_not_snapped(load):
    with pytest.warns(InputWarning, match="--snap was not used"):
        load(osm(BLOCKS), snap=3)


@pytest.mark.parametrize(
    "points", [[(80, 50), (80, 0.01), (80, -50)], [(50, 50), (80, 0.3), (110, 50)]]
)
def test_a_vertex_on_the_side_of_a_line_is_a_junction(tmp_path, points):
    assert meet(town_of(tmp_path, MAIN, drawn(*points, name="Side")), "Main", "Side")


def test_in_a_noded_map_a_vertex_above_a_street_is_on_a_bridge(tmp_path):
    over = drawn((80, 50), (80, 0), (80, -50), name="Over")
    town = town_of(tmp_path, MAIN, over, drawn((0, 0), (80, 50)), drawn((80, -50), (200, 0)))
    assert not meet(town, "Main", "Over")


def test_a_map_is_noded_though_a_few_streets_run_through_junctions(tmp_path):
    over = drawn((80, 50), (80, 0), (80, -50), name="Over")
    ring = drawn((0, 0), (80, 50)), drawn((80, -50), (200, 0))
    town = town_of(tmp_path, MAIN, over, *ring, drawn((150, 0), (150, 60)))
    assert not meet(town, "Main", "Over")


def test_ends_strung_out_over_a_metre_make_one_junction_and_no_scraps(tmp_path):
    north, east = drawn((0.4, 0), (0.4, 100)), drawn((0.8, 0), (100, 0))
    town = town_of(tmp_path, drawn((0, 0), (0, -100)), north, east)
    assert [street.id for street in town.scenario.streets] == ["f1", "f2", "f3"]


def test_a_layer_that_is_not_noded_is_joined_with_a_warning(tmp_path):
    with pytest.warns(InputWarning, match="at 3 places.*made into junctions"):
        town = town_of(tmp_path, MAIN, *(drawn((x, -50), (x, 50)) for x in (50, 100, 150)))
    assert len(town.scenario.streets) == 10


def test_crossings_stay_bridges_if_the_town_holds_together_without_them(tmp_path):
    zigzag = drawn((0, 0), (30, 50), (60, -50), (100, 50), (150, -50))
    with pytest.warns(InputWarning, match="at 3 places.*taken as bridges"):
        assert len(town_of(tmp_path, MAIN, zigzag).scenario.streets) == 2


def test_a_row_that_runs_through_a_node_is_warned_of(load):
    rows = 'source,target,wkt\n1,2,"LINESTRING (0 0, 200 0)"\n3,4,"LINESTRING (80 0, 80 50)"\n'
    with pytest.warns(InputWarning, match='r1 does at node "3"'):
        load(rows)
