import json
import multiprocessing

import pytest

import stormroute
from stormroute.sizing.document import to_json
from tests.support.fleets import star, studied


def document(path, **flags):
    return json.loads(to_json(studied(path, **flags)))


def column(found, key):
    return [size[key] for size in found["sizes"]]


def test_it_looks_past_the_scenarios_own_fleet_until_a_truck_stays_at_home(tmp_path):
    found = document(star(tmp_path, {"vehicles": 1}))
    assert found["recommended"] == 2
    assert column(found, "vehicles") == [1, 2, 3]
    assert column(found, "cost") == [80 + 5 + 15 + 35, 80 + 10, 80 + 10]
    assert column(found, "on_time") == [0.5, 1, 1]
    assert column(found, "used") == [1, 2, 2]


@pytest.mark.parametrize(
    ("fleet", "cost", "reason"),
    [
        ({"capacity": 2}, 90, "the streets need 4 in all, but it holds 2 (1 x 2)."),
        ({"shift": 39}, 100, "treating alone takes 40, but the trucks' hours allow 39."),
        ({"shift": 45}, 90, "search found no plan that keeps to"),
    ],
)
def test_a_size_that_cannot_do_the_work_says_why(tmp_path, fleet, cost, reason):
    found = document(star(tmp_path, fleet | {"vehicles": 1}), sizes="1,4")
    assert (found["recommended"], column(found, "cost")) == (4, [None, cost])
    assert found["sizes"][0]["reason"].startswith(reason)


def test_its_own_sizes_begin_with_the_fewest_that_can(tmp_path):
    found = document(star(tmp_path, {"capacity": 1}))
    assert (column(found, "vehicles"), found["too_few"]["vehicles"]) == ([4, 5], 3)


def test_a_breakdown_needs_a_spare(tmp_path):
    found = document(star(tmp_path, {"capacity": 2}), breakdown="5")
    assert found["recommended"] == 3
    worst = [(each["missed"], each["on_time"]) for each in column(found, "breakdown")]
    assert worst[:2] == [(1, 0.75), (0, 1)]


@pytest.mark.parametrize(("time", "noted"), [("5", False), ("500", True)])
def test_a_breakdown_after_the_work_is_said_to_test_nothing(tmp_path, time, noted):
    notes = document(star(tmp_path), sizes="3", breakdown=time)["notes"]
    assert any("The breakdown tests nothing" in note for note in notes) == noted


def test_types_grow_together_unless_one_is_named(tmp_path):
    types = [{"id": "big", "vehicles": 1}, {"id": "small", "vehicles": 2, "capacity": 1}]
    path = star(tmp_path, {"types": types}, prices={"types": [{"id": "big", "hour": 9}]})
    together = document(path, sizes="1-3")
    assert [tuple(each.values()) for each in column(together, "types")] == [(0, 1), (1, 1), (1, 2)]
    assert column(together, "cost") == [None, 80 + 10 + 15, 80 + 15]
    alone = document(path, sizes="0,2", varied="big")
    assert column(alone, "types") == [{"big": 0, "small": 2}, {"big": 2, "small": 2}]
    assert column(alone, "cost") == [None, 90]


def test_the_scenarios_incidents_are_left_out_aloud(tmp_path):
    path = star(tmp_path, incidents=[{"kind": "breakdown", "time": 1, "vehicle": "v3"}])
    with pytest.warns(stormroute.InputWarning, match="its incidents are left out"):
        assert column(document(path, sizes="2"), "cost") == [90]


def test_workers_change_nothing_and_do_not_outlive_it(tmp_path):
    path = star(tmp_path)
    assert document(path, workers=2, sizes="1-2") == document(path, sizes="1-2")
    assert not multiprocessing.active_children()
