"""The release's scenarios, finished runs and sweeps open, and mean what they meant."""

import re
from importlib.metadata import version
from xml.etree import ElementTree

import pytest

from tests.compatibility import record
from tests.compatibility.comparing import assert_keeps, rows, stored
from tests.compatibility.record import RELEASE
from tests.support.command import result_of, stormroute


def succeed(*words):
    done = stormroute(*words)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("name", record.SCENARIOS)
def test_the_same_command_writes_the_same_scenario(name, tmp_path):
    succeed(*record.SCENARIOS[name].split(), "--out", tmp_path / name)
    old = stored(RELEASE / "scenarios" / name)
    if record.SCENARIOS[name].startswith("import"):
        old["format"] = 2  # An import keeps each street's length, which format 1 cannot hold.
    assert_keeps(stored(tmp_path / name), old)


@pytest.mark.parametrize("name", record.FINISHED)
def test_the_same_command_gives_the_same_routes_and_cost(name, tmp_path):
    result = result_of(*record.FINISHED[name].split(), "--out", tmp_path)
    old = RELEASE / "finished" / name
    assert_keeps(result, stored(old / "result.json"))
    assert_keeps(stored(tmp_path / "scenario.json"), stored(old / "scenario.json"))


@pytest.mark.parametrize("name", ["night", "flood", "week"])
def test_the_scenario_that_a_run_kept_repeats_it(name):
    folder = RELEASE / "finished" / name
    result = result_of("solve" if name == "week" else "run", folder / "scenario.json")
    assert_keeps(result, stored(folder / "result.json"))


def test_variables_stand_for_flags():
    settings = {"PLANNER": "vnd", "STRATEGY": "preemptive", "WINDOW": "2", "COMPUTE": "3"}
    settings |= {"SEED": "7", "SCENARIO": "release/scenarios/grid.json"}
    result = result_of("run", **{f"STORMROUTE_{key}": value for key, value in settings.items()})
    assert_keeps(result, stored(RELEASE / "finished/storm/result.json"))


@pytest.mark.parametrize("name", record.FINISHED)
def test_a_finished_run_is_reported_with_its_cost(name, tmp_path):
    folder = RELEASE / "finished" / name
    succeed("report", folder, "--out", page := tmp_path / "report.html")
    assert f"{stored(folder / 'result.json')['cost']:,.2f}" in page.read_text(encoding="utf-8")


def points(path):
    """Each waypoint and track point of a GPX file: its tag, its place and its time."""
    elements = (e for e in ElementTree.parse(path).iter() if e.tag.endswith(("wpt", "trkpt")))
    return [[each.tag, each.attrib, each.findtext("{*}time")] for each in elements]


@pytest.mark.parametrize("name", record.EXPORTS)
def test_a_finished_run_is_exported_as_it_was(name, tmp_path):
    run, form = name.split(".")
    succeed("export", RELEASE / "finished" / run, "--start", record.START, "--out", tmp_path / name)
    read = {"csv": rows, "geojson": stored, "gpx": points}[form]
    assert_keeps(read(tmp_path / name), read(RELEASE / "exports" / name))


@pytest.mark.parametrize(
    ("name", "done"), [("finished", 6), ("part-done", record.RUNS_OF_THE_PART_DONE_SWEEP)]
)
def test_a_sweep_is_carried_on_to_the_same_tables(name, done, copy):
    folder = copy(f"sweeps/{name}")
    log = (folder / "runs.jsonl").read_bytes()
    said = succeed(*record.SWEEP.split(), "--out", folder).stderr
    # A run's key includes the version, so that a table never mixes the planners of two.
    reused = [str(done)] if version("stormroute") == "0.1.0" else []
    assert re.findall(r"already holds (\d+) of the 6 runs", said) == reused
    assert (folder / "runs.jsonl").read_bytes().startswith(log)
    for table in ("results.csv", "summary.csv"):
        assert_keeps(rows(folder / table), rows(RELEASE / "sweeps/finished" / table))
    assert "Two strategies" in (folder / "summary.html").read_text(encoding="utf-8")
