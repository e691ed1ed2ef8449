"""What a rescue planner is given, and what it returns. This module is quick to import."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver.model import Part

METHODS = ("search", "bfi", "bfioq", "fip", "edf")

GRACE = 1e-3
"""An arrival this long after a deadline still meets it: sums of times are not exact."""


class Unit(Part, frozen=True):
    """A rescue vehicle. It holds `capacity` people, and serves requests of its `category`."""

    id: str
    category: str
    capacity: int
    slowness: float = 1.0
    """Multiplies its travel times."""


class RescueFleet(Part, frozen=True):
    """The `units`, and the node `depot` from which they leave and where they unload."""

    depot: str
    units: tuple[Unit, ...]


class Need(NamedTuple):
    """The people of one request whom no frozen stop collects."""

    request: str
    category: str
    node: str
    people: int
    priority: float
    release: float
    deadline: float
    service_time: float
    missed: bool = False
    """A frozen visit is already too late."""


class Visit(NamedTuple):
    request: str | None
    """None is the depot."""
    people: int


UNLOAD = Visit(None, 0)


class Position(NamedTuple):
    """A unit at the end of its frozen stops, and what it was to do next."""

    node: str
    ready: float
    aboard: int = 0
    planned: Sequence[Visit] = ()
    longest_delay: float = 0.0
    """Of those that it has reported."""


@dataclass(frozen=True)
class Situation:
    needs: Sequence[Need]
    positions: Sequence[Position]
    """One for each unit of the fleet."""


@dataclass(frozen=True)
class Solution:
    routes: Sequence[Sequence[Visit]]
    """One for each unit, without its last return to the depot. Empty if there is no plan."""
    steps: int
    seconds: float
    finished: bool
