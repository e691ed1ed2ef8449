from solver.budget import Budget
from solver.gritting.router import Router
from solver.gritting.situation import Situation, Underway
from solver.model import Fleet, Pass, Service, Street, Timing
from solver.roads.network import Network


def streets_between(network, origin, target):
    return [way.street for way in network.path(network.leaving(origin), network.reaching(target))]


def test_of_equally_cheap_paths_the_faster_is_taken_whatever_the_rounding():
    network = Network(
        [
            Street("slow", "a", "c", time=9, cost=0.3),
            Street("first", "a", "b", time=1, cost=0.1),
            Street("second", "b", "c", time=1, cost=0.2),
            Street("dear", "a", "c", time=1, cost=0.31),
        ]
    )
    assert streets_between(network, "a", "c") == ["first", "second"]


FORK = [
    Street("in", "depot", "x", 1, two_way=True),
    Street("left", "x", "y", 1, two_way=True, service=Service()),
    Street("on", "x", "z", 2, two_way=True),
]


def test_a_path_goes_round_a_forbidden_turn():
    network = Network(FORK, [("in", "x", "left")])
    assert streets_between(network, "depot", "y") == ["in", "on", "on", "left"]
    assert streets_between(network, "y", "depot") == ["left", "in"]


def test_a_vehicle_on_the_road_obeys_the_turn_from_its_last_street():
    router = Router(FORK, Fleet("depot", 1, vehicles=1), Timing(), [("in", "x", "left")])
    situation = Situation({"left": None}, underway=[Underway(Pass("in", "depot"), 1, 0, ())])
    (route,) = router.plan(situation, "vnd", Budget()).routes
    assert [drive.street for drive in route] == ["on", "on", "left", "left", "in"]
