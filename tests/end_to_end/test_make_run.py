"""`make run`, and so `python3 make.py run`: the first thing that a new user tries."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import make
from tests.support.command import COMMAND, environment
from tests.support.outside import ROOT, judge, needs_unix
from tests.support.servers import tool


@needs_unix
def test_make_run_plays_a_storm_over_the_example_town(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for name in ("make.py", "Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    # An environment in which all is installed already.
    (tmp_path / ".venv").mkdir()
    (tmp_path / ".venv/bin").symlink_to(COMMAND.parent)
    (tmp_path / ".venv/.installed").touch()

    done = subprocess.run(
        [tool("make"), "--no-print-directory", f"PYTHON={sys.executable}", "run"],
        cwd=tmp_path,
        env=environment(STORMROUTE_EFFORT="0.05", MAKEFLAGS="", VENV=""),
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


def test_a_task_that_fails_ends_the_others_unless_they_keep_going(monkeypatch):
    done = []

    def fail():
        raise subprocess.CalledProcessError(1, "pytest")

    monkeypatch.setattr(make, "TASKS", {"test": fail, "lint": lambda: done.append("lint")})
    for flags, expected in ([], []), (["--keep-going"], ["lint"]):
        monkeypatch.setattr(sys, "argv", ["make.py", "test", "lint", *flags])
        with pytest.raises(SystemExit, match="test failed"):
            make.main()
        assert done == expected


def test_the_makefile_has_each_task():
    assert f"\n{' '.join(make.TASKS)}:" in (ROOT / "Makefile").read_text()
