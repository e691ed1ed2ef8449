import pytest

from tests.support.forecasts import saver


@pytest.fixture
def save(tmp_path):
    return saver(tmp_path)
