"""A road service's bad night: on both buses, after a crash, and whatever its types are called."""

import json

import pytest

import stormroute
from metronome import read_journal
from tests.support.bad_services import assert_lawful
from tests.support.broker import broker_url, run_name
from tests.support.command import result_of, without_timing

NAMES = ["u", "-a.b #*/%2E\\", "Salzstreuer Süd 雪 7", "long " * 60]
CHOICES = {"planner": "vnd", "effort": 0.02, "window": 2, "compute": 1}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    """Each type has a street of its own. The first type has too little salt once a truck fails."""
    service = {"demand": 1, "passes": [1, 1], "priority": "main"}
    streets = [
        {"id": f"s{n}", "from": "d", "to": f"n{n}", "time": 5, "two_way": True, "service": service}
        | {"barred": [other for other in NAMES if other != name]}
        for n, name in enumerate(NAMES)
    ]
    types = [{"id": name} for name in NAMES[1:]]
    scenario = {
        "format": 2,
        "kind": "gritting",
        "streets": streets,
        "priorities": [{"id": "main", "after": 5, "rounds": 2, "every": 10}],
        "turn_costs": [["s1", "n1", "s1", 2]],
        "fleet": {"depot": "d", "capacity": 4, "fixed_cost": 100, "switch_cost": 1}
        | {"types": [{"id": NAMES[0], "vehicles": 2, "capacity": 3}, *types]},
        "incidents": [
            {"kind": "breakdown", "time": 0, "vehicle": "u-2"},
            {"kind": "breakdown", "time": 3, "vehicle": f"{NAMES[3]}-1"},
            {"kind": "closure", "time": 7, "street": "s2", "until": 14},
        ],
    }
    (path := tmp_path_factory.mktemp("service") / "night.json").write_text(json.dumps(scenario))
    return path


@pytest.fixture(scope="module")
def calm(path):
    result = stormroute.run(path, **CHOICES)
    assert_lawful(path, result)
    assert {route.vehicle for route in result.routes} >= {f"{name}-1" for name in NAMES}
    assert result.unserved == ("s0",)
    return without_timing(result.to_dict())


def test_both_buses_give_the_same_result(path, calm):
    flags = [word for key, value in CHOICES.items() for word in (f"--{key}", value)]
    apart = result_of(
        "run", path, *flags, "--bus", broker_url(), "--name", run_name().ljust(150, "x")
    )
    assert without_timing(apart) == calm


@pytest.mark.parametrize("share", [0.1, 0.4, 0.8])
def test_a_cut_journal_resumes_to_the_same_result(tmp_path, path, calm, share):
    stormroute.run(path, out=tmp_path, **CHOICES)
    (tmp_path / "result.json").unlink()
    whole = (journal := tmp_path / "journal.msgpack").read_bytes()
    rounds = len(read_journal(journal).rounds)
    first_plan = whole.index(b"GrittingPlan")
    journal.write_bytes(whole[: first_plan + int(share * (len(whole) - first_plan))])
    assert len(read_journal(journal).rounds) < rounds
    resumed = stormroute.run(path, out=tmp_path, resume=True, **CHOICES)
    assert without_timing(resumed.to_dict()) == calm
