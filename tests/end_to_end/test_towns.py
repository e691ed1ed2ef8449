"""A generated town with long routes, through the command."""

import json
import math

import pytest

from benchmarks import town_plan
from tests.support.broker import broker_url, run_name
from tests.support.command import result_of, stormroute, without_timing
from tests.support.outside import judge

QUICK = ("--effort", 0.05)


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """400 streets that need three loads of salt, as a scenario's keys."""
    folder = tmp_path_factory.mktemp("town")
    edges, nodes = town_plan.write(folder, 400, seed=1)
    done = stormroute("import", edges, "--nodes", nodes, "--out", folder / "town.json")
    assert done.returncode == 0, done.stderr
    keys = json.loads((folder / "town.json").read_text())
    salt = sum(street["service"]["demand"] for street in keys["streets"])
    keys["fleet"] |= {"capacity": math.ceil(salt / 2.9), "fixed_cost": 600}
    return keys


def saved(folder, town, fleet=(), **keys):
    (path := folder / "town.json").write_text(
        json.dumps(town | keys | {"fleet": town["fleet"] | dict(fleet)})
    )
    return path


def test_the_fewest_trucks_that_can_carry_the_salt_get_a_plan(tmp_path, town):
    path = saved(tmp_path, town, storm=town["storm"] | {"reports": []})
    result = result_of("solve", path, *QUICK, "--vehicles", 3)
    assert result["vehicles"] == 3
    assert judge(path, result) == pytest.approx(result["cost"])


def test_one_truck_refills_as_often_as_it_must(tmp_path, town):
    refill = {"nodes": [town["fleet"]["depot"]], "time": 900}
    path = saved(tmp_path, town, {"vehicles": 1, "refill": refill})
    result = result_of("run", path, *QUICK)
    (route,) = result["routes"]
    assert sum(leg.get("refill", False) for leg in route["legs"]) >= 2
    assert judge(path, result) == pytest.approx(result["cost"])


def test_a_deadline_calls_out_more_trucks_than_the_salt_needs(tmp_path, town):
    work = sum(street["service"].get("time", street["time"]) for street in town["streets"])
    calm = {key: value for key, value in town.items() if key != "storm"}
    path = saved(tmp_path, calm, {"deadline": round(work / 3)})
    result = result_of("solve", path, *QUICK)
    assert 4 <= result["vehicles"] <= 6
    assert judge(path, result) == pytest.approx(result["cost"])


@pytest.mark.parametrize("waiting", [False, True])
def test_a_bad_night_is_served_in_full_and_alike_on_both_buses(tmp_path, town, waiting):
    routes = result_of("solve", saved(tmp_path, town, {"waiting": waiting}), *QUICK)["routes"]
    legs = routes[0]["legs"]
    now, ahead = legs[len(legs) // 3]["start"], legs[len(legs) // 2]["street"]
    incidents = [
        {"kind": "closure", "time": now, "street": ahead, "until": now + 1800},
        {"kind": "breakdown", "time": now + 60, "vehicle": routes[1]["vehicle"]},
    ]
    path = saved(tmp_path, town, {"waiting": waiting}, incidents=incidents)
    together = result_of("run", path, *QUICK)
    apart = result_of("run", path, *QUICK, "--bus", broker_url(), "--name", run_name())
    assert without_timing(apart) == without_timing(together)
    assert (together["unserved"], together["overtimes"]) == ([], 0)
    assert judge(path, together) == pytest.approx(together["cost"])
