"""Joining, directions, refills, trucks, times and faults, on routes that a reader can follow."""

import json
import random

import pytest

import stormroute
from stormroute.cli.app import app
from stormroute.errors import InputWarning
from stormroute.kinds.registry import replay_of
from stormroute.runtime.run_folder import read_run
from tests.support.scoring import faults, scored, sheet, told, town

SIDES = {"service": {"passes": [1, 1]}}


def test_gaps_are_joined_and_directions_are_the_cheapest(tmp_path):
    result = scored(tmp_path, sheet("de ef bc ab"))
    assert (told(result), result.cost, faults(result)) == (["adEFcBA"], 65, [])
    assert stormroute.check(tmp_path / "town.json", result).cost == 65


def test_a_street_that_is_listed_for_each_side_is_driven_both_ways(tmp_path):
    result = scored(tmp_path, sheet("de ef bc", "bc ab", "ab"), town(streets={"bc": SIDES}))
    passes = [
        leg.origin for r in result.routes for leg in r.legs if leg.served and leg.street == "bc"
    ]
    assert (sorted(passes), faults(result)) == (["b", "c"], [("listed_again", "ab")])


def test_a_forbidden_turn_is_avoided_unless_the_sheet_lists_all_driving(tmp_path):
    banned = town(forbidden_turns=[["ab", "b", "bc"]])
    result = scored(tmp_path, sheet("ab:a bc:b", "de ef"), banned)
    assert (told(result)[0], faults(result)) == ("aBebCba", [("detour", "bc")])
    result = scored(tmp_path, "order,street,treats\n1,ab,yes\n2,bc,yes\n3,cf,no\n", banned)
    assert told(result)[0].startswith("aBCf")
    assert faults(result) == [("not_served", "de"), ("not_served", "ef"), ("turn", "bc")]


def test_broken_rules_are_listed_and_still_priced(tmp_path):
    strict = town({"capacity": 4, "vehicles": 1, "deadline": 75, "shift": 75})
    rows = enumerate(["ef,f", "ef,e", "ef,f", "de,e", "ab,a", "nowhere,"])
    text = "route,order,street,from,treats\nA,1,ab,a,y\n" + "".join(
        f"B,{n},{r},y\n" for n, r in rows
    )
    result = scored(tmp_path, text, strict)
    assert told(result)[1].endswith("fEFEDaBa")
    assert (result.cost, result.unserved, result.late_vehicles) == (125, ("bc",), ("v2",))
    assert [rule for rule, _ in faults(result)] == [
        *("not_served", "direction", "capacity", "deadline", "shift", "vehicle"),
        *["served_twice"] * 3,
        "street",
    ]


def test_a_pass_too_many_uses_salt_and_is_listed(tmp_path):
    result = scored(tmp_path, "order,street,treats\n1,ab,yes\n2,ab,yes\n3,ad,yes\n")
    assert told(result) == ["aBAda"]
    assert faults(result)[3:] == [("served_twice", "ab"), ("no_service", "ad")]


def test_a_truck_refills_at_the_store_that_it_passes(tmp_path):
    fleet = {"capacity": 3, "refill": {"nodes": ["f"], "time": 5}}
    result = scored(tmp_path, sheet("de ef bc ab"), town(fleet))
    assert (told(result), result.cost, result.routes[0].legs[-1].end) == (["adEF+cBA"], 65, 70)


def test_routes_go_to_the_named_type_or_the_nearest_that_is_not_barred(tmp_path):
    types = [{"id": "west"}, {"id": "east", "depot": "f"}, {"id": "wide", "depot": "c"}]
    mixed = town({"types": types}, {"bc": {"barred": ["wide"]}})
    rows = "route,order,street\nx,1,ab\ny,1,bc\ny,2,cf\nEast 7,1,de\nwide-2,1,ef\n"
    assert scored(tmp_path, rows, mixed).route_names == {
        "west-1": "x",
        "east-1": "y",
        "east-2": "East 7",
        "wide-2": "wide-2",
    }


