"""`--vehicles` overrides the scenario's fleet."""

import json

import numpy as np
import pytest

import stormroute
from stormroute.sweep.plan import read_plan
from tests.support.command import refusal, result_of
from tests.support.examples import MARKET_WEEK, TWO_CALLS

SOLOMON = """PAIR

VEHICLE
NUMBER CAPACITY
1 10

CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
0 0 0 0 0 100 0
1 3 0 10 0 50 1
2 0 4 10 0 50 1
"""
# Three edges, each of which fills a vehicle.
CARP = "3\n3\n0 1 1 5\n1 2 1 5\n2 0 1 5\n3\n5\n7\n7\n"


def star(folder, incidents=(), **fleet):
    """Three dead ends that are all due at once, so that each is best given its own truck."""
    service = {"demand": 1, "window": [0, 0]}
    streets = [
        {"id": end, "from": "o", "to": end, "time": 10, "two_way": True, "service": service}
        for end in "abc"
    ]
    fleet = {"depot": "o", "capacity": 3, **fleet}
    path = folder / "star.json"
    path.write_text(json.dumps({"streets": streets, "fleet": fleet, "incidents": incidents}))
    return path


def test_the_flag_and_its_variable_cap_the_fleet(tmp_path):
    town = star(tmp_path)
    assert stormroute.solve(town, method="vnd").vehicles == 3
    assert result_of("solve", town, "--method", "vnd", "--vehicles", 2)["vehicles"] == 2
    assert result_of("run", town, "--planner", "vnd", STORMROUTE_VEHICLES="1")["vehicles"] == 1


def test_it_raises_a_fleet_that_is_too_small_and_check_takes_it_too(tmp_path):
    town = star(tmp_path, vehicles=1, capacity=1)
    with pytest.raises(stormroute.InputError, match=r"Raise fleet\.vehicles"):
        stormroute.solve(town, method="vnd")
    result = stormroute.solve(town, method="vnd", vehicles=3, out=tmp_path / "out")
    assert result.vehicles == stormroute.read(tmp_path / "out/scenario.json").fleet.vehicles == 3
    assert result_of("check", town, tmp_path / "out", "--vehicles", 3)["cost"] == result.cost
    assert not stormroute.check(star(tmp_path), result, vehicles=2)


@pytest.mark.parametrize(("text", "needed"), [(SOLOMON, 2), (CARP, 3)], ids=["Solomon", "CARP"])
def test_a_benchmark_file_takes_it(tmp_path, text, needed):
    (path := tmp_path / "file.txt").write_text(text)
    assert stormroute.solve(path, method="vnd", vehicles=needed).vehicles == needed
    with pytest.raises(stormroute.InputError, match=f"with --vehicles {needed - 1}: "):
        stormroute.solve(path, method="vnd", vehicles=needed - 1)


def test_a_periodic_scenario_takes_it(tmp_path):
    week = stormroute.read(MARKET_WEEK)
    stormroute.solve(week, vehicles=7, effort=0.01, out=tmp_path)
    assert stormroute.read(tmp_path / "scenario.json").fleet.vehicles == 7


def test_it_is_kept_and_recalled_on_resuming(tmp_path):
    town, out = star(tmp_path), tmp_path / "out"
    first = stormroute.run(town, planner="vnd", vehicles=np.int64(2), out=out)
    assert json.loads((out / "flags.json").read_text())["flags"]["vehicles"] == 2
    assert stormroute.read(out / "scenario.json").fleet.vehicles == 2
    (out / "result.json").unlink()
    with pytest.raises(stormroute.InputError, match=r"fleet\.vehicles was 2, and is now 3"):
        stormroute.run(town, vehicles=3, out=out, resume=True)
    assert stormroute.run(town, out=out, resume=True).routes == first.routes


@pytest.mark.parametrize("vehicles", [0, -1, 1.5, True, "2", 10_001])
def test_it_must_be_a_count(tmp_path, vehicles):
    with pytest.raises(stormroute.InputError, match="must be a whole number from 1 to 10,000"):
        stormroute.run(star(tmp_path), vehicles=vehicles, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_flood_refuses_it():
    assert "vehicles is not a choice in a rescue" in refusal("run", TWO_CALLS, "--vehicles", 2)


def test_a_breakdown_beyond_it_is_refused(tmp_path):
    town = star(tmp_path, [{"kind": "breakdown", "time": 5, "vehicle": "v3"}])
    with pytest.raises(stormroute.InputError, match=r'--vehicles 2: incidents.0..vehicle is "v3"'):
        stormroute.run(town, vehicles=2)


def test_in_a_sweep_it_is_short_for_the_scenario_s_key(tmp_path):
    def rows(settings):
        (plan := tmp_path / "plan.toml").write_text(f'scenarios = ["star.json"]\n{settings}')
        return [(row.choices, row.key) for row in read_plan(plan).rows]

    star(tmp_path)
    assert rows("vary.vehicles = [1, 2]") == rows("vary.fleet.vehicles = [1, 2]")
    assert rows("set.vehicles = 2") == rows("set.fleet.vehicles = 2") != rows("")
    with pytest.raises(stormroute.InputError, match="the same setting"):
        rows("set.vehicles = 2\nset.fleet.vehicles = 3")
