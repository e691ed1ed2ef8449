"""A scenario: a town, its fleet, the storm that will come, and how to decide."""

from typing import Literal, TypeAlias

from agents.rescue import Delay, Request
from solver.model import Fleet, Part, Street, Timing, Turn
from solver.periodic.model import Horizon, PeriodicFleet, PeriodicStreet
from solver.rescue.model import RescueFleet

FORMAT = 1


class Node(Part, frozen=True):
    id: str
    x: float | None = None
    y: float | None = None
    lon: float | None = None
    lat: float | None = None


class Report(Part, frozen=True):
    time: float
    speed: float


class Storm(Part, frozen=True):
    """A straight front. `speed` is the first forecast, and `reports` are what really comes."""

    speed: float
    heading: float = 90.0
    position: float = 0.0
    reports: tuple[Report, ...] = ()


class Incident(Part, frozen=True):
    """A `vehicle` breaks down, or a `street` closes: for good, unless it has an `until`."""

    kind: Literal["breakdown", "closure"]
    time: float
    vehicle: str | None = None
    street: str | None = None
    until: float | None = None


class Decision(Part, frozen=True):
    """How the decision centre works. None leaves the choice to stormroute."""

    strategy: str | None = None
    planner: str | None = None
    window: float | None = None
    compute: Literal["work", "measured"] | float | None = None
    effort: float | None = None


class Scenario(Part, frozen=True, kw_only=True):
    """A gritting scenario."""

    name: str = ""
    seconds_per_unit: float = 1.0
    nodes: tuple[Node, ...] = ()
    streets: tuple[Street, ...]
    fleet: Fleet
    timing: Timing = Timing()
    storm: Storm | None = None
    decision: Decision = Decision()
    forbidden_turns: tuple[Turn, ...] = ()
    incidents: tuple[Incident, ...] = ()
    crs: str | None = None
    """A PROJ string or an EPSG code: what turns x and y into lon and lat."""
    credit: str | None = None
    """Whom to thank for the map, wherever it is shown."""


class RescueScenario(Part, frozen=True, kw_only=True):
    """A flood: who will call, the units that collect them, and the delays that they will meet."""

    name: str = ""
    seconds_per_unit: float = 1.0
    nodes: tuple[Node, ...] = ()
    streets: tuple[Street, ...]
    fleet: RescueFleet
    requests: tuple[Request, ...]
    delays: tuple[Delay, ...] = ()
    horizon: float | None = None
    """The time over which dynamism is measured. None is up to the last call."""
    flooded: tuple[tuple[float, float], ...] = ()
    """The corners of the flooded area. Only drawings use it."""
    decision: Decision = Decision()
    crs: str | None = None
    credit: str | None = None


class PeriodicScenario(Part, frozen=True, kw_only=True):
    """Streets to serve so many times in a horizon of days."""

    name: str = ""
    seconds_per_unit: float = 1.0
    nodes: tuple[Node, ...] = ()
    streets: tuple[PeriodicStreet, ...]
    fleet: PeriodicFleet
    horizon: Horizon = Horizon()
    forbidden_turns: tuple[Turn, ...] = ()
    decision: Decision = Decision()
    crs: str | None = None
    credit: str | None = None


AnyScenario: TypeAlias = Scenario | RescueScenario | PeriodicScenario

# What each value of a file's `kind` is read into. `stormroute.kinds` has a module for each.
KINDS: dict[str, type[AnyScenario]] = {
    "gritting": Scenario,
    "rescue": RescueScenario,
    "periodic": PeriodicScenario,
}


def kind_name(scenario: AnyScenario) -> str:
    return next(name for name, struct in KINDS.items() if isinstance(scenario, struct))
