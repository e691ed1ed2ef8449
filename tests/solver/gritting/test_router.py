import math
from threading import Event

import pytest
from hypothesis import given, settings

from solver.budget import HEURISTICS, Budget
from solver.gritting.router import Router
from solver.gritting.situation import Situation
from solver.model import Fleet, InfeasibleError, Service, Street, Timing
from tests.support.problems import carrying_on, random_case, seeds, services


@pytest.mark.parametrize("method", HEURISTICS)
@settings(max_examples=60)
@given(seed=seeds)
def test_routes_keep_the_rules_at_their_best_times(method, seed):
    case = random_case(seed, 12, roomy=True)
    routes = case.router.plan(case.situation, method, Budget(effort=0.02)).routes
    vehicles = dict(enumerate(case.situation.underway))
    best = sum(case.route_cost(services(r), vehicles.get(slot)) for slot, r in enumerate(routes))
    assert case.driven_cost(routes) == pytest.approx(best)


@pytest.mark.parametrize("method", HEURISTICS)
@settings(max_examples=40)
@given(seed=seeds)
def test_a_re_plan_is_never_worse_than_the_plan_that_it_starts_from(method, seed):
    case = random_case(seed, 12, roomy=True)
    first = case.router.plan(case.situation, "search", Budget(effort=0.1)).routes
    situation = carrying_on(case.situation, first)
    second = case.router.plan(situation, method, Budget(seed=1, effort=0.002)).routes
    assert case.driven_cost(second) <= case.driven_cost(first) + 1e-9


@pytest.mark.parametrize("method", HEURISTICS)
@settings(max_examples=60)
@given(seed=seeds)
def test_a_plan_is_found_whenever_there_is_one(method, seed):
    case = random_case(seed, 4)
    optimum = case.optimum()
    if optimum == math.inf:
        with pytest.raises(InfeasibleError):
            case.router.plan(case.situation, method, Budget())
        return
    cost = case.driven_cost(case.router.plan(case.situation, method, Budget()).routes)
    assert cost == pytest.approx(optimum) if method == "search" else cost >= optimum - 1e-9


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_cancelled_plan_is_not_finished(method):
    case, cancel = random_case(1, 30, roomy=True), Event()
    cancel.set()
    assert not case.router.plan(case.situation, method, Budget(cancel=cancel)).finished


def test_vnd_stops_at_its_limit_of_steps():
    case = random_case(1, 60, roomy=True)
    whole = case.router.plan(case.situation, "vnd", Budget())
    cut = case.router.plan(case.situation, "vnd", Budget(steps=whole.steps // 10))
    assert (whole.finished, cut.finished) == (True, False)
    assert cut.steps < whole.steps / 5


@pytest.mark.parametrize(
    ("streets", "cause"),
    [
        ([Street("s", "a", "b", 1, service=Service(1))], 'no road leads back.*street "s"'),
        ([Street("s", "b", "a", 1, service=Service(1))], 'street "s" cannot be reached'),
        ([Street("s", "a", "a", 1, service=Service(3))], 'street "s" needs 3.*holds 2'),
        ([Street("s", "a", "a", 11, service=Service(1))], "fleet.deadline 10"),
    ],
)
def test_an_impossible_street_is_named(streets, cause):
    router = Router(streets, Fleet("a", 2, deadline=10), Timing())
    with pytest.raises(InfeasibleError, match=cause):
        router.plan(Situation({"s": None}), "vnd", Budget())


def test_a_town_too_large_for_the_matrix_is_refused_before_it_is_allocated():
    ring = [
        Street(str(n), str(n), str((n + 1) % 32_000), 1, service=Service()) for n in range(32_000)
    ]
    with pytest.raises(InfeasibleError, match="32,000 streets to serve"):
        Router(ring, Fleet("0", 1), Timing()).plan(Situation({"0": None}), "vnd", Budget())
