"""What a gritting planner is asked, and what it answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.gritting.town import Due
from solver.model import Drive, Pass

Window = tuple[float, float]
Spread = tuple[tuple[float, float], ...]
"""How much later than expected a window may turn out to be, and the chance of each, in order.

What the chances leave of 1 is the chance that there is no window, and so no timing cost.
"""
CERTAIN: Spread = ((0.0, 1.0),)


class Underway(NamedTuple):
    """A vehicle on the road, projected to the end of its frozen legs."""

    last: Pass
    ready: float
    load: float
    """The demand that it will have served by then, since it last loaded."""
    services: Sequence[Pass]
    """What the current plan has it serve afterwards, and where it refills."""
    type: str = ""
    """The id of its type."""
    serving: bool = False
    """Whether its last leg served, so that a service straight after it pays no switch cost."""
    left: float = 0.0
    """When it left its depot. Its shift counts from then."""


@dataclass(frozen=True)
class Situation:
    """The streets left to serve, and the vehicles that can serve them.

    If the vehicles' current services cover `streets`, planning starts from them.
    """

    streets: Mapping[str, Window | None]
    """Each street left, with its first round's window. A service's own window or curve wins."""
    earliest: float = 0.0
    """Nothing new begins before this time."""
    underway: Sequence[Underway] = ()
    parked: Sequence[Sequence[Pass]] = ()
    """The current services of each vehicle that has a route but is still at the depot."""
    spare: int | None = None
    """How many more vehicles may be called out. None is no limit."""
    passes: Mapping[str, Sequence[Due]] = field(default_factory=dict)
    """What is left of each street in `streets` that no longer needs all its passes."""
    parked_types: Sequence[str] = ()
    """If the fleet has types, that of each `parked` vehicle."""
    spares: Mapping[str, int | None] = field(default_factory=dict)
    """If the fleet has types, `spare` for each."""
    spreads: Mapping[str, Spread] = field(default_factory=dict)
    """For each street whose window is uncertain. A plan minimises the expected cost."""

    def spare_of(self, type_id: str) -> int | None:
        """How many more vehicles of a type may be called out. None leaves it to the fleet."""
        return self.spares.get(type_id) if type_id else self.spare

    @property
    def types_parked(self) -> Sequence[str]:
        return self.parked_types or [""] * len(self.parked)


@dataclass(frozen=True)
class Solution:
    routes: Sequence[Sequence[Drive]]
    """One for each vehicle under way, then each parked one (empty: it stays), then new ones."""
    steps: int
    """The work that the solver counted."""
    seconds: float
    """Wall-clock time, compilation excluded."""
    finished: bool
    """False if the budget ran out first. `routes` is then the best so far, or empty."""
    lower_bound: float | None = None
    """No plan for the situation costs less, if the planner knows such a cost."""
    optimal: bool = False
    """Whether it has proved that no plan is cheaper than this one."""
    types: Sequence[str] = ()
    """The id of the type that drives each route. It may be left out if the fleet has no types."""
