import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

import stormroute
from decision_center.policy import Policy
from decision_center.strategies import STRATEGIES
from stormroute.formats.writing import write_scenario
from stormroute.scenario import Report
from tests.support.examples import TWO_STREETS
from tests.support.outside import judge
from tests.support.simulating import play, scenarios, thinking


@settings(max_examples=150)
@given(scenarios(roomy=True), st.sampled_from(list(STRATEGIES)), thinking)
def test_whatever_a_planner_changes_the_judge_accepts_the_run(
    tmp_path_factory, scenario, strategy, setting
):
    path = tmp_path_factory.getbasetemp() / "fickle.json"
    write_scenario(scenario, path)
    result = play(scenario, Policy(strategy, "fickle", *setting))
    assert judge(path, json.loads(result.to_json())) == pytest.approx(result.cost)


def test_a_run_ends_when_the_front_has_passed_and_the_vehicles_are_home():
    scenario = stormroute.read(TWO_STREETS)
    storm = replace(scenario.storm, reports=(Report(3, 0.01), Report(1e6, 1)))
    times = []
    stormroute.run(replace(scenario, storm=storm), progress=lambda *at: times.append(at))
    assert times[-1] == pytest.approx((303, 303))


def test_a_report_starts_a_computation_and_changes_what_a_pass_costs():
    # The front is to reach e1 at 2 and e2 at 6, give or take 1. The truck grits them 3 apart, so
    # it may leave from 2 to 3, and takes the earliest. At 3 the front slows, to reach e2 at 6.75.
    result = stormroute.run(TWO_STREETS)
    assert [leg.start for leg in result.routes[0].legs if leg.served] == [2, 5]
    assert [computation.start for computation in result.computations] == [3]
    assert result.costs.timing == 0.75
