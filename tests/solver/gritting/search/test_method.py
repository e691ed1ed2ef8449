import math
import random
from itertools import chain, pairwise
from threading import Event

import pytest
from hypothesis import given, settings

from solver.budget import Budget
from solver.gritting.router import Router
from solver.gritting.situation import Situation
from solver.model import Fleet, InfeasibleError, Pass, Service, Street, Timing
from tests.support.problems import random_case, seeds


@pytest.mark.parametrize("threads", [1, 2, 3])
@settings(max_examples=6)
@given(seed=seeds)
def test_a_seed_gives_the_same_feasible_routes_on_any_number_of_threads(threads, seed):
    case = random_case(seed, 70, kind="plain" if seed % 2 else "windows", roomy=True)
    budget = Budget(seed=seed, effort=0.05, threads=threads)
    first, again = (case.router.plan(case.situation, "search", budget) for _ in range(2))
    assert (first.routes, first.steps) == (again.routes, again.steps)
    unimproved = case.router.plan(case.situation, "search", Budget(seed=seed, effort=1e-9))
    assert case.driven_cost(first.routes) <= case.driven_cost(unimproved.routes) + 1e-9


@pytest.mark.parametrize("size", [1, 2, 5, 40])
@pytest.mark.parametrize("limit", [1, 30, 120, 400, 1_000, 5_000, 100_000, 1_000_000])
def test_a_re_plan_ends_within_any_limit_of_steps(limit, size):
    loops = [Street(f"s{n}", "a", "a", 1, service=Service(1, window=(n, n))) for n in range(size)]
    parked = [[Pass(street.id, "a") for street in reversed(loops)]]
    situation = Situation({street.id: None for street in loops}, parked=parked)
    solution = Router(loops, Fleet("a", 40), Timing()).plan(
        situation, "search", Budget(steps=limit)
    )
    assert solution.finished
    assert 0 < solution.steps <= limit


def test_only_the_routes_that_gain_are_changed():
    # Every order of the loops costs the same. Only the two far streets gain by sharing a vehicle.
    loops = [Street(f"s{n}", "a", "a", 1, service=Service(2)) for n in range(6)]
    far = [Street(f"far{n}", "b", "b", 1, service=Service(3)) for n in range(2)]
    streets = [*loops, *far, Street("road", "a", "b", 5, two_way=True)]
    names = [["s4", "s0", "s2"], ["far0"], ["s5", "s3", "s1"], ["far1"]]
    parked = [[Pass(name, "b" if "far" in name else "a") for name in route] for route in names]
    situation = Situation({street.id: None for street in (*loops, *far)}, parked=parked)
    routes = Router(streets, Fleet("a", 6), Timing()).plan(situation, "search", Budget()).routes
    served = [[drive.street for drive in route if drive.served] for route in routes]
    assert (served[0], served[2]) == (names[0], names[2])
    assert sorted(map(sorted, served[1::2])) == [[], ["far0", "far1"]]


def test_progress_falls_to_the_cost_of_the_plan_that_a_cancel_returns():
    case, cancel, costs = random_case(3, 60, kind="windows", roomy=True), Event(), []

    def progress(_share, cost):
        costs.append(cost)
        if len(costs) == 4:
            cancel.set()

    solution = case.router.plan(case.situation, "search", Budget(cancel=cancel, progress=progress))
    base = sum(street.service_cost for street in case.streets if street.service)
    assert not solution.finished
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] == pytest.approx(base + case.driven_cost(solution.routes))


def test_no_plan_is_blamed_on_a_limit_only_if_it_cut_the_work_short():
    loops = [Street(f"s{n}", "a", "a", 6, service=Service(1)) for n in range(2)]
    router = Router(loops, Fleet("a", 2, vehicles=1, deadline=10), Timing())
    situation = Situation({"s0": None, "s1": None})
    assert not router.plan(situation, "search", Budget(steps=10_000)).finished
    with pytest.raises(InfeasibleError, match="deadline 10"):
        router.plan(situation, "search", Budget(steps=10**9))


@pytest.mark.parametrize(("now", "start"), [(0, 15), (14, 15), (17, 17), (25, 25)])
def test_a_departure_stays_in_the_middle_of_its_window_as_time_passes(now, start):
    router = Router([Street("s", "a", "a", 1, service=Service())], Fleet("a", 1), Timing())
    (route,) = router.plan(Situation({"s": (10, 20)}, now), "search", Budget(effort=0.01)).routes
    assert route[0].start == start


@pytest.mark.parametrize(
    "budget",
    [Budget(), Budget(threads=2), Budget(effort=math.inf, seconds=1, threads=2)],
    ids=["one thread", "two threads", "two threads that race"],
)
def test_it_finds_the_planted_tours_that_its_first_plan_misses(budget):
    # Four random closed walks, each street due when its walk comes to it, cost only their service.
    draw, streets = random.Random(0), []
    for walk in range(4):
        nodes = ["depot", *draw.choices("abcdefghij", k=9), "depot"]
        for step, ends in enumerate(pairwise(nodes)):
            service = Service(1, window=(5 * walk + step,) * 2)
            streets.append(Street(f"{walk}.{step}", *ends, 1, service=service))
    draw.shuffle(streets)
    router = Router(streets, Fleet("depot", 10), Timing())
    situation, due = Situation(dict.fromkeys(s.id for s in streets)), {s.id: s for s in streets}

    def waste(budget):
        drives = chain(*router.plan(situation, "search", budget).routes)
        return sum(
            abs(d.start - due[d.street].service.window[0]) if d.served else 1 for d in drives
        )

    assert waste(Budget(effort=1e-9)) > 0
    assert waste(budget) == 0
