import csv
import json

import pytest

from tests.support.broker import broker_url, run_name
from tests.support.command import refusal, result_of, stormroute, without_timing
from tests.support.examples import TWO_CALLS
from tests.support.floods import line, request, saved
from tests.support.outside import ROOT, judge


@pytest.mark.parametrize("command", ["run", "solve"])
@pytest.mark.parametrize(("name", "cost"), [("two-calls", 2280), ("split-call", 1120)])
def test_the_examples_cost_what_was_worked_by_hand(command, name, cost):
    path = ROOT / f"examples/{name}.json"
    assert judge(path, result_of(command, path)) == cost


def test_both_buses_give_the_same_result(tmp_path):
    path = tmp_path / "flood.json"
    stormroute("generate", "flood", "--requests", 24, "--dynamism", 30, "--qdi", 60, "--out", path)
    flags = ["run", path, "--strategy", "preemptive", "--effort", 0.1]
    apart = result_of(*flags, "--bus", broker_url(), "--name", run_name())
    together = result_of(*flags)
    assert without_timing(apart) == without_timing(together)
    assert judge(path, apart) == pytest.approx(apart["cost"])
    assert (apart["dynamism"], apart["qdi"]) == pytest.approx((0.3, 0.6), abs=0.025)


def test_an_overloaded_flood_warns_at_once_and_rescues_everyone(tmp_path):
    calls = request("A", people=3), request("B", "c", release=50, deadline=200)
    path = saved(tmp_path, line(*calls, capacities=(1,)))
    done = stormroute("run", path, "--json")
    assert 'at time 50, the plan misses the deadline of "B".' in done.stderr
    result = json.loads(done.stdout)
    assert result["missed_deadlines"] == ["B"]
    assert judge(path, result) == pytest.approx(result["cost"])


def test_what_a_flood_cannot_do_is_refused(tmp_path):
    path = saved(tmp_path, line(request("A", release=5)))
    assert 'request "A" comes later, at 5' in refusal("run", path, "--strategy", "never")
    assert "one of: search, bfi, bfioq, fip, edf" in refusal("solve", path, "--method", "vnd")


def test_a_run_is_replayed_and_exported(tmp_path):
    out = tmp_path / "run"
    result_of("run", TWO_CALLS, "--out", out)
    assert stormroute("report", out).returncode == 0
    assert "People rescued" in (out / "report.html").read_text()
    assert stormroute("export", out, "--out", tmp_path / "sheet.csv").returncode == 0
    rows = csv.DictReader((tmp_path / "sheet.csv").read_text("utf-8-sig").splitlines())
    assert [(row["start"], row["action"], row["to"], row["aboard"]) for row in rows] == [
        ("00:00:00", "drive", "a", "0"),
        ("00:01:40", "collect", "a", "2"),
        ("00:02:40", "drive", "b", "2"),
        ("00:04:20", "collect", "b", "4"),
        ("00:05:20", "drive", "a", "4"),
        ("00:07:00", "drive", "base", "4"),
        ("00:08:40", "unload", "base", "0"),
    ]
