from functools import partial

import pytest

from tests.support.maps import imported


@pytest.fixture
def load(tmp_path):
    return partial(imported, tmp_path)
