"""The engine for towns on road services: tiny ones by force, and streets laid out in a row."""

import json
import math
from collections import Counter

import pytest

import stormroute
from solver.budget import Budget
from solver.gritting import router
from solver.gritting.router import Router
from solver.gritting.situation import Situation
from solver.model import Fleet, Service, Street, Timing, VehicleType
from tests.support.bad_services import assert_lawful, bad_service
from tests.support.outside import judge
from tests.support.service_optimum import optimum
from tests.support.services import random_service

pytestmark = pytest.mark.filterwarnings("ignore::stormroute.InputWarning")


@pytest.fixture(autouse=True, scope="module")
def _every_problem_is_large():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(router, "is_large", lambda *_: True)
        yield


def road(length, barred=lambda _: ()):
    return [
        Street(f"s{n}", str(n), str(n + 1), 1, two_way=True, service=Service(1), barred=barred(n))
        for n in range(length)
    ]


def plan(streets, fleet, **budget):
    """Each route's type and its drives, and the cost that the search kept count of."""
    costs, situation = [], Situation({street.id: None for street in streets if street.service})
    budget = Budget(progress=lambda _, cost: costs.append(cost), **{"effort": 0.2} | budget)
    solution = Router(streets, fleet, Timing()).plan(situation, "search", budget)
    return list(zip(solution.types, solution.routes, strict=True)), costs[-1]


def test_it_plans_any_tiny_service_that_has_a_plan_and_mostly_finds_the_optimum(tmp_path):
    path, missed = tmp_path / "service.json", []
    for seed in range(1, 60, 2):
        path.write_text(json.dumps(scenario := random_service(seed)))
        if (best := optimum(scenario)) < math.inf:
            cost = judge(path, stormroute.solve(path, effort=0.1).to_dict())
            missed += [seed] * (cost != pytest.approx(best))
    assert len(missed) <= 4, missed


@pytest.mark.parametrize("seed", range(0, 24, 3))
def test_it_keeps_every_rule_through_incidents(tmp_path, seed):
    path = tmp_path / "night.json"
    settings = bad_service(seed, path)
    assert_lawful(path, stormroute.run(path, effort=0.05, **settings))


def test_it_calls_out_the_type_whose_depot_is_near():
    approach = Street("far", "away", "0", 500, two_way=True)
    types = (VehicleType("far", depot="away"), VehicleType("near", depot="0"))
    routes, cost = plan([approach, *road(40)], Fleet(capacity=40, fixed_cost=100, types=types))
    assert [name for name, _ in routes] == ["near"]
    assert cost == 100 + 2 * 40


def test_the_dear_type_serves_only_what_the_cheap_one_may_not():
    types = (VehicleType("big", 1, "0"), VehicleType("small", 1, "40", cost_factor=3))
    streets = road(40, barred=lambda n: ("big",) * (n >= 30))
    routes, cost = plan(streets, Fleet(capacity=40, types=types))
    served = {name: sum(drive.served for drive in route) for name, route in routes}
    assert served == {"big": 30, "small": 10}
    assert cost == 2 * 30 + 3 * 2 * 10


@pytest.mark.parametrize("factors", [(0, 1), (1, 0), (0, 0)])
def test_a_type_may_cost_nothing_to_drive(factors):
    types = tuple(VehicleType(f"t{n}", 1, cost_factor=each) for n, each in enumerate(factors))
    routes, cost = plan(road(20), Fleet("0", 20, types=types))
    assert cost == 0
    assert sum(drive.served for _, route in routes for drive in route) == 20


def test_a_type_that_may_serve_nothing_stays_at_home():
    types = (VehicleType("able", 2), VehicleType("wide"))
    routes, _ = plan(
        road(20, barred=lambda _: ("wide",)), Fleet("0", 20, fixed_cost=9, types=types)
    )
    assert Counter(name for name, _ in routes) == {"able": 1}


def test_a_vehicle_that_stays_at_home_does_not_pay_to_reach_its_ends():
    routes, cost = plan(road(30), Fleet("0", 30, vehicles=3, ends=("30",)))
    assert (len(routes), cost) == (1, 30)


def test_two_threads_repeat_their_plan():
    types = (VehicleType("west", depot="0"), VehicleType("east", depot="120", slowness=2))
    fleet = Fleet(capacity=12, fixed_cost=5, types=types)
    first, second = (plan(road(120), fleet, threads=2, effort=0.05) for _ in range(2))
    assert first == second
