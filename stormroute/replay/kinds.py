"""The function that replays each kind of scenario."""

from collections.abc import Callable

from stormroute.errors import InputError
from stormroute.replay import gritting, periodic, rescue
from stormroute.replay.model import Replay
from stormroute.replay.stored import StoredRun
from stormroute.scenario import PeriodicScenario, RescueScenario, Scenario

_KINDS: dict[type, Callable[[StoredRun], Replay]] = {
    Scenario: gritting.replay,
    RescueScenario: rescue.replay,
    PeriodicScenario: periodic.replay,
}


def replay_of(run: StoredRun) -> Replay:
    if type(run.scenario) not in _KINDS:
        raise InputError(f"{run.folder}: this kind of run has no report or export.")
    return _KINDS[type(run.scenario)](run)
