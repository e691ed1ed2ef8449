"""What a kind of scenario provides: all that the rest of stormroute knows of it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar

if TYPE_CHECKING:
    from decision_center.operation import Planners
    from decision_center.policy import Compute, Policy
    from metronome.agent import Message
    from solver.budget import Budget
    from stormroute.outputs.replay.model import Replay
    from stormroute.outputs.replay.stored import StoredRun
    from stormroute.result import Result

S = TypeVar("S")
S_contra = TypeVar("S_contra", contravariant=True)


class Solve(Protocol[S_contra]):
    """One plan, without a simulation. `source` names the scenario in an error."""

    def __call__(
        self,
        scenario: S_contra,
        source: str,
        policy: "Policy",
        budget: "Budget",
        *,
        hindsight: bool,
        planners: "Planners | None" = None,
    ) -> "Result": ...


@dataclass(frozen=True)
class Simulation(Generic[S]):
    """What `run` needs."""

    opening: Callable[[S, "Policy"], Sequence["Message"]]
    """The messages with which a run begins."""
    result: Callable[[S, Any], "Result"]
    """From the account with which the decision centre ends the run."""
    last_event: Callable[[S], float]
    """The time against which progress is shown."""
    window: Callable[[S, "Compute", str, float], float]
    """The frozen window when none is given, from compute, the planner and the effort."""
    needs_replanning: Callable[[S], str | None] = lambda _: None
    """Why the first plan cannot be kept, if it cannot."""


@dataclass(frozen=True)
class Kind(Generic[S]):
    scenario: type[S]
    planners: tuple[str, ...]
    """The first is the default."""
    faults: Callable[[S], Iterable[str]]
    """A sentence for each, in a scenario whose types, settings and map are sound."""
    solve: Solve[S]
    replay: Callable[["StoredRun"], "Replay"]
    simulation: Simulation[S] | None = None
    """None if it can only be solved."""
    with_waiting: Callable[[S, bool], S] | None = None
    """None if waiting is not a choice."""
    refusal: Callable[[S, str], str | None] = lambda _scenario, _planner: None
    """Why a planner cannot take this scenario, if it cannot."""
