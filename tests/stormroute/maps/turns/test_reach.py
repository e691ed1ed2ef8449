from random import Random

import pytest

import stormroute
from stormroute.errors import InputError
from stormroute.formats.writing import write_scenario
from tests.support.maps import BLOCKS, left_out, osm, streets
from tests.support.outside import judge

ONE_WAY = {"oneway": "yes"}


def restriction(rule, into, via, out, kind="node", key="restriction"):
    return (
        f'<relation id="1"><member type="way" ref="{into}" role="from"/>'
        f'<member type="{kind}" ref="{via}" role="via"/><member type="way" ref="{out}" role="to"/>'
        f'<tag k="type" v="restriction"/><tag k="{key}" v="{rule}"/></relation>'
    )


def turns(town, u_turns):
    return [turn for turn in town.scenario.forbidden_turns if (turn[0] == turn[2]) == u_turns]


def test_one_way_dead_ends_are_left_out(load):
    town = load(osm(BLOCKS | {6: [5, 8], 7: [7, 4]}, {6: ONE_WAY, 7: ONE_WAY}))
    assert left_out(town) == {
        "w6": "one-way streets allow no way back",
        "w7": "one-way streets allow no way in",
    }


def test_the_largest_piece_is_kept(load):
    assert left_out(load(osm(BLOCKS | {6: [7, 8]}))) == {"w6": "not joined to the main network"}


def test_parallel_streets_and_loops_are_kept(load):
    town = load(osm({1: [1, 2], 2: [1, 4, 2], 3: [2, 3, 6, 5, 2]}))
    assert [s.origin + s.target for s in town.scenario.streets] == ["12", "12", "22"]


@pytest.mark.parametrize("nodes", [[1, 2], [1, 2, 5, 1]])
def test_a_map_of_one_street(load, nodes):
    town = load(osm({1: nodes}))
    assert (list(streets(town)), town.scenario.forbidden_turns) == (["w1"], ())


def test_a_map_of_one_one_way_street_is_refused(load):
    with pytest.raises(InputError, match="no street to treat can be driven and then come back"):
        load(osm({1: [1, 2]}, {1: ONE_WAY}))


def test_u_turns_are_allowed_only_at_dead_ends(load):
    town = load(osm({1: [1, 2], 2: [2, 3]}))
    assert town.scenario.forbidden_turns == (("w1", "2", "w1"), ("w2", "2", "w2"))


def test_a_u_turn_is_allowed_where_a_street_needs_it(load):
    # Only a U-turn lets a truck that came by w1 go back along it.
    ways = {1: [1, 2], 2: [2, 3], 3: [3, 6, 5, 2]}
    text = osm(ways, {2: ONE_WAY, 3: ONE_WAY}, restriction("no_right_turn", 3, 2, 1))
    assert "w1" in left_out(load(text))
    text = osm(ways, {3: ONE_WAY}, restriction("no_right_turn", 3, 2, 1))
    town = load(text)
    assert (len(streets(town)), turns(town, u_turns=True)) == (
        3,
        [("w1", "2", "w1"), ("w2", "2", "w2")],
    )


@pytest.mark.parametrize(("rule", "banned"), [("no_left_turn", "w5"), ("only_left_turn", "w2")])
def test_restrictions_become_turns(load, rule, banned):
    town = load(osm(BLOCKS, relations=restriction(rule, 1, 2, 5)))
    assert turns(town, u_turns=False) == [("w1", "2", banned)]


@pytest.mark.parametrize(
    ("relation", "why"),
    [
        (restriction("no_u_turn", 1, 3, 4, kind="way"), "do not lead"),
        (restriction("no_left_turn", 1, 2, 99), "missing"),
        (restriction("no_left_turn", 1, 3, 5), "cannot be driven through its node"),
        (restriction("no_left_turn", 1, 2, 5, key="restriction:bus"), "other vehicles"),
        (restriction("no_left_turn", 1, 2, 5).replace('role="to"', 'role=""'), "lacking"),
    ],
)
def test_unusable_restrictions_are_counted(load, relation, why):
    town = load(osm(BLOCKS, relations=relation))
    (reason,) = town.street_map.unusable
    assert why in reason
    assert turns(town, u_turns=False) == []


@pytest.mark.parametrize("seed", range(30))
def test_whatever_is_kept_of_a_random_map_can_be_gritted(load, tmp_path, seed):
    random = Random(seed)
    ways = {way: random.sample(range(1, 10), random.randint(2, 3)) for way in range(1, 11)}
    own = {way: ONE_WAY for way in ways if way > 1 and random.random() < 0.5}
    relations = "".join(
        restriction(random.choice(["no_left_turn", "only_left_turn"]), into, ways[into][-1], out)
        for into in ways
        for out in ways
        if into > 1 and ways[into][-1] in ways[out] and random.random() < 0.2
    )
    scenario = load(osm(ways, own, relations), capacity=150).scenario
    write_scenario(scenario, tmp_path / "town.json")
    result = stormroute.run(scenario, planner="vnd")
    assert judge(tmp_path / "town.json", result.to_dict()) == pytest.approx(result.cost)
