from itertools import pairwise
from random import Random

import pytest

import stormroute
from solver.roads.graph import RoadGraph, passes
from stormroute.formats.writing import write_scenario
from stormroute.maps.turns.bans import bans_of
from stormroute.maps.turns.restrictions import Junctions, banned_movements
from tests.support.maps import osm, streets
from tests.support.outside import judge

# Every side of the four blocks, named by its ends.
GRID = {
    10 * a + b: [a, b]
    for a in range(1, 10)
    for b in (a + 1, a + 3)
    if b < 10 and (b - a == 3 or a % 3)
}


def through(rule, into, *ways, **tags):
    *via, out = ways
    members = [("from", into), *(("via", way) for way in via), ("to", out)]
    tags = {"type": "restriction", "restriction": rule} | tags
    return (
        '<relation id="1">'
        + "".join(f'<member type="way" ref="{ref}" role="{role}"/>' for role, ref in members)
        + "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())
        + "</relation>"
    )


def can_drive(graph, ways):
    """Along these ways in turn, on the streets themselves or on their copies."""
    places = [graph.after(ways[0])]
    for way in ways[1:]:
        exits = [out for place in places for out in graph.exits(place)]
        places = [graph.after(out) for out in exits if out.street.split("_via")[0] == way.street]
    return bool(places)


def drivable(town, *nodes):
    graph = RoadGraph(town.scenario.streets, town.scenario.forbidden_turns)
    names = [(f"w{min(a, b)}{max(a, b)}", str(a)) for a, b in pairwise(nodes)]
    return can_drive(graph, [next(w for w in graph.ways(s) if w.origin == a) for s, a in names])


def test_a_way_with_one_entry_needs_no_copy(load):
    town = load(osm(GRID, relations=through("no_u_turn", 12, 14, 45)))
    assert len(streets(town)) == 12
    assert (drivable(town, 1, 4, 5), drivable(town, 2, 1, 4, 7)) == (False, True)


def test_a_way_with_one_exit_needs_no_copy(load):
    town = load(osm(GRID, relations=through("no_u_turn", 45, 14, 12)))
    assert len(streets(town)) == 12
    assert (drivable(town, 5, 4, 1), drivable(town, 7, 4, 1, 2)) == (False, True)


@pytest.mark.parametrize("week", [{}, {"frequency": ["1"]}])
def test_other_traffic_keeps_its_turn_by_an_untreated_copy(load, week):
    town = load(osm(GRID, relations=through("no_u_turn", 12, 25, 45)), **week)
    assert [name for name, each in streets(town).items() if not each.service] == ["w25_via1"]
    assert not drivable(town, 1, 2, 5, 4)
    assert drivable(town, 1, 2, 5, 6)
    assert drivable(town, 3, 2, 5, 4)


def test_a_town_with_copies_can_be_gritted(load, tmp_path):
    relations = through("no_u_turn", 12, 25, 45) + through("only_left_turn", 47, 45, 56, 69)
    scenario = load(osm(GRID, relations=relations)).scenario
    write_scenario(scenario, tmp_path / "town.json")
    result = stormroute.run(scenario, planner="vnd")
    assert judge(tmp_path / "town.json", result.to_dict()) == pytest.approx(result.cost)


def test_an_only_restriction_holds_all_the_way(load):
    town = load(osm(GRID, relations=through("only_straight_on", 12, 58, 25, 89)))
    assert drivable(town, 1, 2, 5, 8, 9)
    assert drivable(town, 3, 2, 5, 8, 7)
    assert not any(drivable(town, 1, 2, *rest) for rest in ([3], [5, 6], [5, 8, 7]))


def test_a_street_that_only_restricted_traffic_reaches_is_still_treated(load):
    ways = {way: nodes for way, nodes in GRID.items() if way != 36}
    own = {23: {"oneway": "-1"}, 25: {"oneway": "yes"}}
    town = load(osm(ways, own, through("no_u_turn", 12, 25, 45)))
    assert [bool(s.service) for s in town.scenario.streets if s.source_id == "25"] == [True]


@pytest.mark.parametrize(
    ("tags", "binds"),
    [
        ({"type": "restriction:bus"}, False),
        ({"type": "restriction:hgv"}, True),
        ({"except": "psv; hgv"}, False),
        ({"except": "bicycle;psv"}, True),
        ({"restriction": "", "restriction:hgv": "no_u_turn"}, True),
    ],
)
def test_whom_a_restriction_binds(load, tags, binds):
    town = load(osm(GRID, relations=through("no_u_turn", 12, 25, 45, **tags)))
    assert drivable(town, 1, 2, 5, 4) != binds


@pytest.mark.parametrize("seed", range(10))
def test_overlapping_restrictions_ban_their_own_movements_and_no_others(load, seed):
    random, plain = Random(seed), load(osm(GRID))
    free = RoadGraph(plain.scenario.streets)
    walks = [(way,) for street in plain.scenario.streets for way in passes(street)]
    by_size = {}
    for size in range(2, 7):
        onward = ((walk, out) for walk in walks for out in free.exits(free.after(walk[-1])))
        by_size[size] = walks = [(*w, out) for w, out in onward if out.street != w[-1].street]
    picked = random.sample(by_size[3], 8) + random.sample(by_size[4], 8)
    text = "".join(through("no_u_turn", *(way.street[1:] for way in each)) for each in picked)
    restrictions = load(osm(GRID, relations=text)).street_map.restrictions
    found = [banned_movements(each, Junctions(plain.roads)) for each in restrictions]
    assert found == [[each] for each in picked]
    bans = bans_of(restrictions, plain.roads)
    graph = RoadGraph((road.street for road in (*plain.roads, *bans.copies)), bans.turns)

    def parts(walk):
        return {walk[start : start + size] for start in range(5) for size in (3, 4)}

    for walk in by_size[6]:
        if not parts(walk).isdisjoint(picked):
            assert not can_drive(graph, walk)
        elif all(each[0] not in walk[-3:] and each[-1] not in walk[:3] for each in picked):
            assert can_drive(graph, walk)
