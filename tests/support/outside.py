"""The public data and the independent judge, which live outside the project."""

import os

import pytest

from benchmarks.outside import DATA, JUDGE, ROOT, referee

__all__ = ["DATA", "JUDGE", "ROOT", "data", "judge", "missing"]


def data(name):
    """A file or folder of the public data. Without it the test skips."""
    if not (DATA / name).exists():
        pytest.skip(f"{name} is not in {DATA}: set STORMROUTE_DATA")
    return DATA / name


def judge(path, result, **options):
    """The true cost of a result (a dict) for the input at `path`. Raises if a rule is broken."""
    if not JUDGE.exists():
        pytest.skip(f"the judge is not at {JUDGE}: set STORMROUTE_DATA")
    return referee().judge(path, result, **options)


def missing(reason):
    """A real part is not there: a failure in CI, a skip elsewhere."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)
