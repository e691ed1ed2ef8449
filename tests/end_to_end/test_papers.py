"""Each experiment's plan is read whole, and some of its runs are performed."""

import runpy
import shutil
from collections import Counter
from functools import cache, partial

import pytest

import stormroute
from stormroute.kinds.gritting.generate import grid
from stormroute.kinds.rescue.generate import flood
from stormroute.sweep.plan import read_plan
from stormroute.sweep.worker import play
from tests.support.outside import ROOT, data

PAPERS = ROOT / "examples" / "papers"
GREEDY = f"{ROOT}/examples/my_planner.py:Greedy"


@cache
def rows_of(name):
    return read_plan(PAPERS / f"{name}.toml").rows


@pytest.mark.parametrize(
    ("name", "scenarios", "runs"),
    [
        ("../sweep", 10, 40),
        ("dynamic-gritting", 180, 540),
        ("floods", 360, 3240),
        ("flood-growth", 210, 630),
        ("think-longer", 20, 240),
    ],
)
def test_a_plan_has_the_papers_size(name, scenarios, runs):
    rows = rows_of(name)
    assert (len({row.source.name for row in rows}), len(rows)) == (scenarios, runs)


@pytest.mark.parametrize(
    ("name", "row", "scenario", "settings"),
    [
        ("../sweep", 0, partial(grid, 1, 25, 0.1), {"planner": "vnd", "strategy": "never"}),
        ("../sweep", 3, partial(grid, 1, 25, 0.1), {"planner": GREEDY, "strategy": "continuous"}),
        (
            "floods",
            0,
            partial(flood, 1, dynamism=0, qdi=0),
            {"planner": "bfioq", "strategy": "continuous"},
        ),
        (
            "flood-growth",
            2,
            partial(flood, 1, requests=60, dynamism=80, qdi=60),
            {"planner": "fip"},
        ),
        (
            "think-longer",
            6,
            partial(grid, 1, 49, 0.1),
            {"planner": "search", "effort": 0.03, "window": 5, "compute": 5},
        ),
    ],
)
def test_a_row_costs_what_the_run_that_it_stands_for_does(name, row, scenario, settings):
    result = stormroute.run(town := scenario(), **settings)
    assert stormroute.check(town, result).valid
    assert play(rows_of(name)[row].spec).figures["cost"] == result.cost


def test_re_planning_costs_more_than_hindsight_and_less_than_keeping_the_first_plan():
    # Five of the small grids with the least predictable storms, each planned in the three ways.
    totals = Counter()
    for row in rows_of("dynamic-gritting")[120:135]:
        totals[row.choices["case"]] += play(row.spec).figures["cost"]
    assert totals["hindsight"] < totals["dynamic"] < totals["a priori"]
    towns = [grid(seed, 25, 0.4) for seed in range(1, 6)]
    plans = [stormroute.solve(town, method="vnd", hindsight=True) for town in towns]
    assert totals["hindsight"] == pytest.approx(sum(plan.cost for plan in plans))


def test_planted_windows_cost_the_best_routes_nothing(tmp_path):
    gdb19 = data("carp/gdb19.dat")
    shutil.copy(PAPERS / "starts.py", tmp_path)
    plan = (PAPERS / "static-gritting.toml").read_text().replace("limit = 2", "limit = 0.2")
    (tmp_path / "plan.toml").write_text(plan)
    runpy.run_path(PAPERS / "directed.py")["main"]([str(gdb19), f"--out={tmp_path}/directed"])
    rows = [row for row in read_plan(tmp_path / "plan.toml").rows if "planted" in row.source.name]
    costs = {row.choices["case"]: play(row.spec).figures["cost"] for row in rows}
    assert costs["search"] == stormroute.solve(gdb19).cost == 55
    assert 55 <= costs["vnd"] == min(costs["savings"], costs["insertion"])
    assert costs["OR-Tools"] >= 55
