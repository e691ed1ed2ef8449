import shutil

import pytest

from tests.compatibility.record import HERE, RELEASE


@pytest.fixture(autouse=True)
def _where_the_release_ran(monkeypatch):
    monkeypatch.chdir(HERE)


@pytest.fixture
def copy(tmp_path):
    """Copies a folder of release/, for a command that writes to it."""
    return lambda name: shutil.copytree(RELEASE / name, tmp_path / name)
