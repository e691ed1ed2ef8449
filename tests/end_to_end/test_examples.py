import pytest

import stormroute
from tests.support.command import result_of
from tests.support.examples import RING, TWO_STREETS


def test_two_streets_gives_the_result_worked_by_hand():
    result = result_of("run", TWO_STREETS)
    assert result.pop("solve_seconds") >= 0
    nodes = ["depot", "a", "b", "c", "d", "depot"]
    legs = [
        {"street": s, "from": nodes[i], "to": nodes[i + 1], "start": i + 2, "end": i + 3}
        | {"served": s in ("e1", "e2")}
        for i, s in enumerate(["e1", "ab", "bc", "e2", "home"])
    ]
    assert result == {
        "format": 1,
        "cost": 5.75,
        "costs": {"travel": 3, "service": 2, "timing": 0.75, "fixed": 0},
        "vehicles": 1,
        "routes": [{"vehicle": "v1", "legs": legs}],
        "unserved": [],
        "stranded": [],
        "late_vehicles": [],
        "overtimes": 0,
        "computations": [
            {"start": 3, "end": 3, "window": 0, "outcome": "applied", "events": 1, "reassigned": 0}
        ],
    }


def test_two_streets_costs_5_with_hindsight():
    result = result_of("solve", TWO_STREETS, "--hindsight")
    assert result["cost"] == 5
    assert result["routes"][0]["legs"][0]["start"] == 2.75
    assert "computations" not in result


@pytest.mark.parametrize(
    ("strategy", "compute", "timeline"),
    [
        ("preemptive", 50, "100-120 interrupted, 120-130 interrupted, 130-180, 430-480"),
        ("continuous", 50, "100-150, 150-200, 430-480"),
        ("buffered", 50, "100-150, 200-250, 430-480"),
        ("never", 50, ""),
        ("continuous", 150, "100-200 overtime, 200-350, 430-580"),
        ("continuous", 20, "100-120, 120-140, 140-160, 430-450"),
        ("buffered", 10, "100-110, 200-210, 430-440"),
    ],
)
def test_the_ring_s_timelines(strategy, compute, timeline):
    computations = stormroute.run(RING, strategy=strategy, compute=compute).computations
    spans = (f"{c.start:g}-{c.end:g} {c.outcome}".removesuffix(" applied") for c in computations)
    assert ", ".join(spans) == timeline


def test_flags_beat_variables_which_beat_the_file():
    variables = {"STORMROUTE_STRATEGY": "buffered", "STORMROUTE_COMPUTE": "20"}
    result = result_of("run", RING, "--compute", 10, **variables)
    assert [(c["start"], c["end"]) for c in result["computations"]] == [
        (100, 110),
        (200, 210),
        (430, 440),
    ]
