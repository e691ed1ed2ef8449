import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import solver

KERNEL = """
from solver.jit.kernels import entry
{statement}

@entry
def answer():
    return {value}
"""


@pytest.mark.parametrize(
    ("statement", "value"),
    [
        ("from solver.roads.tuning import NUMBER", "NUMBER"),
        ("from solver.roads import tuning", "tuning.NUMBER"),
        ("import solver.roads.tuning as tuning", "tuning.NUMBER"),
        ("from ..roads.tuning import NUMBER", "NUMBER"),
        ("from .relay import NUMBER", "NUMBER"),
    ],
)
def test_a_kernel_is_compiled_again_only_when_what_it_imports_changes(tmp_path, statement, value):
    copy = tmp_path / "solver"
    shutil.copytree(Path(solver.__file__).parent, copy, ignore=shutil.ignore_patterns("*.pyc"))
    (copy / "rescue/trial.py").write_text(KERNEL.format(statement=statement, value=value))
    (copy / "rescue/relay.py").write_text("from solver.roads.tuning import NUMBER")
    program = (
        "from solver.rescue.trial import answer; print(answer(), len(answer.stats.cache_hits))"
    )

    def run_after_writing(name, text):
        (copy / name).write_text(text)
        command = [sys.executable, "-B", "-c", program]
        variables = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.check_output(command, cwd=tmp_path, env=variables, text=True).split()

    assert run_after_writing("roads/tuning.py", "NUMBER = 1") == ["1", "0"]
    assert run_after_writing("periodic/genetic.py", "# Unrelated.") == ["1", "1"]
    assert run_after_writing("roads/tuning.py", "NUMBER = 2") == ["2", "0"]
