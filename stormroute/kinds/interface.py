"""What a kind of scenario provides: all that the rest of stormroute knows of it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from decision_center.operation import Planners
from decision_center.policy import Compute, Policy
from metronome.agent import Message
from solver.budget import Budget
from stormroute.result import Result

if TYPE_CHECKING:
    from stormroute.outputs.metrics.series import Series
    from stormroute.outputs.replay.model import Replay
    from stormroute.outputs.replay.stored import StoredRun

S = TypeVar("S")
MakeReplay = Callable[["StoredRun"], "Replay"]
ReadMetrics = Callable[[Any, float, Any], Iterable["Series"]]
"""From the decision centre's operation, the time and the scenario."""


class SolveSettings(NamedTuple):
    """How to make one plan, without a simulation. `source` names the scenario in an error."""

    source: str
    policy: Policy
    budget: Budget
    hindsight: bool
    plug_in_planners: Planners


@dataclass(frozen=True, kw_only=True)
class Simulation(Generic[S]):
    """What `run` needs."""

    operation: type
    """The class in which the decision centre keeps such a run."""
    fleet: type
    """The class of its fleet, which tells a plug-in planner's host what it is to plan."""
    messages: Sequence[type[Message]]
    """Those that only this kind sends."""
    opening: Callable[[S, Policy], Sequence[Message]]
    """The messages with which a run begins."""
    result: Callable[[S, Any], Result]
    """Builds the result from the decision centre's last message."""
    last_event: Callable[[S], float]
    """The time against which progress is shown."""
    window: Callable[[S, Compute, str, float], float]
    """The frozen window when none is given, from compute, the planner and the effort."""
    needs_replanning: Callable[[S], str | None]
    """Why the first plan cannot be kept, if it cannot."""
    load_metrics: Callable[[], ReadMetrics]
    load_plugin_view: Callable[[], Callable[..., Any]]
    """Returns the class that shows a problem to a plug-in planner, and checks its plan."""
    refusal: Callable[[S], str | None] = lambda _scenario: None
    """Why this scenario cannot be run, if it cannot."""
    no_plan: Callable[[S, str], str] = lambda _scenario, message: message
    """Puts the planner's reason for having no plan in the user's terms."""


@dataclass(frozen=True, kw_only=True)
class Kind(Generic[S]):
    """A kind of scenario. Each `load_` function imports a part that is too slow to load always."""

    scenario: type[S]
    planners: tuple[str, ...]
    """The first is the default."""
    faults: Callable[[S], Iterable[str]]
    """A sentence for each, in a scenario whose types, settings and map are sound."""
    solve: Callable[[S, SolveSettings], Result]
    load_replay: Callable[[], MakeReplay]
    doubts: Callable[[S], Iterable[str]] = lambda _scenario: ()
    """A warning for each key that has no effect, in a scenario with no fault."""
    generators: Mapping[str, Callable[..., S]] = field(default_factory=dict)
    simulation: Simulation[S] | None = None
    """None if it can only be solved."""
    with_waiting: Callable[[S, bool], S] | None = None
    """None if waiting is not a choice."""
    counts_vehicles: bool = False
    """Whether it has a `fleet.vehicles`, for `--vehicles` to override."""
    refusal: Callable[[S, str], str | None] = lambda _scenario, _planner: None
    """Why a planner cannot take this scenario, if it cannot."""
    plug_in_refusal: Callable[[S, type, str], str | None] = lambda _scenario, _made, _who: None
    """The same for a plug-in planner, given its class and what messages call it."""
