from threading import Event

import pytest
from msgspec.structs import replace

import stormroute
from solver.jit.meter import new_meter
from solver.periodic.encoding import Encoded
from solver.periodic.genetic import cross, new_workspace
from solver.periodic.model import METHODS, Horizon, PeriodicFleet, PeriodicService, PeriodicStreet
from solver.periodic.problem import new_week, rank
from solver.periodic.split import new_cuts, split
from stormroute.scenario import PeriodicScenario
from tests.support.outside import data, judge
from tests.support.weeks import brute_force, check_rules, grid_week, tiny_week


def spoke(name, **service):
    return PeriodicStreet(name, "0", name, 1, two_way=True, service=PeriodicService(**service))


def week_of(problem, *days):
    """From each day's streets, all driven forwards."""
    week = new_week(problem)
    week.stops[:] = [(2 * street, day, False) for day, tour in enumerate(days) for street in tour]
    return week


@pytest.mark.parametrize("method", METHODS)
def test_the_judge_accepts_every_benchmark_file(method):
    paths = sorted(data("periodic").glob("*.txt"))
    assert len(paths) == 23
    for path in paths:
        result = stormroute.solve(path, method=method, effort=0.005)
        assert judge(path, result.to_dict()) == result.cost


@pytest.mark.parametrize("seed", range(36))
def test_search_equals_brute_force_and_every_method_keeps_the_rules(seed):
    town = tiny_week(seed)
    best = brute_force(town)
    if best is None:
        with pytest.raises(stormroute.InputError, match='street "s'):
            stormroute.solve(town)
        return
    for method in METHODS:
        result = stormroute.solve(town, method=method, effort=0.3 if method == "search" else 0.05)
        check_rules(town, result)
        assert result.vehicles >= best[0]
        if method == "search":
            assert (result.vehicles, result.cost) == best


def test_fewer_vehicles_come_before_a_lower_cost():
    # Serving both on day 1 would halve what the second has built up, and so its cost.
    streets = (spoke("a", demand=9, combinations=((1,),)), spoke("b", demand=4, cost_per_unit=100))
    horizon = Horizon(2, cyclic=False, builds_up=True)
    town = PeriodicScenario(streets=streets, fleet=PeriodicFleet("0", 10), horizon=horizon)
    result = stormroute.solve(town)
    assert (result.vehicles, result.cost) == (1, 2 + 2 + 800)


def test_two_phase_search_keeps_the_days_of_two_phase():
    def served(result):
        return {(r.day, leg.street) for r in result.routes for leg in r.legs if leg.served}

    path = grid_week(8)
    built = stormroute.solve(path, method="two-phase")
    improved = stormroute.solve(path, method="two-phase-search", effort=0.02)
    assert served(built) == served(improved)
    assert (improved.vehicles, improved.cost) < (built.vehicles, built.cost)


def test_a_crossover_moves_a_visit_to_a_day_that_its_combination_allows():
    streets = [spoke("a"), spoke("b", combinations=((1, 3), (2, 4))), spoke("c"), spoke("d")]
    problem = Encoded(streets, (), PeriodicFleet("0", 1), Horizon(4)).problem
    parents = week_of(problem, [2, 0], [1], [3], [1]), week_of(problem, [3, 1], [2], [1], [0])
    born = new_week(problem)
    cross(problem, parents, (1, 2), False, new_workspace(born), born)
    # The first parent gives a and one visit of b, whose other visit must then be on the last day.
    child = [(0, 0), (3, 0), (1, 1), (2, 1), (1, 3)]
    assert [(task // 2, day) for task, day, _ in born.stops.tolist()] == child
    assert problem.masks[born.options].tolist() == [0b0001, 0b1010, 0b0010, 0b0001]


@pytest.mark.parametrize(("cyclic", "tour"), [(False, [1, 2, 4, 3, 0]), (True, [1, 2, 0, 4, 3])])
def test_lox_reads_the_second_parent_from_its_start_and_ox_from_the_cut(cyclic, tour):
    problem = Encoded(list(map(spoke, "abcde")), (), PeriodicFleet("0", 1), Horizon(1)).problem
    parents = week_of(problem, [0, 1, 2, 3, 4]), week_of(problem, [4, 3, 2, 1, 0])
    born = new_week(problem)
    cross(problem, parents, (1, 2), cyclic, new_workspace(born), born)
    assert (born.stops["task"] // 2).tolist() == tour


@pytest.mark.parametrize(("busy", "cost"), [(2, 4 + 50), (3, 6 + 28)])
def test_the_split_spends_a_spare_vehicle_only_if_another_day_needs_it(busy, cost):
    # Two trips must part the two far streets, 11 away; three can keep them together.
    far = [
        PeriodicStreet(name, "far", "far", 1, service=PeriodicService(1, ((2,),), demand=5))
        for name in "xy"
    ]
    near = [spoke(name, demand=5, combinations=((2,),)) for name in "ab"]
    full = [spoke(f"f{n}", demand=10, combinations=((1,),)) for n in range(busy)]
    road = PeriodicStreet("road", "0", "far", 11, two_way=True)
    problem = Encoded(
        [near[0], *far, near[1], *full, road], (), PeriodicFleet("0", 10), Horizon(2)
    ).problem
    week = week_of(problem, range(4, 4 + busy), range(4))
    split(problem, week, new_cuts(problem, week), new_meter())
    assert rank(week) == (busy, cost)


@pytest.mark.parametrize("method", ["search", "genetic"])
def test_a_seed_gives_one_plan_and_more_threads_no_worse(method):
    path = grid_week(1)
    one, again, two = (
        stormroute.solve(path, method=method, effort=0.03, threads=threads) for threads in (1, 1, 2)
    )
    assert one.routes == again.routes
    assert (two.vehicles, two.cost) <= (one.vehicles, one.cost)


def test_cancelling_keeps_the_best_plan_so_far():
    town, cancel = tiny_week(2), Event()
    result = stormroute.solve(town, time_limit=500, cancel=cancel, progress=lambda *_: cancel.set())
    check_rules(town, result)


def test_a_fleet_that_is_too_small_is_refused():
    streets = tuple(spoke(name, demand=6) for name in "abc")
    town = PeriodicScenario(streets=streets, fleet=PeriodicFleet("0", 10, 1), horizon=Horizon(1))
    with pytest.raises(stormroute.InputError, match="needs at least 2 vehicles"):
        stormroute.solve(town)
    with pytest.raises(stormroute.InputError, match="search found needs 3 vehicles"):
        stormroute.solve(replace(town, fleet=PeriodicFleet("0", 10, 2)), effort=0.1)


def test_with_nothing_to_serve_no_vehicle_leaves():
    streets = (PeriodicStreet("a", "0", "1", 1),)
    result = stormroute.solve(PeriodicScenario(streets=streets, fleet=PeriodicFleet("0", 1)))
    assert (result.vehicles, result.cost, result.routes) == (0, 0, ())
