import math
from threading import Event

import pytest

from solver.budget import Budget
from solver.gritting.exact import method
from solver.gritting.router import Router
from solver.gritting.situation import Situation
from solver.model import Fleet, InfeasibleError, Refill, Service, Street, Timing
from tests.support.exhaustive import covered_case, optimum, tight_case


def base_cost(case):
    return sum(street.service_cost for street in case.streets if street.service)


@pytest.mark.parametrize("seed", range(1000, 1040))
def test_the_routes_that_are_driven_cost_the_optimum(seed):
    case = tight_case(seed, 6)
    if (best := optimum(case)) == math.inf:
        with pytest.raises(InfeasibleError):
            case.router.plan(case.situation, "exact", Budget(effort=0.001))
        return
    solution = case.router.plan(case.situation, "exact", Budget(effort=0.001))
    assert (solution.optimal, solution.finished) == (True, True)
    assert case.driven_cost(solution.routes) == pytest.approx(best)
    assert solution.lower_bound == pytest.approx(best + base_cost(case))


def test_it_keeps_within_a_frozen_window_and_repeats_itself():
    case = covered_case(2, 40, kind="windows", roomy=True)
    first, second = (
        case.router.plan(case.situation, "exact", Budget(steps=3_000_000)) for _ in range(2)
    )
    assert (first.finished, first.optimal) == (True, False)
    assert first.steps <= 3_000_000
    assert first.lower_bound < case.driven_cost(first.routes) + base_cost(case)
    assert (first.routes, first.steps) == (second.routes, second.steps)


def test_cancelling_keeps_the_plan_and_the_bound():
    case, cancel = covered_case(2, 30, kind="windows", roomy=True), Event()
    budget = Budget(effort=0.01, cancel=cancel, on_bound=lambda _: cancel.set())
    solution = case.router.plan(case.situation, "exact", budget)
    assert (solution.finished, solution.optimal) == (False, False)
    assert solution.lower_bound < case.driven_cost(solution.routes) + base_cost(case)


def test_more_streets_than_fit_in_one_word_of_bits():
    # Each round trip costs 2 and serves two loops.
    loops = [Street(f"s{n}", "b", "b", 0, service=Service(1)) for n in range(70)]
    streets = [Street("road", "a", "b", 1, two_way=True), *loops]
    situation = Situation(dict.fromkeys(loop.id for loop in loops))
    solution = Router(streets, Fleet("a", 2), Timing()).plan(
        situation, "exact", Budget(effort=0.01)
    )
    assert (solution.lower_bound, solution.optimal) == (70, True)


def test_a_town_that_is_too_large_gets_a_plan_and_no_claim(monkeypatch):
    monkeypatch.setattr(method, "MOST_STREETS", 5)
    case = covered_case(2, 6, roomy=True)
    solution = case.router.plan(case.situation, "exact", Budget(effort=0.01))
    assert (solution.lower_bound, solution.optimal) == (base_cost(case), False)
    assert case.driven_cost(solution.routes) >= optimum(case) - 1e-9


@pytest.mark.parametrize(
    ("fleet", "name"),
    [(Fleet("a", 1, waiting=True), "waiting"), (Fleet("a", 1, refill=Refill(("a",))), "refills")],
)
def test_what_it_does_not_cover_is_refused_by_name(fleet, name):
    router = Router([Street("s", "a", "a", 1, service=Service(1))], fleet, Timing())
    with pytest.raises(ValueError, match=f"does not cover {name}"):
        router.plan(Situation({"s": None}), "exact", Budget())
