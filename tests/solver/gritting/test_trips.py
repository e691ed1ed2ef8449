import math

import pytest
from hypothesis import given, settings

from solver.budget import Budget
from solver.gritting.router import Router
from solver.gritting.situation import Situation, Underway
from solver.model import REFILL, Fleet, InfeasibleError, Pass, Refill, Service, Street, Timing
from tests.support.problems import carrying_on, random_case, seeds, services, with_refills

both = pytest.mark.parametrize("method", ["search", "vnd"])


@settings(max_examples=60)
@given(seeds)
def test_search_finds_the_optimum_of_tiny_cases(seed):
    case = with_refills(random_case(seed, 3), seed)
    if (optimum := case.optimum()) == math.inf:
        with pytest.raises(InfeasibleError):
            case.router.plan(case.situation, "search", Budget())
    else:
        routes = case.router.plan(case.situation, "search", Budget()).routes
        assert case.driven_cost(routes) == pytest.approx(optimum)


@both
@settings(max_examples=40)
@given(seed=seeds)
def test_a_small_fleet_serves_everything_at_its_best_times_and_a_re_plan_is_no_worse(method, seed):
    case = with_refills(random_case(seed, 14, roomy=True), seed)
    routes = case.router.plan(case.situation, method, Budget(effort=0.05)).routes
    vehicles = dict(enumerate(case.situation.underway))
    best = sum(case.route_cost(services(r), vehicles.get(slot)) for slot, r in enumerate(routes))
    assert case.driven_cost(routes) == pytest.approx(best)
    again = case.router.plan(carrying_on(case.situation, routes), method, Budget(1, 0.02)).routes
    assert case.driven_cost(again) <= best + 1e-9


@both
def test_a_vehicle_waits_after_a_refill_for_the_next_window(method):
    streets = [
        Street("first", "a", "a", 1, service=Service(1, window=(0, 0))),
        Street("second", "a", "a", 1, service=Service(1, window=(20, 20))),
    ]
    router = Router(streets, Fleet("a", 9, vehicles=1, refill=Refill(("a",), 4)), Timing())
    (route,) = router.plan(Situation({"first": None, "second": None}), method, Budget()).routes
    assert [(drive.street, drive.start) for drive in route] == [
        ("first", 0),
        (REFILL, 1),
        ("second", 20),
    ]


@both
def test_a_vehicle_that_is_home_after_the_deadline_stays_there(method):
    streets = [Street("loop", "a", "a", 1, service=Service(1))]
    router = Router(streets, Fleet("a", 9, deadline=10, refill=Refill(("a",), 4)), Timing())
    situation = Situation({"loop": None}, 8, [Underway(Pass(REFILL, "a"), 12, 0, ())])
    home, other = router.plan(situation, method, Budget()).routes
    assert (home, [drive.street for drive in other]) == ([], ["loop"])
