"""`make run`, the first thing that a new user tries."""

import json
import shutil
import subprocess
from pathlib import Path

from tests.support.command import COMMAND, environment
from tests.support.outside import ROOT, judge
from tests.support.servers import tool


def test_make_run_plays_a_storm_over_the_example_town(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    venv = COMMAND.parent.parent
    installed = ["--assume-old", venv / ".installed", f"VENV={venv}"]

    done = subprocess.run(
        [tool("make"), "--no-print-directory", "--file", ROOT / "Makefile", *installed, "run"],
        cwd=tmp_path,
        env=environment(STORMROUTE_EFFORT="0.05", MAKEFLAGS=""),
        capture_output=True,
        text=True,
    )

    assert done.returncode == 0, done.stderr
    assert "Warning" not in done.stderr
    report, cards = map(Path, done.stdout.splitlines()[-2:])
    assert "High Street" in cards.read_text()
    assert "100.0% of the public" in report.with_name("import.txt").read_text()
    result = json.loads(report.with_name("result.json").read_text())
    judge(report.with_name("scenario.json"), result)
    assert 2 <= result["vehicles"] <= 4
    assert len(result["computations"]) == 3
    assert result["summary"]["on_time"] > 0.75
