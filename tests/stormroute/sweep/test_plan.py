import pytest

import stormroute
from stormroute.kinds.gritting.generate import grid
from stormroute.sweep.plan import read_plan
from stormroute.sweep.worker import build_scenario, changed, play
from tests.support.examples import VALLEY
from tests.support.towns import town_json

GRID = "[generate]\nnodes = 9\n"


@pytest.fixture
def plan(tmp_path):
    def plan(text):
        (tmp_path / "plan.toml").write_text(text)
        return read_plan(tmp_path / "plan.toml")

    return plan


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('name = "x"', "needs scenarios"),
        ('scenario = ["a"]', 'Did you mean "scenarios"'),
        ('scenarios = ["a/*.json"]', r'no file matches "a/\*.json"'),
        ("format = 2", "format is 2"),
        ("[generate]\nnodes = 9.5", "generate.nodes is 9.5, but must be a whole number"),
        ("[generate]\nalpha = 2", "in generate, alpha is 2"),
        ("[generate]\nseed = { from = 2, to = 1 }", "two whole numbers in order"),
        ("[generate]\nseed = { from = 1, to = 1000000000000 }", "The limit is 1,000,000"),
        (GRID + "[vary]\nplaner = ['vnd']", 'Did you mean "planner"'),
        (GRID + "[vary]\nplanner = ['bfi']", 'planner is "bfi", but must be'),
        (GRID + "[vary]\nplanner = ['no.py:No']", "cannot be read"),
        (GRID + "[vary]\nseed = []", "vary.seed is an empty list"),
        (GRID + "[vary]\nseed = [1, 1]", "has a value twice"),
        (GRID + "[vary]\neffort = [1, 0]", "effort is 0"),
        (GRID + "[vary]\nfleet.capacty = [1]", 'Did you mean "capacity"'),
        (GRID + "[set]\ntime_limit = 1", "time_limit needs mode"),
        (GRID + "[vary]\nseed = [1]\n[cases.a]\nseed = 2", "both in vary and in cases.a"),
    ],
)
def test_a_bad_plan_is_refused_before_any_run(plan, text, complaint):
    with pytest.raises(stormroute.InputError, match=f"plan.toml: .*{complaint}"):
        plan(text)


def test_a_scenarios_key_can_be_varied(plan):
    rows = plan(GRID + "[set]\nplanner = 'vnd'\n[vary]\nfleet.fixed_cost = [0, 50]").rows
    free, dear = (play(row.spec).figures for row in rows)
    assert free["cost"] == stormroute.run(grid(0, 9), planner="vnd").cost
    assert dear["fixed"] == 50 * dear["vehicles"]


def test_a_run_is_known_by_its_inputs_and_its_plug_ins_text(plan, tmp_path):
    def keys(body, planners):
        (tmp_path / "mine.py").write_text(f"class Mine:\n  def plan(self, p): {body}")
        return [row.key for row in plan(f"{GRID}[vary]\nplanner = {planners}").rows]

    vnd, mine = keys("pass", ["vnd", "mine.py:Mine"])
    assert keys("pass", ["mine.py:Mine", "search", "vnd"])[::2] == [mine, vnd]
    assert keys("...", ["mine.py:Mine"]) != [mine]


def test_vehicles_sizes_a_lone_type_and_is_refused_for_several(plan, tmp_path):
    (tmp_path / "town.json").write_text(town_json({"fleet.types": [{"id": "big", "vehicles": 2}]}))
    (row,) = plan("scenarios = ['town.json']\n[vary]\nvehicles = [3]").rows
    fleet = changed(build_scenario(row.spec.recipe), row.spec.changes, "plan").fleet
    assert (fleet.vehicles, fleet.types[0].vehicles) == (None, 3)
    with pytest.raises(stormroute.InputError, match="the fleet has 2 types"):
        plan(f"scenarios = ['{VALLEY}']\n[vary]\nvehicles = [3]")


def test_a_road_services_figures_have_its_turns_and_switches(plan):
    text = f"scenarios = ['{VALLEY}']\n[set]\nplanner = 'vnd'\n[vary]\nfleet.switch_cost = [0, 1]"
    free, dear = (play(row.spec).figures for row in plan(text).rows)
    assert ("turns" in free, "switches" in free) == (True, False)
    parts = ("travel", "service", "timing", "fixed", "turns", "switches")
    assert sum(map(dear.get, parts)) == pytest.approx(dear["cost"])
