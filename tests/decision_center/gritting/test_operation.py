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
