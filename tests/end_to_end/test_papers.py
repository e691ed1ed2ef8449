"""Each experiment's plan is read whole, and its first runs are performed."""

import runpy
import shutil

import pytest

import stormroute
from stormroute.sweep.job import play
from stormroute.sweep.plan import read_plan
from tests.support.outside import ROOT, data

PAPERS = ROOT / "examples" / "papers"


@pytest.mark.parametrize(
    ("name", "scenarios", "runs", "tried"),
    [
        ("../sweep", 10, 40, 4),
        ("dynamic-gritting", 180, 540, 3),
        ("floods", 360, 3240, 1),
        ("flood-growth", 210, 630, 1),
        ("think-longer", 20, 240, 1),
    ],
)
def test_a_plan_has_the_papers_size_and_runs(name, scenarios, runs, tried):
    rows = read_plan(PAPERS / f"{name}.toml").rows
    assert (len({row.source.name for row in rows}), len(rows)) == (scenarios, runs)
    assert all(play(row.trial).figures["cost"] > 0 for row in rows[:tried])


def test_planted_windows_cost_the_best_routes_nothing(tmp_path):
    gdb19 = data("carp/gdb19.dat")
    shutil.copy(PAPERS / "starts.py", tmp_path)
    plan = (PAPERS / "static-gritting.toml").read_text().replace("limit = 2", "limit = 0.2")
    (tmp_path / "plan.toml").write_text(plan)
    runpy.run_path(PAPERS / "directed.py")["main"]([str(gdb19), f"--out={tmp_path}/directed"])
    rows = [row for row in read_plan(tmp_path / "plan.toml").rows if "planted" in row.source.name]
    costs = {row.choices["case"]: play(row.trial).figures["cost"] for row in rows}
    assert costs["search"] == stormroute.solve(gdb19).cost == 55
    assert 55 <= costs["vnd"] == min(costs["savings"], costs["insertion"])
    assert costs["OR-Tools"] >= 55