@pytest.mark.parametrize(
    ("waiting", "starts", "timing"), [(False, [100, 110], 90), (True, [100, 200], 0)]
)
def test_times_are_the_best_for_the_windows(tmp_path, waiting, starts, timing):
    windows = {
        "ab": {"service": {"window": [100, 100], "late": 2}},
        "bc": {"service": {"window": [200, 200]}},
    }
    result = scored(tmp_path, sheet("ab bc"), town(streets=windows), waiting=waiting)
    assert [leg.start for leg in result.routes[0].legs[:2]] == starts
    assert result.costs.timing == timing


def test_as_treated_keeps_a_scenario_of_just_those_passes(tmp_path):
    rows = "order,street,treats\n1,ab,yes\n2,bc,yes\n3,bc,no\n4,ab,yes\n"
    result = scored(tmp_path, rows, as_treated=True, out=tmp_path / "today")
    kept = stormroute.read(tmp_path / "today" / "scenario.json")
    assert {s.id: s.service.passes for s in kept.streets if s.service} == {"ab": (1, 1), "bc": 1}
    assert not result.faults
    assert stormroute.check(kept, result)


def test_as_treated_yields_if_the_fleet_could_not_do_the_same_work(tmp_path):
    rows = "order,street,treats\n" + "".join(f"{order},ab,yes\n" for order in range(6))
    with pytest.warns(InputWarning, match="--as-treated did nothing: the fleet is too small"):
        result = scored(tmp_path, rows, town({"capacity": 4, "vehicles": 1}), as_treated=True)
    assert result.unserved == ("bc", "de", "ef")


def test_the_command_lists_faults_and_its_folder_replays_with_the_routes_names(tmp_path, capsys):
    scored(tmp_path, sheet("de:e"))
    paths = [str(tmp_path / name) for name in ("town.json", "routes.txt", "today")]
    app(["score", *paths[:2], "--out", paths[2]], standalone_mode=False)
    assert 'one-way street: 1\n  r1 drives street "de" from "e".\n' in capsys.readouterr().out
    stored = json.loads((tmp_path / "today" / "result.json").read_text())
    assert (stored["route_names"], len(stored["faults"])) == ({"v1": "r1"}, 4)
    replay = replay_of(read_run(tmp_path / "today"))
    assert [truck.name for truck in replay.scenes[0].trucks] == ["r1"]
    assert replay.about == "Today's routes, as given to score, which found 4 faults."


@pytest.mark.parametrize("seed", range(40))
def test_the_referee_accepts_just_the_routes_with_no_broken_rule(tmp_path, seed):
    draw = random.Random(seed)
    fleet = {
        "capacity": draw.choice([1, 2, 10]),
        "refill": draw.choice([None, {"nodes": ["e", "c"], "time": 3}]),
        "ends": draw.choice([None, "anywhere", ["c"]]),
        "deadline": draw.choice([None, 150]),
        "switch_cost": 2,
        "slowness": 1.5,
    }
    scenario = town(fleet, forbidden_turns=[["ab", "b", "bc"]], turn_costs=[["de", "e", "be", 4]])
    rows = [f"{s}:{draw.choice([*s, '', ''])}" for s in draw.sample(["ab", "bc", "de", "ef"], 4)]
    cut = draw.randint(1, 4)
    result = scored(tmp_path, sheet(" ".join(rows[:cut]), " ".join(rows[cut:])), scenario)
    verdict = stormroute.check(tmp_path / "town.json", result)
    assert bool(verdict) == all(fault.rule == "detour" for fault in result.faults), verdict


def test_a_street_is_not_given_a_direction_that_only_a_forbidden_turn_leads_to(tmp_path):
    turns = [["ab", "b", "ab"], ["bc", "b", "ab"], ["be", "b", "ab"]]
    # Driven from a, it would end with a long way home, since it may not turn round at b.
    scenario = town(streets={"ad": {"time": 500}}, forbidden_turns=turns)
    scenario["streets"].append({"id": "da", "from": "e", "to": "a", "time": 500})
    result = scored(tmp_path, "route,order,street\nr,1,ab\n", scenario)
    assert (told(result), {rule for rule, _ in faults(result)}) == (["aBea"], {"not_served"})
