import json
import sys

import pytest
from msgspec.structs import replace

import stormroute
from benchmarks.outside import reference
from solver.model import Fleet, Service, Street
from stormroute.formats.writing import write_scenario
from stormroute.kinds.gritting.generate import grid
from stormroute.result import table
from stormroute.scenario import Incident
from tests.support.command import interrupted, refusal, result_of
from tests.support.examples import RING, TWO_STREETS
from tests.support.outside import data, judge


def test_it_proves_a_row_that_the_thesis_left_open():
    path = data("solomon/R106.txt")
    result = result_of("solve", path, "--method", "exact", "--customers", 40)
    assert judge(path, result, customers=40) == pytest.approx(1092.6)
    assert (result["lower_bound"], result["optimal"]) == (result["cost"], True)


def test_the_solomon_flags_are_kept_with_the_scenario(tmp_path):
    path, flags = data("solomon/R101.txt"), ("--customers", 25, "--slope", 1, "--fixed-cost", 50)
    result = result_of("solve", path, "--method", "exact", *flags, "--out", tmp_path)
    assert judge(path, result, customers=25, fixed_cost=50) == pytest.approx(1140.1)
    assert judge(tmp_path / "scenario.json", result) == pytest.approx(1140.1)
    assert json.loads((tmp_path / "scenario.json").read_text())["fleet"]["direct"] is True


def test_it_proves_a_classic_arc_routing_optimum():
    result = stormroute.solve(data("carp/gdb1.dat"), method="exact")
    assert (result.cost, result.optimal) == (316, True)


def test_only_exact_reports_a_bound():
    assert "lower_bound" not in stormroute.solve(TWO_STREETS, method="vnd").to_dict()
    rows = dict(table(stormroute.solve(TWO_STREETS, method="exact", hindsight=True)))
    assert (rows["Lower bound"], rows["Proved optimal"]) == ("5.00", "yes")


def test_a_time_limit_gives_a_plan_and_a_bound_but_no_proof():
    bounds = []
    result = stormroute.solve(
        grid(1, 100, 0.1), method="exact", time_limit=2, on_bound=bounds.append
    )
    assert result.optimal is False
    assert bounds == sorted(bounds)
    assert 0 < result.lower_bound == bounds[-1] < result.cost


def test_ctrl_c_gives_the_bounds_that_the_progress_line_has_shown():
    path = data("carp/egl-e1-A.dat")
    shown, result = interrupted(
        rb"cost [\d,.]+, lower bound ([\d,]+\.\d\d)", "solve", path, "--method", "exact"
    )
    assert result["optimal"] is False
    assert shown <= result["lower_bound"] <= reference("carp", path, "cost") <= judge(path, result)


def test_an_infeasible_problem_is_proved_so(tmp_path):
    loops = tuple(Street(f"s{n}", "a", "a", 6, service=Service(1)) for n in range(3))
    town = stormroute.Scenario(streets=loops, fleet=Fleet("a", 9, vehicles=2, deadline=10))
    write_scenario(town, tmp_path / "town.json")
    sentence = refusal("solve", tmp_path / "town.json", "--method", "exact")
    assert "exact proved that no plan keeps to" in sentence


def test_waiting_and_closures_are_refused_by_name():
    assert "does not cover waiting" in refusal(
        "run", TWO_STREETS, "--planner", "exact", "--waiting"
    )
    town = stormroute.read(TWO_STREETS)
    closure = Incident("closure", 3, street=town.streets[0].id)
    with pytest.raises(stormroute.InputError, match=r"closures \(incidents\[0\]\)"):
        stormroute.run(replace(town, incidents=(closure,)), planner="exact")


def test_without_highs_it_gives_the_pip_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    with pytest.raises(stormroute.InputError, match=r'pip install "stormroute\[exact\]"'):
        stormroute.solve(TWO_STREETS, method="exact")


def test_a_run_re_plans_from_projected_states():
    path = RING
    result = result_of("run", path, "--planner", "exact")
    assert judge(path, result) == pytest.approx(result["cost"])
    assert {c["outcome"] for c in result["computations"]} == {"applied"}


def test_a_run_goes_on_after_a_breakdown(tmp_path):
    town = replace(stormroute.read(TWO_STREETS), incidents=(Incident("breakdown", 2.5, "v1"),))
    town = replace(town, fleet=replace(town.fleet, vehicles=2))
    write_scenario(town, tmp_path / "town.json")
    result = stormroute.run(town, planner="exact")
    assert (result.unserved, result.vehicles) == ((), 2)
    assert judge(tmp_path / "town.json", result.to_dict()) == pytest.approx(result.cost)
