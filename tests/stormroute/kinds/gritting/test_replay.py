import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stormroute
from stormroute.kinds.gritting.generate import grid
from stormroute.kinds.registry import replay_of
from stormroute.outputs.replay.model import path
from stormroute.runtime.run_folder import read_run
from tests.support.nights import night
from tests.support.towns import GONE

pytestmark = pytest.mark.filterwarnings("error::stormroute.errors.InputWarning")


@settings(max_examples=15)
@given(st.integers(0, 999), st.sampled_from(["run", "forecast", "hindsight"]), st.booleans())
def test_a_replay_adds_up_to_its_result_and_no_truck_jumps(tmp_path_factory, seed, how, waiting):
    out, town = tmp_path_factory.mktemp("night"), grid(seed, 16, 0.4)
    if how == "run":
        result = stormroute.run(town, planner="vnd", waiting=waiting, out=out)
    else:
        result = stormroute.solve(town, method="vnd", hindsight=how == "hindsight", out=out)
    replay = replay_of(read_run(out))
    assert replay.cost_so_far[-1][1] == pytest.approx(result.cost)
    (scene,) = replay.scenes
    for truck in scene.trucks:
        lines = [path(replay.town, step) for step in truck.steps]
        depot = scene.markers[0].point
        assert [depot, *(line[-1] for line in lines)] == [*(line[0] for line in lines), depot]


@pytest.mark.parametrize(
    ("service", "timing"),
    [
        ({"window": [3, 3]}, "on time"),
        ({"window": [4, 5], "early": 0}, "early"),
        ({"curve": [[0, 9], [2, 1], [5, 1], [6, 9]]}, "on time"),
        ({"curve": [[0, 9], [2, 1], [6, 9]]}, "late"),
    ],
)
def test_a_street_begun_at_3_is_judged_by_its_window_or_curve(tmp_path, service, timing):
    replay = replay_of(read_run(night(tmp_path / "night", {"streets.1.service": service})))
    assert replay.scenes[0].trucks[0].steps[1].details["timing"] == timing


def test_a_node_with_no_place_goes_between_its_neighbours(tmp_path):
    changes = {"storm": GONE, "nodes.2.x": GONE, "nodes.2.y": GONE}
    town = replay_of(read_run(night(tmp_path / "night", changes))).town
    assert town.roads[2].points == ((1.5, 0), (0, 0))
