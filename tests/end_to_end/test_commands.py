import json
import os
import re
import subprocess
from contextlib import suppress

import pytest

from benchmarks.outside import reference
from tests.support.command import COMMAND, environment, refusal, result_of, stormroute
from tests.support.examples import RING, VILLAGE
from tests.support.outside import data, judge, needs_unix
from tests.support.verdicts import CARP


def test_help_loads_neither_the_solver_nor_rich():
    done = stormroute("--help", PYTHONPROFILEIMPORTTIME="1")
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numpy", "numba", "pika", "rich"}
    assert re.findall(r"^  ([a-z]+) ", done.stdout, re.M) == [
        "run",
        "solve",
        "check",
        "fleet",
        "score",
        "sweep",
        "import",
        "weather",
        "report",
        "export",
        "agent",
        "inspect",
        "generate",
    ]


def test_the_built_in_storm_is_compared_with_its_baselines():
    done = stormroute("run")
    assert done.returncode == 0
    kept, run, hindsight = (
        float(re.search(rf"{label} +([\d,.]+)", done.stdout)[1].replace(",", ""))
        for label in ("Keeping the first plan", "This run", "With hindsight")
    )
    assert kept > run > hindsight
    assert f"saved {1 - run / kept:.1%}" in done.stdout
    assert f"{run / hindsight - 1:.1%} above hindsight" in done.stdout


@needs_unix
def test_a_terminal_gets_a_progress_bar_and_json_stays_clean():
    screen, terminal = os.openpty()
    arguments = [COMMAND, "run", RING, "--json"]
    with subprocess.Popen(
        arguments, stdout=subprocess.PIPE, stderr=terminal, env=environment(TERM="xterm")
    ) as process:
        os.close(terminal)
        drawn = b""
        with suppress(OSError):  # How Linux says that the other end has closed.
            while chunk := os.read(screen, 4096):
                drawn += chunk
        assert json.load(process.stdout)["vehicles"] == 1
    os.close(screen)
    assert b"Storm" in drawn


def test_out_keeps_a_run_that_can_be_repeated_and_is_never_overwritten(tmp_path):
    result = result_of("run", RING, "--strategy", "buffered", "--out", tmp_path)
    kept = {file.name: file.read_bytes() for file in tmp_path.iterdir()}
    assert sorted(kept) == ["flags.json", "journal.msgpack", "result.json", "scenario.json"]
    assert json.loads(kept["result.json"]) == result
    assert result_of("run", tmp_path / "scenario.json")["computations"] == result["computations"]
    for command in ("run", "solve"):
        assert "already holds" in refusal(command, RING, "--out", tmp_path)
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == kept


def test_a_carp_file_is_run_under_a_drawn_storm(tmp_path):
    result = result_of(
        "run", CARP.saved(tmp_path), "--seed", 4, "--effort", 0.05, "--out", tmp_path
    )
    assert result["computations"]
    assert judge(tmp_path / "scenario.json", result) == pytest.approx(result["cost"])


def test_a_scenario_without_a_storm_is_not_given_one(tmp_path):
    street = {"id": 1, "from": 1, "to": 2, "time": 3, "two_way": True, "service": {}}
    path = tmp_path / "calm.json"
    path.write_text(json.dumps({"streets": [street], "fleet": {"depot": 1, "capacity": 1}}))
    result = result_of("run", path)
    assert (result["cost"], result["computations"]) == (6, [])


@pytest.mark.parametrize(
    ("command", "source"),
    [
        ("run", ["import", VILLAGE]),
        ("solve --hindsight", ["import", VILLAGE]),
        ("run", ["generate", "grid", "--nodes", 100, "--alpha", 0.4]),
        ("solve", ["generate", "grid", "--seed", 2]),
    ],
)
def test_the_judge_accepts_what_the_commands_make(tmp_path, command, source):
    path = tmp_path / "town.json"
    assert stormroute(*source, "--out", path).returncode == 0
    result = result_of(*command.split(), path, "--effort", 0.05)
    assert judge(path, result, forecast=command == "solve") == pytest.approx(result["cost"])


def test_the_judge_accepts_a_plan_for_a_public_file():
    path = data("carp/egl-e1-A.dat")
    result = result_of("solve", path, "--effort", 0.05)
    assert judge(path, result) == result["cost"] >= reference("carp", path, "cost")
