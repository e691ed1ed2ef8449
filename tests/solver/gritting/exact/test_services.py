"""`exact` on road services: it keeps a rule, or refuses it by its key."""

import math
import re

import pytest

import stormroute
from solver.gritting.encode.encoding import Answer
from solver.gritting.exact import method
from tests.support.service_files import saved, solved, street
from tests.support.service_optimum import optimum
from tests.support.services import random_service


def covered_service(seed, passes):
    scenario = random_service(seed, passes, types=seed % 2)
    for fleet in (scenario["fleet"], *scenario["fleet"].get("types", ())):
        for key in ("waiting", "refill", "shift"):
            fleet.pop(key, None)
        if "id" in fleet and seed % 4 == 1:
            scenario["streets"][-1]["barred"] = [fleet["id"]]
    return scenario


def test_the_proof_equals_brute_force_with_no_plan_from_search(tmp_path, monkeypatch):
    monkeypatch.setattr(method, "search", lambda *_: Answer(None, 0, True))
    proved = 0
    for seed in range(60):
        scenario = covered_service(seed, passes=6)
        result, best = solved(scenario, tmp_path, "exact"), optimum(scenario)
        assert (result.cost if result else math.inf) == pytest.approx(best), seed
        proved += bool(result and result.optimal and result.lower_bound == result.cost)
    assert proved > 40


TWO_DIPS = {"priority": "twice", "curve": [[0, 1], [1, 0], [2, 5], [3, 0], [4, 1]]}


@pytest.mark.parametrize(
    ("fleet", "service", "named"),
    [
        ({"types": [{"id": "a"}, {"id": "b"}]}, {}, "several types of vehicle (fleet.types)"),
        ({"shift": 9, "types": [{"id": "a"}]}, {}, "shifts (fleet.shift)"),
        ({"types": [{"id": "a", "waiting": True}]}, {}, "waiting (fleet.types[0].waiting)"),
        (
            {"types": [{"id": "a", "refill": {"nodes": ["b"]}}]},
            {},
            "refills (fleet.types[0].refill)",
        ),
        ({}, TWO_DIPS, "rounds of a curve that is not convex (streets[0].service.curve)"),
    ],
)
@pytest.mark.filterwarnings("ignore::stormroute.errors.InputWarning")
def test_the_rest_is_refused_before_the_run(tmp_path, fleet, service, named):
    scenario = {
        "streets": [street("ab", service=service)],
        "priorities": [{"id": "twice", "rounds": 2, "every": 5}],
        "fleet": {"depot": "a", "capacity": 1} | fleet,
    }
    with pytest.raises(stormroute.InputError, match=re.escape(f"exact does not cover {named}.")):
        stormroute.run(saved(scenario, tmp_path), planner="exact", out=tmp_path / "run")
    assert not (tmp_path / "run").exists()
