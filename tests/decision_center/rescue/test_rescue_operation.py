from random import Random

import pytest
from msgspec.structs import replace

import stormroute
from solver.rescue.model import METHODS
from stormroute.formats.writing import write_scenario
from stormroute.kinds.rescue.generate import flood
from tests.support.floods import NODES, line, order, request, saved
from tests.support.outside import judge

STRATEGIES = ["preemptive", "continuous", "buffered"]


@pytest.mark.parametrize("planner", METHODS)
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_the_judge_accepts_every_planner_under_every_strategy(tmp_path, planner, strategy):
    write_scenario(flood(3, dynamism=40), path := tmp_path / "flood.json")
    slow = {"window": 100, "compute": 300}
    result = stormroute.run(path, planner=planner, strategy=strategy, effort=0.02, **slow)
    assert judge(path, result.to_dict()) == pytest.approx(result.cost)
    assert result.overtimes == 2


@pytest.mark.filterwarnings("ignore::stormroute.errors.InputWarning")
@pytest.mark.parametrize("seed", range(40))
def test_floods_full_of_ties_are_lawful(tmp_path, seed):
    pick = Random(seed).choice
    requests = [
        request(
            f"r{number}",
            pick(NODES),
            people=pick([1, 2, 9]),
            priority=pick([0.5, 1, 4]),
            service_time=pick([0, 100]),
            release=(release := pick([0, 0, 100, 200, 300, 2000])),
            deadline=release + pick([0, 300, 5000]),
        )
        for number in range(pick([0, 1, 5, 12]))
    ]
    delays = [
        {"node": pick(NODES), "from": t, "until": t + 300, pick(["travel", "per_person"]): 100}
        for t in range(0, 1500, 100)
    ]
    document = line(*requests, capacities=pick([(1,), (2, 5), (3, 3, 20)]), delays=delays)
    document["streets"].append(
        {"id": "short cut", "from": "c", "to": "base", "time": 0, "cost": 999}
    )
    path = saved(tmp_path, document)
    for planner in METHODS:
        window, compute = pick([(0, 0), (100, 100), (100, 200), (1e-6, "work")])
        options = {"strategy": pick(STRATEGIES), "window": window, "compute": compute}
        run = stormroute.run(path, planner=planner, effort=0.02, **options)
        assert judge(path, run.to_dict()) == pytest.approx(run.cost)
        plan = stormroute.solve(path, method=planner, effort=0.002)
        assert judge(path, plan.to_dict(), forecast=True) == pytest.approx(plan.cost)


@pytest.mark.parametrize(("window", "visits"), [(49, "AB|"), (50, "A|B|")])
def test_a_return_that_begins_within_the_window_is_frozen(tmp_path, window, visits):
    # The boat is to leave A at 200.
    path = saved(tmp_path, line(request("A"), request("B", "b", release=150)))
    assert order(stormroute.run(path, planner="edf", window=window, compute=1)) == visits


def test_a_delay_is_an_event_that_hands_work_to_another_unit(tmp_path):
    delays = [{"node": "a", "from": 0, "until": 101, "travel": 5000}]
    calls = request("A"), request("B", "c"), request("C", "b")
    path = saved(tmp_path, line(*calls, capacities=(5, 5), delays=delays))
    result = stormroute.run(path, planner="edf")
    assert (order(result, 0), order(result, 1)) == ("A|", "BC|")
    assert [(c.start, c.window, c.reassigned) for c in result.computations] == [(100, 1, 1)]


def test_nothing_depends_on_a_call_before_it_comes():
    whole = flood(4, requests=24)
    cut = whole.requests[-6].release

    def early(scenario):
        routes = stormroute.run(scenario, effort=0.05, window=4).routes
        return {(r.vehicle, stop) for r in routes for stop in r.stops if stop.set_off < cut}

    assert early(whole) == early(replace(whole, requests=whole.requests[:-6])) != set()


def test_a_slow_unit_sets_off_at_the_release_and_takes_longer_only_on_the_road(tmp_path):
    document = line(request("A", release=40))
    document["fleet"]["units"][0]["slowness"] = 1.5
    (route,) = stormroute.solve(saved(tmp_path, document), method="edf").routes
    times = [(stop.set_off, stop.arrive, stop.leave) for stop in route.stops]
    assert times == [(40, 190, 290), (290, 440, 440)]


@pytest.mark.parametrize(("requests", "window"), [(2, 1), (60, 4), (120, 16)])
def test_the_default_window_grows_with_the_square_of_the_requests(tmp_path, requests, window):
    calls = [request(f"r{number}", release=number and 10) for number in range(requests)]
    result = stormroute.run(saved(tmp_path, line(*calls)), planner="edf", compute=0)
    assert [computation.window for computation in result.computations] == [window]
