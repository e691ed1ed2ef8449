"""The engine for towns, made to take problems that are small enough to check by brute force."""

import math
from contextlib import suppress
from dataclasses import replace
from threading import Event

import pytest
from hypothesis import given, settings

from solver.budget import Budget, replanning_steps
from solver.gritting import router
from solver.gritting.router import Router
from solver.gritting.search.method import is_large
from solver.gritting.situation import Situation
from solver.gritting.town import Town
from solver.model import Fleet, InfeasibleError, Pass, Service, Street, Timing
from tests.support.problems import carrying_on, random_case, seeds, with_refills


@pytest.fixture(autouse=True, scope="module")
def _every_problem_is_large():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(router, "is_large", lambda *_: True)
        yield


def loops(count, **service):
    return [Street(f"s{n}", "a", "a", 1, service=Service(1, **service)) for n in range(count)]


def all_of(streets, **keys):
    return Situation({street.id: None for street in streets if street.service}, **keys)


def served(routes):
    return [[drive.street for drive in route if drive.served] for route in routes]


@pytest.mark.parametrize(
    ("count", "capacity", "storm", "large"),
    [
        (119, 1000, True, False),
        (120, 1000, False, True),
        (300, 75, False, True),
        (300, 74, False, False),
        (300, 25, True, True),
        (300, 24, True, False),
        (5999, 3, True, False),
        (6000, 3, False, True),
    ],
)
def test_it_takes_long_routes_and_many_streets(count, capacity, storm, large):
    assert is_large(Town(loops(count), Fleet("a", capacity), Timing()), storm) == large


@pytest.mark.parametrize(
    ("one_way", "capacity", "large"), [(200, 30, True), (200, 29, False), (199, 30, False)]
)
def test_it_takes_shorter_routes_if_most_streets_are_one_way(one_way, capacity, large):
    ring = [
        Street(f"s{n}", str(n), str((n + 1) % 300), 1, two_way=n >= one_way, service=Service(1))
        for n in range(300)
    ]
    assert is_large(Town(tuple(ring), Fleet("0", capacity), Timing()), False) == large


def test_it_plans_any_tiny_problem_that_has_a_plan_and_nearly_always_finds_the_optimum():
    missed = []
    for seed in range(100):
        case = with_refills(random_case(seed, 3), seed) if seed % 3 == 0 else random_case(seed, 4)
        optimum, budget = case.optimum(), Budget(seed=seed, effort=0.5)
        if optimum == math.inf:
            with pytest.raises(InfeasibleError):
                case.router.plan(case.situation, "search", budget)
        else:
            routes = case.router.plan(case.situation, "search", budget).routes
            missed += [seed] * (case.driven_cost(routes) != pytest.approx(optimum))
    assert len(missed) <= 5, missed


@settings(max_examples=40)
@given(seed=seeds)
def test_its_running_totals_come_to_what_the_routes_cost_when_driven(seed):
    case, costs = random_case(seed, 50, roomy=True), []
    case = with_refills(case, seed) if seed % 3 == 0 else case
    budget = Budget(seed=seed, effort=0.1, progress=lambda _, cost: costs.append(cost))
    with pytest.MonkeyPatch.context() as patch:  # Tidying comes after the search's last count.
        patch.setattr(router, "without_idle_refills", lambda _, routes: routes)
        routes = case.router.plan(case.situation, "search", budget).routes
    base = sum(street.service_cost for street in case.streets if street.service)
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] == pytest.approx(base + case.driven_cost(routes))


@pytest.mark.parametrize("threads", [1, 2, 3])
@settings(max_examples=6)
@given(seed=seeds)
def test_a_seed_gives_the_same_feasible_routes_on_any_number_of_threads(threads, seed):
    case = random_case(seed, 70, kind="plain" if seed % 2 else "windows", roomy=True)
    budget = Budget(seed=seed, effort=0.1, threads=threads)
    first, again = (case.router.plan(case.situation, "search", budget) for _ in range(2))
    assert (first.routes, first.steps) == (again.routes, again.steps)
    assert case.driven_cost(first.routes) < math.inf


@settings(max_examples=30)
@given(seed=seeds)
def test_a_re_plan_is_never_dearer_than_the_plan_that_it_starts_from(seed):
    case = random_case(seed, 30, roomy=True)
    first = case.router.plan(case.situation, "search", Budget(seed=seed, effort=0.02)).routes
    again = case.router.plan(carrying_on(case.situation, first), "search", Budget(seed=seed)).routes
    assert case.driven_cost(again) <= case.driven_cost(first) + 1e-9


@settings(max_examples=30)
@given(seed=seeds)
def test_the_streets_of_a_lost_vehicle_go_to_others(seed):
    case = random_case(seed, 30, roomy=True)
    first = case.router.plan(case.situation, "search", Budget(seed=seed, effort=0.02)).routes
    situation = carrying_on(case.situation, first)
    situation = replace(situation, parked=situation.parked[1:])
    routes = case.router.plan(situation, "search", Budget(seed=seed, effort=0.1)).routes
    assert case.driven_cost(routes) < math.inf


