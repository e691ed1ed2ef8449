"""`members` and `chance`, as overrides of a scenario."""

import json

import pytest

import stormroute
from tests.support.command import stormroute as command
from tests.support.outside import ROOT

NIGHT = ROOT / "examples" / "two-forecasts.json"


def solved(**flags):
    result = stormroute.solve(NIGHT, method="vnd", **flags)
    legs = [leg for route in result.routes for leg in route.legs if leg.served]
    return {leg.street: leg.start for leg in legs}, result.cost


def test_planning_for_the_mean_goes_later_and_costs_more():
    assert solved(members="all") == ({"up": 110}, 32)
    # The onsets are 100, 110, 120, 130 and 200, and lateness costs 3.
    cost = 2 + (3 * (32 + 22 + 12 + 2) + 68) / 5
    assert solved(members="mean") == ({"up": 132}, pytest.approx(cost))


def test_the_quay_is_planned_for_at_a_chance_of_one_in_five():
    assert set(solved(chance=0.2)[0]) == {"up", "quay"}
    assert set(solved(chance=0.21)[0]) == {"up"}


def test_the_commands_keep_both_in_the_runs_scenario(tmp_path):
    for verb, who in (("run", "--planner"), ("solve", "--method")):
        flags = ("--members", "mean", "--chance", "0.2", "--out", tmp_path / verb)
        command(verb, NIGHT, who, "vnd", *flags)
        kept = stormroute.read(tmp_path / verb / "scenario.json")
        assert (kept.decision.members, kept.weather.chance) == ("mean", 0.2)


def test_a_resumed_run_recalls_both_and_refuses_others(tmp_path):
    asked = {"planner": "vnd", "strategy": "never", "members": "mean", "chance": 0.2}
    first = stormroute.run(NIGHT, out=tmp_path, **asked)
    assert first.cost != stormroute.run(NIGHT, planner="vnd", strategy="never").cost
    (tmp_path / "result.json").unlink()
    assert stormroute.run(NIGHT, out=tmp_path, resume=True).routes == first.routes
    with pytest.raises(stormroute.InputError, match=r"weather\.chance was 0\.2, and is now 0\.5"):
        stormroute.run(NIGHT, out=tmp_path, resume=True, chance=0.5)
    with pytest.raises(stormroute.InputError, match=r'decision\.members was "mean"'):
        stormroute.run(NIGHT, out=tmp_path, resume=True, members="all")


def test_a_folder_whose_flags_have_neither_resumes(tmp_path):
    first = stormroute.run(NIGHT, planner="vnd", out=tmp_path)
    stored = json.loads((tmp_path / "flags.json").read_text())
    del stored["flags"]["members"], stored["flags"]["chance"]
    (tmp_path / "flags.json").write_text(json.dumps(stored))
    (tmp_path / "result.json").unlink()
    assert stormroute.run(NIGHT, out=tmp_path, resume=True).routes == first.routes


@pytest.mark.parametrize("verb", [stormroute.run, stormroute.solve])
@pytest.mark.parametrize(
    ("name", "flags", "complaint"),
    [
        ("two-forecasts", {"chance": 40}, r"chance is 40, .* For 40%, write 0\.4\."),
        ("two-forecasts", {"chance": float("nan")}, "chance is nan, but must be from 0 to 1"),
        ("two-forecasts", {"chance": True}, "chance is True, but must be a number"),
        ("two-forecasts", {"members": "50"}, "must be all or mean. Their number is for generate"),
        ("two-streets", {"chance": 0.5}, "two-streets.json: chance is a choice only .* weather"),
        ("two-calls", {"members": "all"}, "two-calls.json: members is a choice only"),
    ],
)
def test_a_wrong_choice_is_refused(verb, name, flags, complaint):
    with pytest.raises(stormroute.InputError, match=complaint):
        verb(NIGHT.with_stem(name), **flags)
