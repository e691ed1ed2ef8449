import json
import math
import warnings

import pytest

import stormroute
from stormroute.kinds.registry import replay_of
from stormroute.outputs.replay.model import path
from stormroute.runtime.run_folder import read_run
from tests.support.services import random_service
from tests.support.towns import GONE
from tests.support.winter_service import COSTS, routes, service_night

pytestmark = pytest.mark.filterwarnings("error::stormroute.errors.InputWarning")
ENDS = "May finish here"


@pytest.fixture
def shown(tmp_path):
    return lambda *changes: replay_of(read_run(service_night(tmp_path / "night", *changes)))


def rows(table):
    return {name: list(figures.values()) for name, figures in table.rows}


def colours(scene, road):
    return [(time, scene.states[state].label) for time, state in scene.stories[road].changes]


def test_turns_and_switches_are_in_the_cost_and_its_chart(shown):
    replay = shown()
    assert replay.costs == {series.name: series.y[-1] for series in replay.charts[0].series}
    assert replay.costs == COSTS
    # By time 7, the second round's 4 + 1 + 3 + 0.5 are still to pay.
    assert (replay.cost_so_far[120], replay.cost_so_far[-1]) == ((7, 28), (14, 36.5))


def test_the_tables_by_priority_and_by_type(shown):
    priorities, types = shown().tables
    promise = "onset to 1 min 0 s after, 2 rounds 10 min apart"
    assert rows(priorities) == {
        "main": [promise, "4", "50.0%", "0", "2", "1 min 0 s", "2"],
        "side": ["onset to 5 min 0 s after", "1", "100%", "0", "0", "-", "0"],
        "(no priority)": ["-", "1", "100%", "0", "0", "-", "0"],
    }
    assert rows(types) == {
        "big": ["north", "4", "1 of 2", "4", "8", "1", "8.0 km", "0.23", "27"],
        "small": ["south", "2", "1 of 1", "2", "1.50", "0", "900 m", "0.10", "9.50"],
        "spare": ["a", "9", "0 of 1", "0", "0", "0", "0 m", "0.00", "0"],
    }


def test_a_street_is_partly_served_until_its_last_pass(shown):
    replay = shown()
    (scene,) = replay.scenes
    assert colours(scene, 0) == [(0, "waiting"), (2, "partly served"), (14, "late")]
    assert colours(scene, 3) == [(0, "waiting"), (4, "on time")]
    assert sorted(scene.stories[0].lines)[4:] == [
        (10, "Round 2's window opens"),
        (10, "big-1 grits it towards a (pass 3 of 4, round 2), on time"),
        (11, "Round 2's window closes"),
        (12, "big-1 grits it towards north (pass 4 of 4, round 2), 1 min 0 s late"),
    ]
    assert (replay.figures["Streets gritted"], replay.figures["Passes"]) == ("3", "6")


def test_a_truck_has_its_own_capacity_pace_and_prices(shown):
    big, small = (truck.story.facts for truck in shown().scenes[0].trucks)
    assert (big["Salt"], big["Passes"], "Slowness" in big) == ("8 of 8", "2 on time, 2 late", False)
    assert small == {
        **{"Type": "small", "Depot": "south", "Capacity": "2", "Time out": "6 min 0 s"},
        **{"Slowness": "2", "Cost factor": "2", "Distance": "900 m", "Cost": "9.50"},
        **{"Salt": "1.50 of 2", "Passes": "2 on time"},
    }


def test_every_depot_refill_and_end_is_on_the_map(shown):
    markers = shown().scenes[0].markers
    assert [(marker.name, marker.shape, marker.story.facts) for marker in markers] == [
        ("Depot north", "square", dict.fromkeys(["Starts here", "Refills here", ENDS], "big")),
        ("Depot south", "square", {"Starts here": "small"}),
        ("Depot a", "square", {"Starts here": "spare", ENDS: "spare"}),
        ("Refill at b", "diamond", {"Refills here": "spare"}),
        ("Finish at d", "ring", {ENDS: "small"}),
    ]


def test_with_no_coordinates_depots_that_no_road_joins_are_drawn_side_by_side(shown):
    apart = {"nodes": GONE, "streets.1": GONE, "fleet.types.2": GONE}
    high, *others = (road.points for road in shown(apart).town.roads[:4])
    assert [math.dist(*points) for points in (high, *others)] == pytest.approx([2, 1, 1, 1], 0.2)
    assert max(x for x, _ in high) < min(x for points in others for x, _ in points)


def test_a_distance_says_when_a_street_has_no_length(shown):
    assert shown({"streets.2.length": GONE}).figures["Distance"] == "at least 8.4 km"


def test_a_breakdown_between_rounds_leaves_a_street_unserved_and_nobody_stranded(shown):
    broken = {"incidents": [{"kind": "breakdown", "time": 3, "vehicle": "big-1"}]}
    cut_short = {"routes.0.legs": routes()[0]["legs"][:2], "costs.timing": 1}
    replay = shown(broken, cut_short)
    (scene,) = replay.scenes
    assert colours(scene, 0) == [(0, "waiting"), (2, "partly served"), (6, "unserved")]
    assert (6, "It is left with 2 of its 4 passes") in scene.stories[0].lines
    assert [truck.steps[-1].action for truck in scene.trucks] == ["break down", "grit"]
    labels = ("Streets gritted", "Passes", "Partly served", "Streets unserved")
    assert [replay.figures[label] for label in labels] == ["2", "4 of 6", "1", "1"]
    assert rows(replay.tables[0])["main"][1:3] == ["2 of 4", "25.0%"]


@pytest.mark.parametrize(
    ("result", "words"),
    [
        ({"routes.0.vehicle": "huge-1"}, "no such type of vehicle"),
        ({"routes.0.vehicle": "spare-1"}, "no vehicle of its type can refill there"),
    ],
)
def test_a_result_of_another_fleet_is_refused(shown, result, words):
    with pytest.raises(stormroute.InputError, match=words):
        shown(None, result)


def test_any_services_replay_adds_up_to_its_result(tmp_path):
    warnings.filterwarnings("ignore", ".*no vehicle can refill at")
    planned = 0
    for seed in range(40):
        (source := tmp_path / f"{seed}.json").write_text(json.dumps(random_service(seed)))
        try:
            result = stormroute.solve(source, method="vnd", out=tmp_path / str(seed))
        except stormroute.InputError:
            continue  # It has no plan.
        planned += 1
        replay = replay_of(read_run(tmp_path / str(seed)))
        (scene,) = replay.scenes
        spent = {series.name: series.y[-1] for series in replay.charts[0].series}
        assert spent == pytest.approx({k: v for k, v in result.costs.parts().items() if v})
        own = [float(truck.story.facts["Cost"]) for truck in scene.trucks]
        assert sum(own) == pytest.approx(result.cost, abs=0.005 * len(own) + 1e-9)
        depots = {marker.point for marker in scene.markers if marker.shape == "square"}
        assert {path(replay.town, truck.steps[0])[0] for truck in scene.trucks} <= depots
        ends = {colours(scene, road)[-1][1] for road, s in scene.stories.items() if s.changes}
        assert ends <= {"early", "on time", "late"}
    assert planned >= 20
