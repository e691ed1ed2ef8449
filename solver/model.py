"""Streets and fleets, with the field names of the scenario format."""

from typing import NamedTuple

import msgspec

Turn = tuple[str, str, str]
"""A street in, a junction and a street out."""


class Part(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A piece of a scenario: immutable, and strict about its keys."""


class Service(Part, frozen=True):
    """What it takes to serve a street. None stands for the street's or the scenario's value."""

    demand: float = 0.0
    time: float | None = None
    cost: float | None = None
    window: tuple[float, float] | None = None
    early: float | None = None
    late: float | None = None
    curve: tuple[tuple[float, float], ...] | None = None


class Street(Part, frozen=True, rename={"origin": "from", "target": "to"}):
    id: str
    origin: str
    target: str
    time: float
    cost: float | None = None
    two_way: bool = False
    name: str | None = None
    service: Service | None = None
    road_class: str | None = None
    shape: tuple[tuple[float, float], ...] = ()
    """The bends between its ends, from `origin` on, as points on the scenario's plane."""

    @property
    def travel_cost(self) -> float:
        return self.time if self.cost is None else self.cost

    @property
    def service_time(self) -> float:
        if self.service is None or self.service.time is None:
            return self.time
        return self.service.time

    @property
    def service_cost(self) -> float:
        if self.service is None or self.service.cost is None:
            return self.travel_cost
        return self.service.cost

    @property
    def label(self) -> str:
        """How a message names this street."""
        return f'street "{self.name}" ({self.id})' if self.name else f'street "{self.id}"'


class Refill(Part, frozen=True):
    """Where a vehicle can load again, and how long that takes."""

    nodes: tuple[str, ...]
    time: float = 0.0


class Fleet(Part, frozen=True):
    depot: str
    capacity: float
    vehicles: int | None = None
    fixed_cost: float = 0.0
    deadline: float | None = None
    waiting: bool = False
    refill: Refill | None = None
    direct: bool = False
    """Whether a vehicle drives at most one street from each stop to the next."""


class Timing(Part, frozen=True):
    """The width of the storm's windows, and the cost per time unit outside a window."""

    half_window: float = 0.0
    early: float = 1.0
    late: float = 1.0


REFILL = ""
"""The `street` of a `Pass` or a `Drive` that is a refill at its `origin`."""


class InfeasibleError(ValueError):
    """No plan keeps to the rules. The message names the cause."""


class Pass(NamedTuple):
    """A street, driven from one of its ends."""

    street: str
    origin: str


class Drive(NamedTuple):
    """One street of a timed route."""

    street: str
    origin: str
    target: str
    start: float
    end: float
    served: bool
