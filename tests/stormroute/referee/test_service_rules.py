"""Each rule of a road service, kept and broken on a result that was worked out by hand."""

import pytest

from tests.support.service_night import SERVICE
from tests.support.towns import GONE
from tests.support.verdicts import drive, route, serve

LORRY, VAN, PASSES = "fleet.types.0.", "fleet.types.1.", "streets.0.service.passes"


def after(*incidents, given=None):
    return SERVICE.but(given={"incidents": list(incidents), **(given or {})})


def breakdown(vehicle, time):
    return {"kind": "breakdown", "vehicle": vehicle, "time": time}


def costing(case, cost):
    return case.but({"cost": cost, "costs": GONE})


def test_the_parts_of_the_cost_are_as_worked_out(tmp_path):
    assert SERVICE.agreed(tmp_path).costs == SERVICE.result["costs"]


def test_turns_and_switches_are_parts_only_where_they_have_a_cost(tmp_path):
    case = costing(SERVICE.but(given={"turn_costs": GONE, "fleet.switch_cost": GONE}), 26.5)
    assert list(case.agreed(tmp_path).costs) == ["travel", "service", "timing", "fixed"]


@pytest.mark.parametrize(
    ("given", "cost"),
    [
        ({PASSES: 2}, 34.25),
        ({VAN + "ends": "anywhere"}, 34.25),
        ({VAN + "switch_cost": 2}, 36),
        ({"streets.0.service.late": 5}, 37.25),
        ({"streets.0.service.window": [0, 2]}, 32.25),  # The second round's is [6, 8].
        ({"streets.0.service.curve": [[0, 1], [2, 3]]}, 37.75),  # 1 + 3, then 0 + 2.
        ({"priorities.1.after": GONE, "timing": {"half_window": 5, "late": 3}}, 37.25),
        ({"streets.1.service.priority": GONE}, 31.25),
    ],
)
def test_the_same_routes_under_other_rules(tmp_path, given, cost):
    assert costing(SERVICE.but(given=given), cost).agreed(tmp_path).cost == cost


def test_a_storm_sets_the_onset_of_a_priority(tmp_path):
    nodes = [{"id": name, "x": 2 * x, "y": 0} for x, name in enumerate("dabc")]
    case = SERVICE.but(given={"nodes": nodes, "storm": {"speed": 1}})
    # The onsets are 1 and 3, so only the first pass of each round is out: by 1 and 2, early.
    assert costing(case, 30.25).agreed(tmp_path).costs["timing"] == 1.5


def test_rounds_go_by_time_and_not_by_the_order_of_the_routes(tmp_path):
    *first, _, out, back = SERVICE.result["routes"][0]["legs"]
    routes = [route("lorry-1", out, back), route("lorry-2", *first), SERVICE.result["routes"][1]]
    case = SERVICE.but({"routes": routes, "vehicles": 3}, {LORRY + "vehicles": 2})
    assert costing(case, 44.25).agreed(tmp_path).costs["timing"] == 5.5


@pytest.mark.parametrize(
    ("result", "given", "rule", "words"),
    [
        ({"routes.0.vehicle": "v1"}, {}, "vehicle", 'type, as in ["lorry-1", "van-1"]'),
        ({"routes.0.vehicle": "lorry-2"}, {}, "vehicle", '[0, id "lorry"].vehicles is 1'),
        ({"routes.0.vehicle": "van-2"}, {}, "depot", 'not at the depot, "c"'),
        ({}, {"streets.2.barred": ["van"], "streets.1.barred": []}, "barred", 'street "bc"'),
        ({}, {VAN + "available": 4}, "too_soon", '"van"].available is 4'),
        ({}, {VAN + "slowness": 1}, "duration", "but that takes 2"),
        ({}, {VAN + "ends": ["b"], VAN + "shift": 50}, "home", '"van"].ends, ["b"]'),
        ({}, {LORRY + "shift": 8}, "shift", "is out from 0 to 9"),
        ({}, {LORRY + "deadline": 8}, "deadline", '"lorry"].deadline is 8'),
        ({}, {"fleet.capacity": 3}, "capacity", "but holds 3"),
        ({}, {LORRY + "refill.nodes": ["a"]}, "refill", '"lorry"].refill.nodes'),
        ({}, {PASSES: [1, 0]}, "side", 'needs 0 passes from "a"'),
        ({}, {PASSES: 1}, "served_twice", "needs 2 passes and no more"),
        ({}, {PASSES: [1, 2]}, "not_served", 'needs 4 passes from "a", but has 2'),
        ({}, {"priorities.0.rounds": 3}, "not_served", 'needs 3 passes from "d", but has 2'),
        ({"unserved": ["da"]}, {}, "unserved", "it has all 4 of its passes"),
    ],
)
def test_a_broken_rule_is_named(tmp_path, result, given, rule, words):
    verdict = SERVICE.but(result, given).agreed(tmp_path)
    assert verdict.rule == rule
    assert words in verdict.message


@pytest.mark.parametrize(
    ("result", "rule"),
    [
        ({"costs.turns": 6.75, "costs.switches": 1}, "costs"),
        ({"stranded": ["van-1"]}, "stranded"),
        ({"late_vehicles": ["lorry-1"]}, "late_vehicles"),
    ],
)
def test_what_a_result_says_of_itself_must_be_true(tmp_path, result, rule):
    assert SERVICE.but(result).verdict(tmp_path).rule == rule


def test_an_incident_excuses_a_long_shift_if_it_is_listed(tmp_path):
    case = after({"kind": "closure", "street": "bc", "time": 4}, given={LORRY + "shift": 8})
    assert case.agreed(tmp_path).rule == "shift"
    assert case.but({"late_vehicles": ["lorry-1"]}).agreed(tmp_path)


def one_round(given):
    """The lorry breaks down as it comes home from its first round."""
    case = after(breakdown("lorry-1", 3), given={VAN + "shift": GONE, **given})
    legs = case.result["routes"][0]["legs"][:2]
    return costing(case.but({"routes.0.legs": legs, "unserved": ["da"]}), 26.5)


def test_a_missing_pass_is_excused_only_if_no_type_is_left_to_make_it(tmp_path):
    strong = {VAN + "capacity": 2}
    assert one_round(strong).agreed(tmp_path).rule == "unserved"
    assert one_round(strong | {"streets.0.barred": ["van"]}).agreed(tmp_path)
    spare = strong | {"streets.0.barred": ["van"], LORRY + "vehicles": 2}
    assert one_round(spare).agreed(tmp_path).rule == "unserved"


def test_a_type_that_is_too_small_or_cannot_turn_in_is_no_help(tmp_path):
    assert one_round({}).verdict(tmp_path)
    no_turn = {VAN + "capacity": 2, "forbidden_turns": [["ab", "a", "da"]]}
    assert one_round(no_turn).verdict(tmp_path)


def test_waiting_is_each_types_own_unless_the_flag_overrides_them_all(tmp_path):
    legs = [drive("bc", "c", "b", 3, 7), serve("ab", "b", "a", 8, 16)]
    case = costing(SERVICE.but({"routes.1.legs": legs}, {VAN + "shift": 20}), 35.25)
    may, may_not = (case.but(given={VAN + "waiting": own}) for own in (True, False))
    assert may.agreed(tmp_path)
    assert may.verdict(tmp_path, waiting=False).rule == "waiting"
    assert may_not.but(given={"fleet.waiting": True}).agreed(tmp_path).rule == "waiting"
    assert may_not.verdict(tmp_path, waiting=True)