@pytest.mark.parametrize(("late", "moved"), [(0.4, False), (0.6, True)])
def test_a_street_changes_hands_only_to_gain_half_a_typical_street(late, moved):
    # Both streets of the first vehicle are due at 0, so one is 1 late. The other's are due at 1.
    streets = [*loops(2, window=(0, 0), early=0, late=late)]
    streets.append(Street("own", "a", "a", 1, service=Service(1, window=(1, 1), early=9, late=9)))
    parked = [[Pass("s0", "a"), Pass("s1", "a")], [Pass("own", "a")]]
    planner = Router(streets, Fleet("a", 2, vehicles=2), Timing())
    routes = planner.plan(all_of(streets, parked=parked), "search", Budget(effort=100)).routes
    assert list(map(len, served(routes))) == ([1, 2] if moved else [2, 1])


@pytest.mark.parametrize("size", [1, 5, 40, 400])
@pytest.mark.parametrize("limit", [1, 400, 5_000, 20_000, 100_000, 1_000_000])
def test_a_re_plan_ends_within_any_limit_of_steps(limit, size):
    streets = [Street(f"s{n}", "a", "a", 1, service=Service(1, window=(n, n))) for n in range(size)]
    parked = [[Pass(street.id, "a") for street in reversed(streets)]]
    planner = Router(streets, Fleet("a", 400), Timing())
    solution = planner.plan(all_of(streets, parked=parked), "search", Budget(steps=limit))
    assert solution.finished
    assert 0 < solution.steps <= limit


@pytest.mark.parametrize(("fixed_cost", "vehicles"), [(20, 2), (2_000, 1)])
def test_it_calls_out_another_vehicle_only_if_that_saves_more_lateness(fixed_cost, vehicles):
    # One vehicle starts the last 30 streets 1 to 30 late, which costs 465.
    streets = loops(60, window=(0, 29), late=1)
    planner = Router(streets, Fleet("a", 100, fixed_cost=fixed_cost), Timing())
    assert len(planner.plan(all_of(streets), "search", Budget()).routes) == vehicles


def test_a_deadline_that_needs_every_vehicle_is_kept_at_any_effort():
    streets = loops(200)
    planner = Router(streets, Fleet("a", 200, vehicles=5, fixed_cost=100, deadline=40), Timing())
    routes = planner.plan(all_of(streets), "search", Budget(effort=1e-9)).routes
    assert list(map(len, routes)) == [40] * 5


def test_a_cancel_returns_the_best_plan_so_far():
    case, cancel, costs = random_case(3, 60, kind="windows", roomy=True), Event(), []

    def progress(_share, cost):
        costs.append(cost)
        cancel.set()

    solution = case.router.plan(case.situation, "search", Budget(cancel=cancel, progress=progress))
    base = sum(street.service_cost for street in case.streets if street.service)
    assert not solution.finished
    assert costs[-1] == pytest.approx(base + case.driven_cost(solution.routes))


def test_it_keeps_no_table_of_paths():
    streets = loops(5)
    planner = Router(streets, Fleet("a", 5), Timing())
    planner.plan(all_of(streets), "search", Budget(effort=0.01))
    assert planner._encoder._tables == {}


def test_a_current_plan_that_breaks_a_rule_is_not_passed_off_for_want_of_steps():
    streets = loops(4)
    parked = [[Pass(street.id, "a") for street in streets]]
    planner = Router(streets, Fleet("a", 4, deadline=2), Timing())
    assert not planner.plan(all_of(streets, parked=parked), "search", Budget(steps=10)).finished


@pytest.mark.parametrize("effort", [0.05, 1])
def test_a_deadline_that_cannot_be_kept_is_refused_within_the_default_window(effort):
    streets = loops(150)
    parked = [[Pass(street.id, "a") for street in streets]]
    planner = Router(streets, Fleet("a", 150, vehicles=1, deadline=100), Timing())
    budget = Budget(effort=effort, steps=replanning_steps(150, effort=effort))
    with pytest.raises(InfeasibleError, match="deadline 100"):
        planner.plan(all_of(streets, parked=parked), "search", budget)


def test_the_last_street_of_a_large_town_keeps_its_plan_in_a_short_window():
    road = [Street(f"r{n}", str(n), str(n + 1), 1, two_way=True) for n in range(500)]
    last = Street("last", "0", "0", 1, service=Service())
    situation = all_of([last], parked=[[Pass("last", "0")]])
    planner = Router([*road, last], Fleet("0", 1), Timing())
    solution = planner.plan(situation, "search", Budget(steps=3_000))
    assert (served(solution.routes), solution.finished) == ([["last"]], True)
    assert solution.steps <= 3_000


def test_vehicles_with_empty_routes_share_the_streets_from_the_start():
    streets = loops(90)
    planner = Router(streets, Fleet("a", 30, vehicles=3), Timing())
    solution = planner.plan(all_of(streets, parked=[[], [], []]), "search", Budget(effort=1e-9))
    assert list(map(len, solution.routes)) == [30, 30, 30]
    assert solution.steps < 1_000_000  # So it needed no repair.


@settings(max_examples=100)
@given(seed=seeds)
def test_when_it_takes_over_from_vnd_each_vehicle_keeps_its_place(seed):
    case = random_case(seed, 6)
    with suppress(InfeasibleError):
        assert case.driven_cost(case.router.plan(case.situation, "vnd", Budget()).routes) < math.inf


def test_progress_never_goes_back_in_a_re_plan():
    case, shares = random_case(3, 30, kind="windows", roomy=True), []
    first = case.router.plan(case.situation, "search", Budget(effort=0.02)).routes
    budget = Budget(progress=lambda share, _: shares.append(share))
    case.router.plan(carrying_on(case.situation, first), "search", budget)
    assert shares == sorted(shares)
    assert shares[-1] == 1
