"""The one list of the kinds of scenario. Importing it loads neither numpy nor numba."""

from typing import TYPE_CHECKING, Any

from stormroute.kinds.gritting.kind import GRITTING
from stormroute.kinds.interface import Kind
from stormroute.kinds.periodic.kind import PERIODIC
from stormroute.kinds.rescue.kind import RESCUE
from stormroute.scenario import AnyScenario

if TYPE_CHECKING:
    from stormroute.outputs.replay.model import Replay
    from stormroute.outputs.replay.stored import StoredRun

KINDS: tuple[Kind[Any], ...] = (GRITTING, RESCUE, PERIODIC)
SIMULATIONS = tuple(kind.simulation for kind in KINDS if kind.simulation)
GENERATORS = {name: generate for kind in KINDS for name, generate in kind.generators.items()}


def kind_of(scenario: AnyScenario) -> Kind[Any]:
    return next(kind for kind in KINDS if isinstance(scenario, kind.scenario))


def replay_of(run: "StoredRun") -> "Replay":
    return kind_of(run.scenario).load_replay()(run)
