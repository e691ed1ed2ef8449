import json
import math
import signal
from itertools import pairwise
from threading import Event

import pytest

import stormroute
from decision_center.gritting.planners import BuiltIn
from solver.budget import HEURISTICS
from stormroute.cli.signals import Interrupt
from stormroute.formats.writing import write_scenario
from stormroute.kinds.gritting.generate import grid
from tests.support.command import interrupted, refusal, result_of
from tests.support.examples import TWO_STREETS
from tests.support.outside import judge


@pytest.fixture
def budgets(monkeypatch):
    """Each budget that a planner is given."""
    given, plan = [], BuiltIn.plan

    def watched(self, situation, budget):
        given.append(budget)
        return plan(self, situation, budget)

    monkeypatch.setattr(BuiltIn, "plan", watched)
    return given


@pytest.mark.parametrize("planner", HEURISTICS)
def test_a_waiting_vehicle_holds_for_the_slower_front(planner):
    result = stormroute.run(TWO_STREETS, planner=planner, waiting=True)
    legs = result.routes[0].legs
    assert result.cost == 5
    assert sum(after.start - before.end for before, after in pairwise(legs)) >= 0.75


def test_waiting_and_effort_are_kept_with_the_scenario(tmp_path):
    assert (
        result_of("run", TWO_STREETS, "--effort", 0.5, "--out", tmp_path, STORMROUTE_WAITING="1")[
            "cost"
        ]
        == 5
    )
    kept = tmp_path / "scenario.json"
    scenario = json.loads(kept.read_text())
    assert (scenario["fleet"]["waiting"], scenario["decision"]["effort"]) == (True, 0.5)
    assert stormroute.run(kept).cost == 5
    assert result_of("run", kept, "--no-waiting", STORMROUTE_WAITING="1")["cost"] == 5.75


def test_the_planner_is_given_the_effort_the_threads_and_the_time(budgets):
    stormroute.run(TWO_STREETS, effort=0.25)
    stormroute.solve(TWO_STREETS, threads=2, time_limit=0.1)
    assert [(b.effort, b.threads, b.seconds) for b in budgets] == [
        (0.25, 1, None),
        (0.25, 1, None),
        (math.inf, 2, 0.1),
    ]


def test_only_an_applied_plan_reassigns_streets():
    result = stormroute.run(grid(3, 25, 0.4), planner="vnd", window=4, compute=13)
    assert {c.outcome for c in result.computations} == {"applied", "overtime"}
    assert {c.outcome for c in result.computations if c.reassigned} == {"applied"}


@pytest.mark.parametrize(
    ("flag", "value"),
    [("effort", "0"), ("effort", "nan"), ("effort", "inf"), ("threads", "0"), ("threads", "999")],
)
def test_an_impossible_budget_is_refused(flag, value):
    assert refusal("solve", TWO_STREETS, f"--{flag}", value).startswith(f"{flag} is {value}")


def test_progress_begins_before_there_is_a_plan():
    heard = []
    stormroute.solve(TWO_STREETS, progress=lambda *news: heard.append(news))
    assert heard[0] == (0, math.inf)


def test_cancelling_before_there_is_a_plan_is_an_error():
    cancel = Event()
    cancel.set()
    with pytest.raises(stormroute.RunError, match="stopped before any plan"):
        stormroute.solve(TWO_STREETS, cancel=cancel)


def test_ctrl_c_gives_the_best_plan_that_the_progress_line_has_shown(tmp_path):
    write_scenario(grid(1, 100), path := tmp_path / "grid.json")
    shown, result = interrupted(rb"cost ([\d,]+\.\d\d)", "solve", path, "--time-limit", 300)
    assert judge(path, result, forecast=True) <= shown + 0.005  # It is shown to two decimals.
    assert result["solve_seconds"] < 300


def test_the_progress_falls_to_the_cost_of_the_plan():
    costs = []
    result = stormroute.solve(
        grid(1, 25, 0.1), time_limit=1, progress=lambda _, cost: costs.append(cost)
    )
    assert costs == sorted(costs, reverse=True)
    assert result.cost - 1e-6 <= costs[-1] < 1.1 * result.cost


@pytest.mark.parametrize("window", [None, 1e-4])
def test_the_search_stops_in_time_for_the_window(window):
    result = stormroute.run(grid(1, 25, 0.4), planner="search", window=window, effort=0.2)
    assert result.computations
    assert result.overtimes == 0


def test_only_the_first_ctrl_c_of_the_planning_is_a_request():
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    with Interrupt() as interrupt:
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        interrupt.planning = True
        signal.raise_signal(signal.SIGINT)
        assert interrupt.cancel.is_set()
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
    assert signal.signal(signal.SIGINT, usual) is signal.default_int_handler
