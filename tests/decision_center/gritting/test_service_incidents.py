"""Incidents in a road service: each type has its own roads, ends and hours."""

import json

import pytest

import stormroute
from tests.support.bad_services import assert_lawful, bad_service


def street(name, origin, target, time, **keys):
    return {"id": name, "from": origin, "to": target, "time": time, **keys}


def due(at, demand=1, **keys):
    return {"demand": demand, "window": [at, at], **keys}


def closure(time, name, **until):
    return {"kind": "closure", "time": time, "street": name, **until}


def breakdown(time, vehicle):
    return {"kind": "breakdown", "time": time, "vehicle": vehicle}


def log(result):
    return {
        route.vehicle: [(leg.street or "refill", leg.start) for leg in route.legs]
        for route in result.routes
    }


def fork(*others, **keys):
    """One way round from the depot d, with a choice of roads from a to b."""
    streets = [street("out", "d", "a", 10), street("short", "a", "b", 10), *others]
    return [*streets, street("work", "b", "d", 10, service=due(20, **keys))]


LONG = street("long", "a", "b", 30)
MAIN_AND_LANE = [
    street("main", "d", "d", 10, service=due(0)),
    street("lane", "d", "d", 10, barred=["big"], service=due(10)),
    street("ring", "d", "d", 10, service=due(20)),
]


@pytest.fixture
def night(tmp_path):
    def run(streets, fleet, *incidents, **keys):
        scenario = {"format": 2, "kind": "gritting", "streets": streets, **keys}
        scenario |= {"fleet": {"depot": "d", "capacity": 9, **fleet}, "incidents": incidents}
        (path := tmp_path / "night.json").write_text(json.dumps(scenario))
        result = stormroute.run(path, planner="vnd", effort=0.02, window=0, compute=0)
        assert_lawful(path, result)
        return result

    return run


def test_a_lane_is_left_when_the_only_truck_that_may_enter_it_breaks_down(night, caplog):
    types = [{"id": "big", "fixed_cost": 100}, {"id": "small", "vehicles": 1}]
    result = night(MAIN_AND_LANE, {"types": types}, breakdown(5, "small-1"))
    assert log(result) == {"big-1": [("ring", 20)], "small-1": [("main", 0)]}
    assert result.unserved == ("lane",)
    assert "no vehicle that is left can get there and serve it" in caplog.text


def test_short_of_salt_a_small_truck_keeps_it_for_the_lane(night):
    small = {"id": "small", "vehicles": 2, "capacity": 1}
    streets = [*MAIN_AND_LANE, street("mews", "d", "d", 10, barred=["big"], service=due(10, 0.5))]
    result = night(streets, {"types": [{"id": "big"}, small]}, breakdown(0, "small-2"))
    assert (log(result)["small-1"], result.unserved) == ([("lane", 10)], ("mews",))


def test_the_passes_that_the_salt_allows_are_made_and_the_last_round_is_left(night, caplog):
    streets = [street("ring", "d", "d", 10, service={"demand": 1, "priority": "main"})]
    main = {"id": "main", "rounds": 4, "every": 10}
    fleet = {"capacity": 3, "vehicles": 2}
    result = night(
        streets, fleet, breakdown(0, "v2"), closure(5, "ring", until=6), priorities=[main]
    )
    assert log(result) == {"v1": [("ring", 0), ("ring", 10), ("ring", 20)]}
    assert (result.unserved, result.costs.timing) == (("ring",), 0)
    assert caplog.text.count("will not be served in full") == 1


def test_a_detour_never_takes_a_barred_street(night):
    streets = fork(street("alley", "a", "b", 11, barred=["big"]), LONG)
    result = night(streets, {"types": [{"id": "big"}]}, closure(5, "short", until=100))
    assert log(result) == {"big-1": [("out", 0), ("long", 10), ("work", 40)]}


@pytest.mark.parametrize(("turn", "taken"), [(0, ("alley", 10)), (50, ("short", 25))])
def test_a_dear_turn_makes_waiting_at_a_barrier_the_better_choice(night, turn, taken):
    streets, turns = fork(street("alley", "a", "b", 11)), [["alley", "b", "work", turn]]
    result = night(streets, {}, closure(5, "short", until=25), turn_costs=turns)
    assert log(result)["v1"][1] == taken


def test_a_slow_truck_is_slow_past_a_barrier_too(night):
    result = night(fork(), {"slowness": 2}, closure(5, "short", until=25))
    assert log(result) == {"v1": [("out", 0), ("short", 25), ("work", 45)]}


def test_the_turn_out_of_a_street_that_has_closed_behind_a_truck_still_counts(night):
    streets, turns = fork(street("alley", "a", "b", 11)), [["out", "a", "short", 50]]
    streets += [street("bypass", "d", "a", 40)]
    result = night(streets, {}, closure(5, "out"), turn_costs=turns)
    assert (log(result)["v1"][1], result.costs.turns) == (("alley", 10), 0)


def test_a_shift_that_cannot_be_kept_is_overrun(night, caplog):
    result = night(fork(LONG), {"shift": 35}, closure(5, "short"))
    assert (result.unserved, result.late_vehicles) == ((), ("v1",))
    assert "v1 is expected home after its shift." in caplog.text


def test_a_truck_that_is_cut_off_from_one_end_finishes_at_another(night):
    streets = [
        street("work", "d", "a", 10, service=due(0)),
        street("near", "a", "store", 1),
        street("far", "a", "yard", 9),
    ]
    result = night(streets, {"ends": ["store", "yard"]}, closure(5, "near"))
    assert (log(result), result.stranded) == ({"v1": [("work", 0), ("far", 10)]}, ())


def test_a_street_that_is_cut_off_from_one_depot_is_served_from_the_other(night):
    streets = [
        street("west", "d", "a", 1, two_way=True),
        street("east", "e", "a", 5, two_way=True),
        street("work", "a", "a", 10, service=due(30)),
    ]
    types = [{"id": "near"}, {"id": "far", "depot": "e", "available": 27}]
    result = night(streets, {"types": types}, closure(5, "west"))
    assert log(result) == {"far-1": [("east", 27), ("work", 32), ("east", 42)]}


def test_a_truck_that_can_enter_only_one_dead_end_serves_the_rest_first(night):
    streets = [street(name, "d", name, 10, service=due(0)) for name in ("left", "right")]
    streets += [street(name, "d", "d", 10, service=due(0, 9)) for name in ("inner", "outer")]
    fleet = {"vehicles": 2, "ends": "anywhere", "refill": {"nodes": ["d"]}}
    result = night(streets, fleet | {"deadline": 999}, breakdown(0, "v2"))
    assert result.unserved in (("left",), ("right",))


@pytest.mark.filterwarnings("ignore::stormroute.errors.InputWarning")
@pytest.mark.parametrize("seed", range(60))
def test_any_bad_night_of_a_service_ends_within_the_rules(tmp_path, seed):
    planner = "search" if seed % 10 == 0 else "vnd"
    flags = bad_service(seed, path := tmp_path / "night.json", planner)
    if seed % 7:
        assert_lawful(path, stormroute.run(path, planner=planner, effort=0.02, **flags))
    else:
        assert_lawful(path, stormroute.solve(path, method=planner, effort=0.02, hindsight=True))
