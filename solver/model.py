"""Streets and fleets, with the field names of the scenario format, and how streets are driven."""

from typing import NamedTuple

import msgspec

ROUNDING = 1e-7
"""A load or a time may pass its limit by this much: sums of decimals are not exact."""

Turn = tuple[str, str, str]
"""A street in, a junction and a street out."""


class Part(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A piece of a scenario: immutable, and strict about its keys."""


class Service(Part, frozen=True):
    """What it takes to serve a street.

    Attributes:
        demand: The salt that it uses, in the unit of the fleet's capacity.
        time: How long it takes. By default, the street's driving time.
        cost: What it costs at the best of times. By default, the street's driving cost.
        window: When it should begin, as `(opens, closes)`. By default, the storm sets it.
        early: The cost of each time unit before the window. By default, `Timing`'s.
        late: The cost of each time unit after it. By default, `Timing`'s.
        curve: In place of a window, `(time, extra cost)` points joined by straight lines.
    """

    demand: float = 0.0
    time: float | None = None
    cost: float | None = None
    window: tuple[float, float] | None = None
    early: float | None = None
    late: float | None = None
    curve: tuple[tuple[float, float], ...] | None = None


class Street(Part, frozen=True, rename={"origin": "from", "target": "to"}):
    """A street between two nodes. In a file, `origin` is `from` and `target` is `to`.

    Attributes:
        time: How long it takes to drive.
        cost: What it costs to drive. By default, its time.
        two_way: Whether it may be driven either way. It is still served only once.
        service: What serving it takes, or None if it is only driven through.
        shape: The bends between its ends, from `origin` on, as points on the scenario's plane.
    """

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

    def other_end(self, node: str) -> str:
        return self.target if node == self.origin else self.origin

    @property
    def label(self) -> str:
        """How a message names this street."""
        return f'street "{self.name}" ({self.id})' if self.name else f'street "{self.id}"'


class Refill(Part, frozen=True):
    """Where a vehicle can load again, and how long that takes."""

    nodes: tuple[str, ...]
    time: float = 0.0


class Fleet(Part, frozen=True):
    """The gritting vehicles, which are all alike.

    Attributes:
        depot: The node where they start and finish.
        capacity: The salt that one holds.
        vehicles: How many there are. By default, no limit.
        fixed_cost: Paid for each one that goes out.
        deadline: When all must be home.
        waiting: Whether one may wait on the road, and not only before it sets off.
        refill: Where one can load again.
        direct: Whether one drives at most one street from each stop to the next.
    """

    depot: str
    capacity: float
    vehicles: int | None = None
    fixed_cost: float = 0.0
    deadline: float | None = None
    waiting: bool = False
    refill: Refill | None = None
    direct: bool = False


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
