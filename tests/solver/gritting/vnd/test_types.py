"""`vnd` on road services: several types of vehicle, passes, rounds, turns and shifts."""

import itertools
import math

import pytest

from solver.budget import Budget, Stopwatch
from solver.gritting.router import Router
from solver.gritting.situation import Situation
from solver.gritting.timetable import keeps_rules
from solver.gritting.timing.evaluate import price
from solver.gritting.vnd import method
from solver.model import Fleet, Pass, Refill, Service, Street, Timing, VehicleType
from tests.support.service_files import solved
from tests.support.service_optimum import optimum
from tests.support.services import random_service


def test_its_plans_keep_every_rule_and_most_are_optimal(tmp_path):
    gaps = []
    for seed in range(60):
        scenario = random_service(seed, passes=4)
        result, best = solved(scenario, tmp_path, "vnd"), optimum(scenario)
        assert (result is None) == (best == math.inf), seed
        gaps += [result.cost - best] if result else []
    assert min(gaps) > -1e-9
    assert sum(gap < 1e-9 for gap in gaps) > 0.75 * len(gaps) > 30


def neighbours(routes, streets):
    """Each change of two routes that moves one pass, or exchanges runs of equal length."""
    for (slot, one), (other, two) in itertools.permutations(enumerate(routes), 2):
        for at, gap in itertools.product(range(len(one)), range(len(two) + 1)):
            for task in (one[at], one[at] ^ 1) if one[at] < 2 * streets else ():
                yield {slot: one[:at] + one[at + 1 :], other: [*two[:gap], task, *two[gap:]]}
            for size in range(1, min(len(one) - at, len(two) - gap, 5) + 1):
                yield {
                    slot: one[:at] + two[gap : gap + size] + one[at + size :],
                    other: two[:gap] + one[at : at + size] + two[gap + size :],
                }


def test_no_move_between_any_two_vehicles_gains_when_priced_in_full(tmp_path, monkeypatch):
    """So no bound hides a gain, and a spare of every type is tried."""
    vnd, tried = method.vnd, []

    def watched(encoded, watch):
        answer, work = vnd(encoded, watch), encoded.workspace()

        def value(slot, route):
            problem = encoded.of(slot).problem
            if len(route) + 2 > encoded.shape.width or not problem.tasks["allowed"][route].all():
                return math.inf
            return price(problem, work, encoded.whole(slot, route))[0]

        before = list(itertools.starmap(value, enumerate(answer.routes)))
        for change in neighbours(answer.routes, encoded.streets):
            after = sum(itertools.starmap(value, change.items()))
            assert after >= sum(before[slot] for slot in change) * (1 - 1e-11) - 1e-5
            tried.append(len({encoded.kinds[slot] for slot in change}))
        return answer

    monkeypatch.setattr(method, "vnd", watched)
    for seed in range(40):
        solved(random_service(seed, passes=9), tmp_path, "vnd")
    assert min(tried.count(1), tried.count(2)) > 500


def two_streets(*types, barred=()):
    """a - b - c, with the depot at a."""
    streets = [
        Street("ab", "a", "b", 1, two_way=True, service=Service(1)),
        Street("bc", "b", "c", 1, two_way=True, service=Service(1), barred=barred),
    ]
    return Router(streets, Fleet("a", 2, types=types), Timing())


def served(solution):
    routes = zip(solution.types, solution.routes, strict=True)
    return {name: [each.street for each in route if each.served] for name, route in routes}


def test_a_whole_route_goes_to_a_cheaper_type():
    """To move one street would pay both fixed costs."""
    router = two_streets(VehicleType("dear", fixed_cost=10), VehicleType("cheap", fixed_cost=9))
    parked = [[Pass("ab", "a"), Pass("bc", "b")]]
    situation = Situation({"ab": None, "bc": None}, parked=parked, parked_types=["dear"])
    assert served(router.plan(situation, "vnd", Budget())) == {"dear": [], "cheap": ["ab", "bc"]}


@pytest.mark.parametrize("start", ["savings", "insertion"])
def test_each_first_plan_keeps_the_only_small_truck_for_the_lane(start, monkeypatch):
    monkeypatch.setattr(method, "descend", lambda *_: None)
    types = VehicleType("big", 1, fixed_cost=50), VehicleType("small", 1, capacity=1)
    encoded = two_streets(*types, barred=("big",)).encode(Situation({"ab": None, "bc": None}))
    routes = method.vnd(encoded, Stopwatch(Budget()), [start]).routes
    assert encoded.types_of(routes) == ["big", "small"]
    assert [[encoded.way(task).street for task in route] for route in routes] == [["ab"], ["bc"]]


def test_an_overload_goes_to_the_type_that_can_refill_for_it():
    """The small one is full, so a plain move would only overload it, by a larger share."""
    types = VehicleType("big", 1, capacity=3), VehicleType("small", 1, refill=Refill(("a",)))
    streets = [Street(name, "a", "a", 1, service=Service(2)) for name in "yz"]
    streets.append(Street("x", "a", "a", 1, service=Service(2), barred=("small",)))
    parked = [[Pass("x", "a"), Pass("y", "a")], [Pass("z", "a")]]
    situation = Situation(dict.fromkeys("xyz"), parked=parked, parked_types=["big", "small"])
    encoded = Router(streets, Fleet("a", 2, types=types), Timing()).encode(situation)
    assert keeps_rules(encoded, method.vnd(encoded, Stopwatch(Budget())).routes)
