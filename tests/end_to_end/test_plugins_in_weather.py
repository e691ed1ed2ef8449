"""Plug-ins under real weather: what a job shows, and nights on which jobs come and go."""

import json
import math
from random import Random

import pytest

import stormroute
from solver.gritting.encode import hedging
from stormroute.kinds.gritting import plugin_view
from tests.support.examples import EXAMPLES, RING, TWO_FORECASTS
from tests.support.outside import ROOT, judge
from tests.support.verdicts import changed
from tests.support.weather_nights import plain_night, saved, weather_night

OLD_GREEDY = f"{ROOT}/tests/compatibility/programs/my_planner.py:Greedy"
GREEDY = f"{EXAMPLES}/my_planner.py:Greedy"
NIGHT = json.loads(TWO_FORECASTS.read_text())


def watching(seen):
    class Watcher:
        understands = ("types", "passes", "rounds", "shift")

        def plan(self, problem):
            seen.append(problem)
            return problem.solve("vnd")

    return Watcher


def jobs_of(folder, changes):
    stormroute.solve(saved(changed(NIGHT, changes), folder), method=watching(seen := []))
    return seen[0].jobs


def test_a_job_has_a_window_for_each_member_and_one_that_sums_them_up(tmp_path):
    """Lateness is three times as dear, so the best time is the second of five onsets."""
    jobs = jobs_of(tmp_path, {"weather.chance": 0.2})
    _ways, _demand, _time, window, early, late = hill = jobs["up"]
    assert (window, early, late, hill.chance) == ((110, 110), 1, 3, 1)
    assert hill.windows == tuple(((t, t), 0.2) for t in (100, 110, 120, 130, 200))
    quay = jobs["quay"]
    assert (quay.window, quay.windows, quay.chance) == ((150, 150), (((150, 150), 0.2),), 0.2)
    assert (quay.early, quay.late) == pytest.approx((0.2, 0.6))


@pytest.mark.parametrize(
    ("changes", "window", "count"),
    [
        ({"timing.late": 4}, (100, 110), 5),
        ({"timing.early": 0}, (100, 100), 5),
        ({"timing.late": 0}, (200, 200), 5),
        ({"timing.half_window": 60}, (140, 160), 5),
        ({"decision.members": "mean"}, (132, 132), 1),
        ({"streets.0.service.window": [5, 9]}, (5, 9), 1),
        ({"streets.0.service.curve": [[0, 4], [7, 0], [9, 1]]}, (7, 7), 1),
    ],
)
def test_the_window_is_where_the_expected_cost_is_least(tmp_path, changes, window, count):
    job = jobs_of(tmp_path, changes)["up"]
    assert (job.window, len(job.windows), job.chance) == (pytest.approx(window), count, 1)


def test_a_later_round_has_later_windows_and_a_street_that_no_member_reaches_has_none(tmp_path):
    changes = {"priorities": [{"id": "main", "rounds": 2, "every": 30}], "fleet.capacity": 3}
    changes |= {"streets.0.service.priority": "main", "weather.chance": 0}
    jobs = jobs_of(tmp_path, changes | {"weather.forecasts.0.members.0.1": None})
    assert (jobs["up#2"].window, jobs["up#2"].windows[0]) == ((140, 140), ((130, 130), 0.2))
    assert (jobs["quay"].window, jobs["quay"].windows, jobs["quay"].chance) == (None, (), 0)


def test_under_a_storm_a_job_has_its_one_window():
    stormroute.solve(RING, method=watching(seen := []))
    assert all(
        (job.windows, job.chance) == (((job.window, 1),), 1) for job in seen[0].jobs.values()
    )


def test_no_time_is_expected_to_cost_less_than_a_jobs_window(tmp_path):
    def expected(job, time):
        costs = (
            chance * (job.early * max(opens - time, 0) + job.late * max(time - closes, 0))
            for (opens, closes), chance in job.windows
        )
        return math.fsum(costs) / job.chance

    seen = []
    for seed in range(15):
        night = plain_night(seed, members=5, rounds=True, types=seed % 2)
        stormroute.solve(saved(night, tmp_path), method=watching(seen))
    jobs = [job for problem in seen for job in problem.jobs.values() if job.windows[1:]]
    assert len(jobs) > 20
    for job in jobs:
        least = min(expected(job, edge) for window, _ in job.windows for edge in window)
        assert [expected(job, edge) for edge in job.window] == pytest.approx([least] * 2, abs=1e-9)


@pytest.mark.parametrize("planner", [OLD_GREEDY, GREEDY])
def test_a_plug_in_that_knows_nothing_of_members_hedges_all_the_same(planner):
    assert stormroute.solve(TWO_FORECASTS, method=planner).cost == pytest.approx(32)
    assert stormroute.run(TWO_FORECASTS, planner=planner, strategy="never").cost == 52
    assert stormroute.run(TWO_FORECASTS, planner=planner).cost == 2


@pytest.mark.parametrize("planner", [OLD_GREEDY, GREEDY])
def test_streets_enter_and_leave_the_plan(tmp_path, planner):
    """The second forecast withdraws the hill, and has the quay at 160."""
    swap = {"weather.forecasts.1.members": [[None, 160]], "weather.actual": [None, 160]}
    result = stormroute.run(path := saved(changed(NIGHT, swap), tmp_path), planner=planner)
    (route,) = result.routes
    assert [(leg.street, leg.start) for leg in route.legs if leg.served] == [("quay", 160)]
    assert judge(path, result.to_dict()) == 10


@pytest.mark.parametrize("seed", range(10))
def test_the_example_planner_gets_through_random_nights(tmp_path, seed):
    path = saved(weather_night(seed, limited=False, incidents=False), tmp_path)
    result = stormroute.run(path, planner=GREEDY)
    assert judge(path, result.to_dict()) == pytest.approx(result.cost)


def test_a_strategy_hears_of_each_forecast():
    class Slow:
        def start_at(self, moment):
            return None if moment.computing else max(moment.now, 105)

    result = stormroute.run(TWO_FORECASTS, planner="vnd", strategy=Slow)
    assert (result.computations[-1].start, result.cost) == (105, 2)


@pytest.mark.parametrize("types", [False, True])
def test_solve_searches_on_few_outcomes_but_times_for_all(tmp_path, monkeypatch, types):
    night, draw = plain_night(3, types=types), Random(0)
    members = [[draw.uniform(20, 90) for _ in night["weather"]["points"]] for _ in range(50)]
    night["weather"]["forecasts"][0]["members"] = members
    sizes, method_called = [], plugin_view.method_called

    def measuring(name):
        def method(encoded, watch):
            tasks = encoded.views[-1].problem.tasks
            sizes.append((tasks["curve_to"] - tasks["curve_from"]).max())
            return method_called(name)(encoded, watch)

        return method

    monkeypatch.setattr(hedging, "FEW", 0)
    monkeypatch.setattr(plugin_view, "method_called", measuring)
    result = stormroute.solve(path := saved(night, tmp_path), method=watching(seen := []))
    assert {len(job.windows) for job in seen[0].jobs.values()} == {50}
    assert 0 < sizes[0] <= 2 * hedging.OUTCOMES + 2
    own = stormroute.solve(path, method="vnd")
    assert judge(path, result.to_dict(), forecast=True) == pytest.approx(own.cost)
