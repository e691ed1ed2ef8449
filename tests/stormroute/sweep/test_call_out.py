"""Sweeps over nights of real weather."""

import csv
import json

import pytest

import stormroute
from stormroute.formats.writing import write_scenario
from stormroute.kinds.gritting.generate import grid, towns
from stormroute.sweep.call_out import compare, is_over_nights, verdict
from stormroute.sweep.call_out_page import table
from stormroute.sweep.plan import Row, read_plan
from stormroute.sweep.sources import Source
from stormroute.sweep.summary import summarise
from stormroute.sweep.worker import Outcome, build_scenario, play
from tests.support.browser import chromium, opened
from tests.support.command import stormroute as command
from tests.support.outside import ROOT

NIGHT = ROOT / "examples" / "two-forecasts.json"
FROST = "[generate]\nnodes = 9\nmembers = 4\n"


def outcome(night):
    """From a cost, a cost with its unserved streets, or None for a failure."""
    if night is None:
        return Outcome(error="failed")
    cost, unserved = night if isinstance(night, tuple) else (night, 0)
    return Outcome({"cost": cost, "unserved": unserved, "went_out": int(cost > 0)})


def done(chances):
    return [
        (Row(Source(f"night {number}", "", "", {}, {}), {"chance": chance}, None, ""), outcome(own))
        for chance, nights in chances.items()
        for number, own in enumerate(nights)
    ]


def compared(chances):
    return compare(done(chances))["all"]


def test_setups_are_paired_with_the_best_even_on_nights_that_cost_nothing():
    found = compared({0.1: [10, 111, 1012], 0.5: [0, 100, 1000], 0.9: [0, 90, 1040]})
    eager, best, slow = found.policies
    # The differences are 10, 11 and 12, and Student's t for two degrees of freedom is 4.303.
    assert eager.excess == pytest.approx((11, 4.303 / 3**0.5), abs=1e-3)
    assert (eager.ratio, best.ratio, slow.excess.mean) == (1133 / 1100, 1, 10)
    assert verdict(found) == (
        "Over 3 nights, chance=0.5 costs least. "
        "At 95% confidence, chance=0.9 cannot be told from it."
    )


def test_there_is_no_ratio_to_a_setup_that_never_goes_out():
    found = compared({0.1: [10, 11], 0.5: [0, 0]})
    assert [each.ratio for each in found.policies] == [None, None]
    assert verdict(found).endswith("each of the others costs more.")


def test_no_ratio_to_the_best_hides_a_false_alarm():
    eager, careful = summarise(done({0.1: [10, 100], 0.5: [0, 101]}))["all"]
    assert (eager.relative, careful.relative, careful.ratio) == ([], [], 101 / 110)


@pytest.mark.parametrize(("night", "column"), [((1, 3), "Unserved"), (None, "Failed")])
def test_leaving_work_undone_does_not_look_cheap(night, column):
    found = compared({0.1: [10, 110], 0.5: [0, 100], 0.9: [0, night]})
    headings, rows = table(found)
    cells = dict(zip(headings, rows["chance=0.9"], strict=True))
    assert (cells["Mean cost"], cells[column]) == ("-", "3" if night else "1")
    assert (found.best, found.policies[1].cost.mean) == ("chance=0.5", 50)
    assert verdict(found).endswith("more failed nights or unserved streets: chance=0.9.")


def test_a_street_that_no_setup_can_serve_rules_none_out():
    found = compared({0.1: [(10, 1), 20, None], 0.5: [(8, 1), 18, None]})
    assert (found.nights, [each.cost.mean for each in found.policies]) == (2, [15, 13])


@pytest.mark.parametrize(
    ("chances", "said"),
    [
        ({0.1: [5], 0.5: [4]}, "One night cannot tell the setups apart"),
        ({0.1: [0, 0], 0.5: [0, 0]}, "chance=0.1 and chance=0.5 cost the same on every night"),
        ({0.1: [1, None], 0.5: [None, 1]}, "they cannot be compared"),
        ({0.1: [1, 2]}, "There is one setup"),
    ],
)
def test_the_verdict_claims_no_more_than_the_nights_show(chances, said):
    assert said in verdict(compared(chances))


