from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

import stormroute
from decision_center.strategies import STRATEGIES
from metronome import Journal, run_in_memory
from solver.budget import METHODS
from stormroute.formats.writing import write_scenario
from stormroute.kinds.gritting import briefings
from stormroute.kinds.gritting.generate import grid
from stormroute.runtime import roles
from stormroute.runtime.settings import Flags, choose_policy
from tests.support.examples import TWO_STREETS
from tests.support.outside import judge
from tests.support.simulating import scenarios, thinking

strategies = st.sampled_from(list(STRATEGIES))
methods = st.sampled_from(METHODS)


def within_reach(scenario, method):
    waiting = scenario.fleet.waiting and method != "exact"
    return replace(scenario, fleet=replace(scenario.fleet, waiting=waiting))


def test_read_solve_and_run():
    scenario = stormroute.read(TWO_STREETS)
    result = stormroute.run(scenario, strategy="buffered")
    assert (result.cost, result.vehicles, result.overtimes) == (5.75, 1, 0)
    assert [leg.start for leg in result.routes[0].legs] == [2, 3, 4, 5, 6]
    assert stormroute.solve(scenario, hindsight=True).cost == 5


def test_a_scenario_built_in_python_is_checked():
    scenario = stormroute.read(TWO_STREETS)
    with pytest.raises(stormroute.InputError, match=r"two-streets: storm\.speed is 0"):
        stormroute.run(replace(scenario, storm=replace(scenario.storm, speed=0)))


@settings(max_examples=200)
@given(scenarios(), strategies, thinking, methods)
def test_the_judge_accepts_every_run(tmp_path_factory, scenario, strategy, setting, planner):
    path = tmp_path_factory.getbasetemp() / "run.json"
    write_scenario(within_reach(scenario, planner), path)
    result = stormroute.run(
        path, strategy=strategy, window=setting[0], compute=setting[1], planner=planner, effort=0.01
    )
    assert judge(path, result.to_dict()) == pytest.approx(result.cost)
    for before, after in pairwise(result.computations):
        assert before.end <= after.start
        assert after.window == before.window * (2 if before.outcome == "overtime" else 1)


@settings(max_examples=60)
@given(scenarios(), st.booleans(), methods)
def test_the_judge_accepts_every_plan(tmp_path_factory, scenario, hindsight, method):
    path = tmp_path_factory.getbasetemp() / "solve.json"
    write_scenario(within_reach(scenario, method), path)
    result = stormroute.solve(path, hindsight=hindsight, method=method, effort=0.01)
    assert judge(path, result.to_dict(), forecast=not hindsight) == pytest.approx(result.cost)


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_changing_a_later_report_changes_nothing_before_it(strategy):
    scenario = grid(3, 25, 0.4)
    reports = scenario.storm.reports
    moment = reports[8].time
    changed = (*reports[:8], *(replace(r, speed=r.speed * 3) for r in reports[8:]))
    other = replace(scenario, storm=replace(scenario.storm, reports=changed))
    first, second = (
        stormroute.run(s, strategy=strategy, window=4, compute=13, effort=0.02)
        for s in (scenario, other)
    )

    def past(result):
        legs = [(r.vehicle, leg) for r in result.routes for leg in r.legs if leg.start <= moment]
        return legs, [c for c in result.computations if c.end <= moment]

    assert past(first) == past(second)
    assert past(first)[0]
    assert (first.routes == second.routes) == (strategy == "never")


def test_a_replay_of_the_journal_needs_no_planner(tmp_path, monkeypatch):
    scenario = grid(1, 25, 0.4)
    result = stormroute.run(scenario, compute="measured", planner="vnd", out=tmp_path)
    monkeypatch.delattr("decision_center.gritting.planners.build")
    whole = (tmp_path / "journal.msgpack").read_bytes()
    (tmp_path / "torn").write_bytes(whole[:-20])
    policy = choose_policy(scenario, "grid", Flags(seed=0, compute="measured", planner="vnd"))
    with Journal(tmp_path / "torn", resume=True) as journal:
        (account,) = run_in_memory(
            briefings.opening(scenario, policy),
            roles.create,
            closing=["decision_center"],
            journal=journal,
            kinds=roles.load_messages(),
        )
    assert (account.routes, account.computations) == (result.routes, result.computations)
