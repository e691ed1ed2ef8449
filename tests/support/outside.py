"""The public data and the independent judge, which live outside the project."""

import importlib.util
import os
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("STORMROUTE_DATA", ROOT.parent / "shared" / "data"))
JUDGE = DATA.parent / "tools" / "judge.py"


def data(name):
    """A file or folder of the public data. Without it the test skips."""
    if not (DATA / name).exists():
        pytest.skip(f"{name} is not in {DATA}: set STORMROUTE_DATA")
    return DATA / name


@cache
def _judge_module():
    spec = importlib.util.spec_from_file_location("judge", JUDGE)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def judge(path, result, **options):
    """The true cost of a result (a dict) for the input at `path`. Raises if a rule is broken."""
    if not JUDGE.exists():
        pytest.skip(f"the judge is not at {JUDGE}: set STORMROUTE_DATA")
    return _judge_module().judge(path, result, **options)


def missing(reason):
    """A real part is not there: a failure in CI, a skip elsewhere."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)
