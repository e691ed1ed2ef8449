from contextlib import ExitStack
from itertools import count

import pytest

from tests.support.broker import broker_url, run_name
from tests.support.command import COMMAND, environment
from tests.support.servers import background


@pytest.fixture
def start(tmp_path):
    """Starts the command in the background, on the broker."""
    logs = (tmp_path / f"log{number}" for number in count())
    shared = {"STORMROUTE_BUS": broker_url(), "TMPDIR": str(tmp_path)}
    with ExitStack() as stack:
        yield lambda *words, **variables: stack.enter_context(
            background([COMMAND, *words], next(logs), env=environment(**shared, **variables))
        )


@pytest.fixture
def agent(start):
    """Starts a role of one run."""
    name = run_name()
    return lambda *words: start("agent", *words, STORMROUTE_NAME=name)
