"""What tests take from outside the project, if it is there: public data and a second judge."""

import importlib.util
import os
from functools import cache

import pytest

import stormroute
from benchmarks.outside import DATA, ROOT

__all__ = [
    "DATA",
    "ROOT",
    "data",
    "judge",
    "missing",
    "needs_unix",
    "second_judge",
    "skip_without_unix",
]

_SECOND_JUDGE = DATA.parent / "tools" / "judge.py"

needs_unix = pytest.mark.skipif(os.name == "nt", reason="needs Unix")
"""For a test that uses signals, terminals, links, limits, devices or a shell."""


def data(name):
    """A file or folder of the public data (benchmarks/README.md). Without it the test skips."""
    if not (DATA / name).exists():
        pytest.skip(f"{name} is not in {DATA}: set STORMROUTE_DATA")
    return DATA / name


def judge(path, result, **options):
    """The true cost of a result (a dict) for the input at `path`. Fails if a rule is broken.

    The cost is from `stormroute.check`. Where there is a second judge, it must agree.
    """
    verdict = stormroute.check(path, result, **options)
    assert verdict, verdict.message
    if other := second_judge():
        assert other.judge(path, result, **options) == pytest.approx(verdict.cost)
    return verdict.cost


@cache
def second_judge():
    """A checker written apart from this project, or None. No test needs it.

    It is a module with `judge(path, result, **options)`, which returns a cost or raises `Invalid`.
    """
    if not _SECOND_JUDGE.exists():
        return None
    spec = importlib.util.spec_from_file_location("judge", _SECOND_JUDGE)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def skip_without_unix(what):
    """For a fixture or a function that tests share."""
    if os.name == "nt":
        pytest.skip(f"needs Unix, for {what}")


def missing(reason):
    """A real part is not there: a failure in CI, a skip elsewhere."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)
