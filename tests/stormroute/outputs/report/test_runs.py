from pathlib import Path

import pytest

import stormroute
from stormroute.kinds.registry import replay_of
from stormroute.outputs.replay.clock import Clock
from stormroute.outputs.report import comparison
from stormroute.outputs.report.runs import labels, runs_page
from stormroute.runtime.run_folder import read_run
from tests.support.towns import town_json


def test_runs_are_named_by_as_much_of_their_paths_as_tells_them_apart():
    assert labels([Path("/a/x"), Path("/a/y")]) == ["x", "y"]
    assert labels([Path("/a/x"), Path("/b/x"), Path("/b/x")]) == ["a/x", "b/x", "b/x (2)"]


@pytest.mark.parametrize(
    ("changes", "row"),
    [
        ({"storm.speed": 3}, "Storm"),
        ({"storm.reports": [{"time": 2, "speed": 0.7}, {"time": 4, "speed": 2}]}, "Storm"),
        ({"fleet.vehicles": 7}, "Trucks allowed"),
    ],
)
def test_a_comparison_shows_what_was_not_the_same(tmp_path, changes, row):
    runs = {}
    for name, own in (("one", {}), ("two", changes)):
        (path := tmp_path / f"{name}.json").write_text(town_json(own))
        stormroute.run(path, effort=0.01, out=tmp_path / name)
        runs[name] = replay_of(read_run(tmp_path / name))
    assert list(comparison.table(runs))[:4] == ["Scenario", "How", row, "Cost"]
    assert ("the same storm" in runs_page(runs, Clock())) == (row == "Storm")