@pytest.fixture
def plan(tmp_path):
    def plan(text):
        (tmp_path / "plan.toml").write_text(text)
        return read_plan(tmp_path / "plan.toml")

    return plan


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (FROST + "[vary]\nchance = [0.5, 50]", r"For 50%, write 0\.5"),
        (FROST + "[vary]\nmembers = [10, 20]", "Their number is for generate"),
        (FROST + "[set]\nchance = 0.1\nweather.chance = 0.2", "are the same setting"),
        ("[generate]\nnodes = 9\n[vary]\nchance = [0.5]", "no scenario has weather"),
        ("[generate]\nmembers = 'mean'", "generate.members is .* must be a whole number"),
        ("[generate]\nkind = 'weather'", 'needs on = "TOWN.json"'),
    ],
)
def test_a_bad_plan_is_refused_before_any_run(plan, text, complaint):
    with pytest.raises(stormroute.InputError, match=f"plan.toml: .*{complaint}"):
        plan(text)


def test_nights_are_drawn_over_a_town_and_members_means_one_thing_in_each_table(plan, tmp_path):
    write_scenario(grid(0, 9), tmp_path / "town.json")
    drawn = "[generate]\nkind = 'weather'\non = 'town.json'\nmembers = 3\nseed = [1, 2]\n"
    *_, last = plan(drawn + "[set]\nplanner = 'vnd'\n[vary]\nmembers = ['all', 'mean']").rows
    night = towns.weather(tmp_path / "town.json", 2, members=3)
    assert build_scenario(last.spec.recipe) == night
    assert (last.source.columns["generate.members"], last.choices) == (3, {"members": "mean"})
    expected = stormroute.run(night, planner="vnd", members="mean").cost
    assert play(last.spec).figures["cost"] == expected > 0


def test_plans_that_are_not_played_out_get_no_verdict(plan):
    # Under its own forecast, a plan that leaves more streets out is always cheaper.
    (row,) = plan(f"scenarios = ['{NIGHT}']\n[set]\nmode = 'solve'\nplanner = 'vnd'").rows
    assert not is_over_nights([(row, play(row.spec))])


def test_the_example_crosses_sixty_nights_with_chances_and_members():
    rows = read_plan(ROOT / "examples" / "call-out.toml").rows
    assert len({row.key for row in rows}) == 60 * 5 * 2


def test_a_sweep_over_files_says_at_what_chance_to_go_out(tmp_path):
    # Two members in five reach the hill at 100. It freezes then on one night, and never on two.
    members = [[100, None]] * 2 + [[None, None]] * 3
    for name, onset in (("a", 100), ("b", None), ("c", None)):
        weather = {"forecasts": [{"time": 0, "members": members}], "actual": [onset, None]}
        text = json.dumps({"base": str(NIGHT), "weather": weather})
        (tmp_path / f"{name}.json").write_text(text)
    plan = "scenarios = '*.json'\n[set]\nplanner = 'vnd'\n[vary]\nchance = [0.25, 0.5]"
    (tmp_path / "plan.toml").write_text(plan)
    printed = command("sweep", tmp_path / "plan.toml", "--out", tmp_path / "out").stdout
    # The trip costs 2, and the hill begins at the depot, so waiting to see is never late.
    said = "Over 3 nights, chance=0.5 costs least. At 95% confidence, chance=0.25 cannot be told"
    assert said in printed
    with (tmp_path / "out" / "summary.csv").open() as sheet:
        eager, careful = csv.DictReader(sheet)
    assert [float(each["cost"]) for each in (eager, careful)] == pytest.approx([2, 2 / 3])
    with chromium() as browser, opened(browser, tmp_path / "out" / "summary.html") as page:
        assert said in page.inner_text(".verdict")
        cells = page.locator("tbody tr").first.locator("td").all_inner_texts()
        assert cells == ["2.00", "1.33 ± 2.87", "0.00", "3", "2", "0.7", "0.0"]
        assert page.locator(".js-plotly-plot").count() == 4
