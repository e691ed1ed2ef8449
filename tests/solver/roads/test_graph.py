import math
import random

from hypothesis import given

from solver.model import Pass, Street
from solver.roads.graph import Place, RoadGraph, passes, stop_at
from solver.roads.network import Network
from tests.support.problems import seeds

FORK = [
    Street("in", "depot", "x", 1, two_way=True),
    Street("left", "x", "y", 1, two_way=True),
    Street("on", "x", "z", 2, two_way=True),
]


def test_times_to_and_from_a_street_obey_the_forbidden_turns():
    roads = RoadGraph(FORK, [("in", "x", "left")])
    assert roads.approaches(Place("depot"))[Pass("left", "x")] == 1 + 2 + 2
    assert roads.returns("depot")[Pass("left", "y")] == 1
    assert roads.returns("y")[Pass("in", "depot")] == 2 + 2 + 1


def test_a_one_way_street_links_its_ends_in_one_direction():
    roads = RoadGraph([Street("ab", "a", "b", 1), Street("ca", "c", "a", 1)])
    assert roads.linked("a") == ({"a", "b"}, {"a", "c"})


def test_a_path_goes_round_a_street_only_if_it_comes_to_it_while_it_is_closed():
    streets = [*FORK, Street("round", "x", "y", 5)]
    roads = RoadGraph(streets, closures={"left": 10})
    paths = (roads.path(Place("depot"), stop_at("y"), at) for at in (8.5, 9))
    assert [[way.street for way in path] for path in paths] == [["in", "round"], ["in", "left"]]
    assert RoadGraph(FORK, closures={"left": math.inf}).path(Place("x"), stop_at("y")) is None


@given(seeds)
def test_the_plain_and_the_compiled_search_find_equally_good_paths(seed):
    draw = random.Random(seed)
    streets = [
        Street(f"s{n}", *draw.choices("abcde", k=2), *draw.choices(range(4), k=2), n % 2 == 0)
        for n in range(12)
    ]
    ways = [way for street in streets for way in passes(street)]
    pairs = zip(draw.choices(ways, k=60), draw.choices(ways, k=60), strict=True)
    turns = [(into.street, out.origin, out.street) for into, out in pairs]
    roads, network = RoadGraph(streets, turns), Network(streets, turns)

    def price(path):
        driven = [roads.streets[way.street] for way in path or ()]
        return sum(street.cost for street in driven), sum(street.time for street in driven)

    for start, goal in zip(draw.sample(ways, 8), draw.sample(ways, 8), strict=True):
        compiled = network.path(network.after(start), network.before(goal))
        assert price(roads.path(roads.after(start), goal)) == price(compiled)


def test_a_vehicle_waits_at_a_closed_street_until_it_opens():
    drives = RoadGraph(FORK, closures={"left": 10}).drive(
        [Pass("in", "depot"), Pass("left", "x")], 3
    )
    assert [(drive.start, drive.end) for drive in drives] == [(3, 4), (10, 11)]


def test_a_path_weighs_its_turns_against_its_vehicle_s_cost_of_driving():
    streets = [Street("near", "a", "b", 1), Street("far", "a", "b", 3), Street("on", "b", "c", 1)]
    turns, goal = [("near", "b", "on", 3)], Pass("on", "b")
    for factor, taken in ((1, "far"), (2, "near")):
        roads = RoadGraph(streets, turn_costs=turns, cost_factor=factor)
        assert roads.path(Place("a"), goal) == [Pass(taken, "a")]
