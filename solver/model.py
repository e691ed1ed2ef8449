"""Streets and fleets, with the field names of the scenario format, and how streets are driven."""

from typing import Literal, NamedTuple

import msgspec
from msgspec import UNSET, UnsetType, structs

ROUNDING = 1e-7
"""A load or a time may pass its limit by this much: sums of decimals are not exact."""

Turn = tuple[str, str, str]
"""A street in, a junction and a street out."""
TurnCost = tuple[str, str, str, float]
"""A turn, and what it costs. It takes no time."""
Ends = tuple[str, ...] | Literal["anywhere"]
"""The nodes at which a vehicle may finish."""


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
        passes: How many it needs in any direction, or `(along, against)`. The demand, the time and
            the cost are for one pass.
        priority: The id of the `Priority` that sets its window and its rounds.
    """

    demand: float = 0.0
    time: float | None = None
    cost: float | None = None
    window: tuple[float, float] | None = None
    early: float | None = None
    late: float | None = None
    curve: tuple[tuple[float, float], ...] | None = None
    passes: int | tuple[int, int] = 1
    priority: str | None = None


class Street(Part, frozen=True, rename={"origin": "from", "target": "to"}):
    """A street between two nodes. In a file, `origin` is `from` and `target` is `to`.

    Attributes:
        time: How long it takes to drive.
        cost: What it costs to drive. By default, its time.
        two_way: Whether it may be driven either way. That adds no pass.
        service: What serving it takes, or None if it is only driven through.
        shape: The bends between its ends, from `origin` on, as points on the scenario's plane.
        length: In metres, for the distances in reports.
        barred: The ids of the types of vehicle that may not drive it.
        source_id: Its id in the map that it was imported from. The pieces of a line share one.
        lanes: How many it has, in both directions together. It is only a record.
        width: Of its carriageway, in metres. It is only a record.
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
    length: float | None = None
    barred: tuple[str, ...] = ()
    source_id: str | None = None
    lanes: int | None = None
    width: float | None = None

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


class VehicleType(Part, frozen=True):
    """A kind of vehicle. It takes each key that it leaves out from the `Fleet`, but `vehicles`.

    Attributes:
        id: What `Street.barred` calls it. Its vehicles are named `id-1`, `id-2` and so on.
        vehicles: How many there are. By default, no limit.
    """

    id: str
    vehicles: int | None = None
    depot: str | UnsetType = UNSET
    capacity: float | UnsetType = UNSET
    fixed_cost: float | UnsetType = UNSET
    deadline: float | UnsetType | None = UNSET
    waiting: bool | UnsetType = UNSET
    refill: Refill | UnsetType | None = UNSET
    ends: Ends | UnsetType | None = UNSET
    available: float | UnsetType = UNSET
    shift: float | UnsetType | None = UNSET
    slowness: float | UnsetType = UNSET
    cost_factor: float | UnsetType = UNSET
    switch_cost: float | UnsetType = UNSET


class Fleet(Part, frozen=True):
    """The gritting vehicles: all alike, or of several `types`, for which these are the defaults.

    Attributes:
        depot: The node where they start.
        capacity: The salt that one holds.
        vehicles: How many there are. By default, no limit.
        fixed_cost: Paid for each one that goes out.
        deadline: When all must be home.
        waiting: Whether one may wait on the road, and not only before it sets off.
        refill: Where one can load again.
        direct: Whether one drives at most one street from each stop to the next.
        ends: The nodes at which one may finish, or "anywhere". By default, its depot.
        available: When one may leave.
        shift: The longest time from leaving to finishing.
        slowness: Multiplies the times of driving and serving.
        cost_factor: Multiplies the costs of driving and serving.
        switch_cost: Paid for each unbroken stretch of service.
        types: The kinds of vehicle. Only if each has its own may `depot` or `capacity` be left out.
        territory_cost: What `search` would pay so that one vehicle fewer serves streets at a
            junction. It steers the plan, and is no part of its cost.
    """

    depot: str = ""
    capacity: float = 0.0
    vehicles: int | None = None
    fixed_cost: float = 0.0
    deadline: float | None = None
    waiting: bool = False
    refill: Refill | None = None
    direct: bool = False
    ends: Ends | None = None
    available: float = 0.0
    shift: float | None = None
    slowness: float = 1.0
    cost_factor: float = 1.0
    switch_cost: float = 0.0
    types: tuple[VehicleType, ...] = ()
    territory_cost: float = 0.0

    def by_type(self) -> "dict[str, Fleet]":
        """Each type as a fleet of its own, by its id. With no types, it is itself, under ""."""
        fleets = {}
        for each in self.types:
            own = {key: value for key, value in structs.asdict(each).items() if value is not UNSET}
            name = own.pop("id")
            fleets[name] = structs.replace(self, types=(), **own)
        return fleets or {"": self}

    def may_end_at(self, node: str) -> bool:
        """Whether a vehicle of a fleet with no types is home at a node."""
        return self.ends == "anywhere" or node in (self.ends or (self.depot,))

    def due_home(self, left: float) -> float | None:
        """By when a vehicle of a fleet with no types must finish, if it left its depot then."""
        limits = (self.deadline, None if self.shift is None else left + self.shift)
        return min((limit for limit in limits if limit is not None), default=None)


class Priority(Part, frozen=True):
    """The promise for a class of road. What it leaves out is `Timing`'s.

    Attributes:
        before: How long ahead of a street's onset its window opens.
        after: How long past the onset it closes.
        early: The cost of each time unit before the window.
        late: The cost of each time unit after it.
        rounds: How many times all of a street's passes are made.
        every: How much later each round's window is than the last's.
    """

    id: str
    before: float | None = None
    after: float | None = None
    early: float | None = None
    late: float | None = None
    rounds: int = 1
    every: float = 0.0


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
