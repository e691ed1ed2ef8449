import csv

import pytest
from msgspec.structs import replace

import stormroute
from stormroute.formats.writing import write_scenario
from stormroute.kinds.gritting.generate import grid
from stormroute.kinds.gritting.replay import replay
from stormroute.runtime.run_folder import read_run
from stormroute.scenario import Incident
from tests.support import command
from tests.support.broker import broker_url, run_name
from tests.support.command import without_timing
from tests.support.outside import judge

INCIDENTS = (
    Incident("breakdown", 200, vehicle="v2"),
    Incident("closure", 150, street="s1", until=400),
)


@pytest.mark.parametrize("incidents", [(), INCIDENTS], ids=["calm", "bad"])
def test_three_small_trucks_grit_a_town_alike_on_both_buses(tmp_path, incidents):
    town, path = grid(1, 100, vehicles=3, refill_nodes=2), tmp_path / "town.json"
    write_scenario(replace(town, incidents=incidents), path)
    flags = ["--effort", 0.01, "--bus", broker_url(), "--name", run_name()]
    apart = command.result_of("run", path, *flags)
    assert judge(path, apart) == pytest.approx(apart["cost"])
    assert apart["unserved"] == apart["stranded"] == apart["late_vehicles"] == []
    together = stormroute.run(path, effort=0.01).to_dict()
    assert without_timing(apart) == without_timing(together)


@pytest.fixture(scope="module")
def night(tmp_path_factory):
    folder = tmp_path_factory.mktemp("night")
    flags = [
        "--nodes",
        25,
        "--vehicles",
        2,
        "--refill-nodes",
        2,
        "--breakdowns",
        1,
        "--closures",
        4,
    ]
    command.stormroute("generate", "grid", *flags, "--seed", 1, "--out", folder / "grid.json")
    result = command.result_of("run", folder / "grid.json", "--planner", "vnd", "--out", folder)
    assert judge(folder / "grid.json", result) == pytest.approx(result["cost"])
    refills = [leg for route in result["routes"] for leg in route["legs"] if "refill" in leg]
    return folder, result, refills


def test_a_refill_is_stored_with_no_street(night):
    assert list(night[2][0]) == ["refill", "from", "to", "start", "end"]


def test_the_route_sheet_has_refills_and_the_breakdown(night):
    folder, _, refills = night
    assert command.stormroute("export", folder, "--out", folder / "sheet.csv").stderr == ""
    with (folder / "sheet.csv").open(encoding="utf-8-sig", newline="") as sheet:
        rows = list(csv.DictReader(sheet))
    assert [r["from"] for r in rows if r["action"] == "refill"] == [r["from"] for r in refills]
    assert [row["action"] for row in rows].count("break down") == 1


def test_the_replay_shows_closures_refills_and_the_breakdown(night):
    folder, result, refills = night
    run = read_run(folder)
    shown = replay(run)
    (scene,) = shown.scenes
    labels = ("Refills", "Breakdowns", "Closures", "Streets unserved")
    counts = [int(shown.figures[label]) for label in labels]
    assert counts == [len(refills), 1, 4, len(result["unserved"])]
    assert [marker.shape for marker in scene.markers] == ["square", "diamond", "dot"]
    closure = next(incident for incident in run.scenario.incidents if incident.until)
    road = [road.id for road in shown.town.roads].index(closure.street)
    states = {time: scene.states[state].label for time, state in scene.stories[road].changes}
    assert states[closure.time] == "closed" != states[closure.until]
