import csv
import json
import shutil

import pytest

from tests.support.broker import wait_until
from tests.support.command import COMMAND, environment, refusal, result_of, stormroute
from tests.support.examples import MARKET_WEEK, VILLAGE
from tests.support.maps import BLOCKS, osm, saved
from tests.support.servers import background


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("week") / "plan"
    done = stormroute("solve", MARKET_WEEK, "--out", folder)
    assert done.returncode == 0, done.stderr
    return folder, [line.split() for line in done.stdout.splitlines()]


def test_the_table_has_a_row_for_each_working_day(planned):
    # Only Market Street's lighter visit, of 60, leaves room for Mill Lane's 35.
    _, rows = planned
    assert ["Cost", "187.00"] in rows
    assert ["Vehicles,", "busiest", "day", "1"] in rows
    assert [row[1] for row in rows if row[0] == "Day"] == ["1", "2", "3", "4", "5"]
    assert ["1", "2", "95.00", "127.00"] in [row[2:] for row in rows]


def test_route_sheets_are_by_day(planned, tmp_path):
    folder, _ = planned
    assert stormroute("export", folder, "--out", tmp_path / "week.csv").returncode == 0
    with (tmp_path / "week.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    days = json.loads((folder / "result.json").read_text())["days"]
    assert {int(row["day"]) for row in rows} == {day["day"] for day in days if day["vehicles"]}
    assert sorted(float(row["amount"]) for row in rows if row["action"] == "serve") == [35, 60, 80]
    assert sum(float(row["cost"]) for row in rows) == 187


def test_the_report_has_a_map_for_each_day(planned):
    from stormroute.kinds.registry import replay_of
    from stormroute.runtime.run_folder import read_run

    replay = replay_of(read_run(planned[0]))
    due = {s.day: [road for road, story in s.stories.items() if story.lines] for s in replay.scenes}
    assert sorted(due.values()) == [[0], [0, 1]]


def test_a_result_from_another_scenario_is_refused(planned, tmp_path):
    folder = shutil.copytree(planned[0], tmp_path / "plan")
    result = json.loads((folder / "result.json").read_text())
    (folder / "result.json").write_text(json.dumps(result | {"routes": result["routes"][:1]}))
    assert "it may not have those days" in refusal("export", folder, "--out", tmp_path / "x.csv")


def test_the_first_use_says_that_it_compiles(tmp_path):
    variables = environment(NUMBA_CACHE_DIR=str(tmp_path))
    with background([COMMAND, "solve", MARKET_WEEK], tmp_path / "log", env=variables) as process:
        wait_until(lambda: process.err() or process.poll() is not None, 300)
        assert process.err().startswith("Compiling")


def test_waste_sets_the_demand_and_splits_streets_that_would_not_fit(tmp_path):
    source, town = saved(tmp_path / "town.osm", osm(BLOCKS)), tmp_path / "town.json"

    def demands(*flags):
        done = stormroute("import", source, "--out", town, "--frequency", 1, *flags)
        streets = json.loads(town.read_text())["streets"]
        return done.stdout, [street["service"]["demand"] for street in streets]

    # The five streets are seven blocks of 111 m.
    said, usual = demands()
    assert "waste: 0.5 kg a metre" in said
    assert (len(usual), sum(usual)) == (5, pytest.approx(0.5 * 777, rel=0.01))
    # A week at 4 kg is 3,108 kg a block, so a truck of 5,000 cannot take two blocks at once.
    said, heavy = demands("--waste", 4)
    assert "waste: 4 kg a metre" in said
    assert heavy == pytest.approx([4 * 111] * 7, rel=0.01)
    assert result_of("solve", town, "--method", "two-phase")["vehicles"] == 2
    arguments = "import", source, "--out", town, "--waste"
    assert "Add --frequency" in refusal(*arguments, 4)
    assert "must be a positive number" in refusal(*arguments, 0, "--frequency", 1)


def test_a_week_cannot_be_run():
    assert (
        refusal("run", MARKET_WEEK)
        == f"{MARKET_WEEK}: a periodic scenario cannot be run. Use solve."
    )


def test_an_imported_town_has_frequencies_by_road_class(tmp_path):
    town, source = tmp_path / "town.json", VILLAGE
    flags = "--frequency", "secondary:5", "--frequency", "secondary,tertiary:2"
    assert stormroute("import", source, "--out", town, *flags).returncode == 0
    streets = json.loads(town.read_text())["streets"]
    found = {(street["road_class"], street["service"]["frequency"]) for street in streets}
    assert {("secondary", 5), ("tertiary", 2), ("residential", 1)} <= found
    days = result_of("solve", town, "--effort", 0.005)["days"]
    assert sum(day["streets"] for day in days) == sum(s["service"]["frequency"] for s in streets)
    assert "from 1 to 5" in refusal("import", source, "--out", town, "--frequency", "secondary:6")
    assert "is for gritting" in refusal("import", source, "--out", town, *flags, "--salt", 5)
