"""Kernels give the same plans uncompiled, and without numba's private parts."""

import json
import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

import solver
from tests.support.command import result_of, without_timing
from tests.support.examples import MARKET_WEEK, TWO_CALLS, TWO_FORECASTS
from tests.support.weather_nights import saved, weather_night

QUICK = ("--effort", 0.002)


def same_uncompiled(*arguments):
    plain = result_of(*arguments, *QUICK, NUMBA_DISABLE_JIT="1")
    assert without_timing(plain) == without_timing(result_of(*arguments, *QUICK))


@pytest.mark.parametrize(
    "command",
    [
        ("run", TWO_FORECASTS),
        ("solve", TWO_FORECASTS, "--method", "vnd"),
        ("solve", TWO_FORECASTS, "--method", "exact"),
        ("run", TWO_CALLS),
        ("solve", MARKET_WEEK),
    ],
    ids=["search", "vnd", "exact", "flood", "week"],
)
def test_with_the_compiler_off_each_planner_gives_the_same_result(command):
    same_uncompiled(*command)


def test_so_does_the_search_for_towns_with_several_types_and_an_ensemble(tmp_path):
    night = weather_night(3, types=True, refills=True, incidents=False, members=4, chance=0)
    night["fleet"]["territory_cost"] = 1  # Only that engine counts it.
    same_uncompiled("solve", saved(night, tmp_path))


TRIAL = """
import os, time
from pathlib import Path
from typing import NamedTuple
import numpy as np
from solver.jit.kernels import entry, field_test, kernel, record

class Plain(NamedTuple):
    rows: object

class Rich(NamedTuple):
    rows: object
    extra: int

is_rich = field_test("extra")

@kernel
def bonus(values):
    return 100

@entry
def total(values):
    if is_rich(values):
        return bonus(values) + values.rows[0].size
    return values.rows[0].size

@entry
def double(number):
    return 2 * number

def rows():
    return np.array([(7,)], record(size="u4"))

def job(folder):
    total(Plain(rows()))
    deadline = time.monotonic() + 120
    while hasattr(double, "stats") and time.monotonic() < deadline:
        if any(Path(folder).rglob("*double*.nbc")):
            break
        time.sleep(0.05)
    double(1)
"""


@pytest.fixture
def python(tmp_path):
    """Runs a program beside a copy of the solver that has the kernels above."""
    shutil.copytree(Path(solver.__file__).parent, copy := tmp_path / "solver")
    (copy / "trial.py").write_text(TRIAL)

    def run(program):
        variables = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        command = [sys.executable, "-c", program]
        variables["PYTHONPATH"] = str(tmp_path)
        return json.loads(subprocess.check_output(command, cwd=tmp_path, env=variables))

    return run


ANSWERS = """
from solver.trial import *
print([total(Plain(rows())), total(Rich(rows(), 0)), len(total.stats.cache_hits)])
"""


@pytest.mark.parametrize(
    "change",
    [
        "import sys; numba.__version__, sys.executable = '0.99.0', 'missing'",
        "del numba.core.caching._CacheLocator",
        "del numba.core.untyped_passes.IRProcessing",
        "import solver.jit.shortcuts as own; own._FOR_OPTIONS += ('renamed',)",
    ],
)
def test_where_a_private_part_of_numba_has_gone_kernels_still_compile_and_are_kept(python, change):
    program = f"import numba, numba.core.caching\n{change}\n{ANSWERS}"
    assert [python(program), python(program)] == [[7, 107, 0], [7, 107, 2]]


@pytest.mark.parametrize("version", [numba.__version__, "0.99.0"])
def test_what_a_field_test_rules_out_is_never_compiled(python, version):
    program = f"""
import numba
numba.__version__ = "{version}"
from solver.trial import *
print([total(Plain(rows())), len(bonus.signatures)])
"""
    assert python(program) == [7, 0]


WARM_UP = """
import os, psutil, sys
from solver.jit.sharing import warm_up
from solver.trial import *
{}
warm_up(job, os.environ["NUMBA_CACHE_DIR"])
print([len(double.stats.cache_hits), len(psutil.Process().children())])
"""


def test_a_helper_compiles_ahead_on_another_core_and_is_then_gone(python):
    two_cores = "os.sched_getaffinity = lambda _: {0, 1}; sys.path.append(Path('not text'))"
    assert python(WARM_UP.format(two_cores)) == [1, 0]


def test_with_no_helper_to_be_had_the_warm_up_compiles_all_by_itself(python):
    broken = "sys.executable = 'missing'; time.monotonic = iter(range(0, 10**9, 200)).__next__"
    assert python(WARM_UP.format(broken)) == [0, 0]


def test_code_that_the_cache_has_filed_under_other_arguments_is_compiled_again(python, tmp_path):
    assert python(ANSWERS) == [7, 107, 0]
    one, other = (tmp_path / "cache").rglob("*total*.nbc")
    one.write_bytes(other.read_bytes())
    assert [python(ANSWERS), python(ANSWERS)] == [[7, 107, 1], [7, 107, 2]]


def test_a_helper_ends_when_its_parent_has_gone():
    command = [sys.executable, "-m", "solver.jit.helper"]
    question = pickle.dumps((print, ()))[:-3]
    assert subprocess.run(command, input=question, timeout=120, check=False).returncode == 0
