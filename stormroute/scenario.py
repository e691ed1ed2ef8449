"""The three kinds of scenario. A field is a key of the file, and times are in time units."""

from typing import ClassVar, Literal, TypeAlias

from msgspec.structs import asdict, replace

from agents.messages import Onsets
from agents.rescue import Delay, Request
from solver.model import Fleet, Part, Priority, Street, Timing, Turn, TurnCost
from solver.periodic.model import Horizon, PeriodicFleet, PeriodicStreet
from solver.rescue.model import RescueFleet

FORMAT = 2
"""The newest that is read. A scenario is written in the oldest that can hold it."""


class Node(Part, frozen=True):
    """A junction. A storm needs its `x` and `y` on a plane; `lon` and `lat` are for exports."""

    id: str
    x: float | None = None
    y: float | None = None
    lon: float | None = None
    lat: float | None = None
    name: str | None = None
    """What maps and drivers' cards call it, if it is a depot or a store."""


class TypePrices(Part, frozen=True):
    """The prices of the vehicles of the type `id`, where they differ from the scenario's."""

    id: str
    km: float | None = None
    hour: float | None = None
    call_out: float | None = None


class Prices(Part, frozen=True):
    """Money for each `km` driven, `hour` out, `call_out` of a vehicle and `tonne` spread.

    They give the money in a result's summary. What the planners minimise is the scenario's costs.
    """

    currency: str = ""
    """A sign or a word, such as "£" or "CAD"."""
    km: float = 0.0
    hour: float = 0.0
    call_out: float = 0.0
    tonne: float = 0.0
    types: tuple[TypePrices, ...] = ()

    def of(self, type_id: str) -> "Prices":
        """Those of one type of vehicle."""
        own = next((asdict(each) for each in self.types if each.id == type_id), {})
        given = {key: price for key, price in own.items() if key != "id" and price is not None}
        return replace(self, types=(), **given)


class Report(Part, frozen=True):
    """A weather report: from `time` on, the front moves at `speed`."""

    time: float
    speed: float


class Storm(Part, frozen=True):
    """A straight front that crosses the town."""

    speed: float
    """The first forecast, in units of `x` and `y` per time unit."""
    heading: float = 90.0
    """Where it goes, in degrees clockwise from +y."""
    position: float = 0.0
    """Its distance along the heading at time 0."""
    reports: tuple[Report, ...] = ()
    """The storm that really comes, in order of time."""


class Forecast(Part, frozen=True):
    """One issue of a forecast. It replaces the one before it at `time`."""

    time: float
    members: tuple[Onsets, ...]
    """The outcomes that it holds equally likely."""


class Weather(Part, frozen=True):
    """Forecasts as they were issued, and the weather that came. It stands in place of a `Storm`."""

    points: tuple[tuple[float, float], ...]
    """As `(x, y)`. A street takes the one nearest the middle of its two ends."""
    forecasts: tuple[Forecast, ...]
    """In order of time, the first at 0."""
    actual: Onsets | None = None
    """What really came. A run needs it, and so does `hindsight`."""
    chance: float = 0.25
    """A street is planned for once this share of the members reach it."""
    event: Literal["frost", "snow", "rain"] | None = None
    """What reports call the weather."""
    observed: bool = True
    """False if `actual` only repeats the latest forecasts, which reports then say."""


class Incident(Part, frozen=True):
    """At `time`, a `vehicle` such as "v2" or "big-1" breaks down, or the `street` closes."""

    kind: Literal["breakdown", "closure"]
    time: float
    vehicle: str | None = None
    street: str | None = None
    until: float | None = None
    """When the street reopens. None is never."""


class Decision(Part, frozen=True):
    """How the decision centre works: defaults for the arguments of `run` with these names.

    `strategy` says when to re-plan, `planner` who plans, `window` how long routes are frozen,
    `compute` how long planning takes, and `effort` how hard it tries. None leaves it to stormroute.
    Under `Weather`, plans are made for "all" the `members` of a forecast, or for their "mean".
    """

    strategy: str | None = None
    planner: str | None = None
    window: float | None = None
    compute: Literal["work", "measured"] | float | None = None
    effort: float | None = None
    members: Literal["all", "mean"] | None = None


class Scenario(Part, frozen=True, kw_only=True):
    """A town's `streets`, and the `fleet` that grits them as the `storm` or `weather` comes."""

    kind: ClassVar[str] = "gritting"
    name: str = ""
    """What messages and reports call it."""
    seconds_per_unit: float = 1.0
    """The length of a time unit."""
    nodes: tuple[Node, ...] = ()
    """The junctions. With none, they are the ends of the streets, and have no positions."""
    streets: tuple[Street, ...]
    fleet: Fleet
    timing: Timing = Timing()
    """The storm's windows, and what missing them costs."""
    storm: Storm | None = None
    decision: Decision = Decision()
    """When and how to re-plan."""
    forbidden_turns: tuple[Turn, ...] = ()
    """Each is the ids of a street in, a junction and a street out."""
    incidents: tuple[Incident, ...] = ()
    """Breakdowns and closures, in any order."""
    crs: str | None = None
    """A PROJ string or an EPSG code: what turns x and y into lon and lat."""
    credit: str | None = None
    """Whom to thank for the map, wherever it is shown."""
    turn_costs: tuple[TurnCost, ...] = ()
    """Each is the ids of a street in, a junction and a street out, and what that turn costs."""
    priorities: tuple[Priority, ...] = ()
    """The promise for each class of road."""
    start: str | None = None
    """The clock time of time 0, in ISO 8601 with an offset. It is only for showing times."""
    kg_per_unit: float | None = None
    """The weight of a unit of demand and capacity, for the tonnes in a summary."""
    prices: Prices | None = None
    weather: Weather | None = None


class RescueScenario(Part, frozen=True, kw_only=True):
    """A flood: `requests` for rescue, the `fleet` that collects them, and the `delays` it meets.

    Its other fields are as in `Scenario`.
    """

    kind: ClassVar[str] = "rescue"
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
    """`streets` that a `fleet` serves so many times in a `horizon` of days, such as a week.

    Its other fields are as in `Scenario`.
    """

    kind: ClassVar[str] = "periodic"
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
"""Each has a `kind`, as a file names it, and an entry in `stormroute.kinds.registry`."""
