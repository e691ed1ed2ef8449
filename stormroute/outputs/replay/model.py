"""What happened where and when. Times are in the scenario's units, and points on its plane."""

from typing import Literal

from msgspec import Struct

from stormroute.outputs.replay.answers import Answers
from stormroute.outputs.replay.charts import Chart, Tone
from stormroute.outputs.replay.quantities import Facts
from stormroute.outputs.replay.weather import WeatherSummary

Point = tuple[float, float]


class Road(Struct, frozen=True, array_like=True):
    """A street with its bends. One with a single point is a place where a vehicle stays."""

    id: str
    name: str
    points: tuple[Point, ...]


class Link(Struct, frozen=True):
    """What directions need to know of a street, besides its name and its line."""

    origin: str
    target: str
    two_way: bool = True
    metres: float | None = None
    slip_road: bool = False
    placed: bool = True
    """Whether the scenario says where both its ends are."""


class Town(Struct, frozen=True):
    """The map that a replay is drawn on."""

    roads: tuple[Road, ...]
    schematic: bool = False
    """Whether the points were made up, for want of coordinates."""
    crs: str | None = None
    lon_lat: tuple[tuple[Point, Point], ...] = ()
    """Points of the plane with their longitude and latitude, for a town with no `crs`."""
    credit: str | None = None
    metres: bool = False
    """Whether the plane's unit is known to be the metre."""
    links: tuple[Link, ...] = ()
    """One for each of the first `roads`, which are the streets."""
    names: tuple[tuple[str, str], ...] = ()
    """The id and the name of each node that has a name."""


class State(Struct, frozen=True):
    """An entry of the legend, which counts the streets and markers that are in it."""

    label: str
    tone: Tone


class Story(Struct, frozen=True, omit_defaults=True):
    """What a click on a street, a truck or a marker tells, and how it is coloured."""

    facts: Facts = {}
    lines: tuple[tuple[float, str], ...] = ()
    changes: tuple[tuple[float, int], ...] = ()
    """From each time on, in order, an index into `Scene.states`. -1 is no state, as at first."""


class Step(Struct, frozen=True):
    """One road driven, or one stay. It is a row of the route sheet."""

    road: int
    backwards: bool
    start: float
    end: float
    action: str
    """An order to the driver, such as "drive" or "grit"."""
    working: bool = False
    details: dict[str, str | float | None] = {}
    """More columns for exports."""
    times: dict[str, float | None] = {}
    """More columns for exports, which show them by the clock."""
    note: str = ""
    """What a satnav tells the driver beside the street's name."""


class Truck(Struct, frozen=True):
    name: str
    steps: tuple[Step, ...]
    story: Story = Story()
    type: str = ""
    """The id of its type, if the fleet has types."""


class Marker(Struct, frozen=True):
    """A dot is shown only while it is in a state. The other shapes are always shown."""

    name: str
    point: Point
    shape: Literal["square", "diamond", "ring", "dot"]
    story: Story = Story()


class FrontTrack(Struct, frozen=True):
    """A straight front. From each time on it has a position along its heading, and a speed."""

    heading: float
    pieces: tuple[tuple[float, float, float], ...]


class IssueMap(Struct, frozen=True):
    """A forecast from its `time` on: each point's chance in per cent, and its mean onset."""

    time: float
    chances: tuple[int, ...]
    onsets: tuple[float | None, ...]


class WeatherMap(Struct, frozen=True, kw_only=True):
    """Real weather at some points, as it was forecast and as it came."""

    noun: str
    points: tuple[Point, ...]
    roads: tuple[int, ...]
    """The point of each of the town's streets, or -1."""
    issues: tuple[IssueMap, ...]
    came: tuple[float | None, ...]
    """Each point's onset. It is empty for a plan that knows only the forecast."""
    observed: bool


class Scene(Struct, frozen=True, kw_only=True):
    """One map to play: a night, or one day of several."""

    day: int | None = None
    end: float
    states: tuple[State, ...]
    stories: dict[int, Story]
    """By index into `Town.roads`."""
    trucks: tuple[Truck, ...]
    noun: str = "truck"
    """What the page calls one of them."""
    markers: tuple[Marker, ...] = ()
    areas: tuple[tuple[Point, ...], ...] = ()
    """Polygons to shade, such as a flood."""
    front: FrontTrack | None = None
    missed: tuple[int, ...] = ()
    """The roads that were left without some of their work."""
    weather: WeatherMap | None = None
    wasted: tuple[int, ...] = ()
    """The roads that were treated, though the weather did not call for them."""


class Table(Struct, frozen=True):
    """A run's figures for each of some things, such as the types of vehicle."""

    title: str
    caption: str
    rows: tuple[tuple[str, Facts], ...]
    """Each thing's name and figures. All have the same labels."""


class Replay(Struct, frozen=True, kw_only=True):
    """All that a report or an export shows of one run."""

    name: str
    about: str
    """A sentence on how the routes were made."""
    seconds_per_unit: float
    cost: float
    costs: dict[str, float]
    """The parts of the cost."""
    cost_so_far: tuple[tuple[float, float], ...] = ()
    """Times and costs, for comparing runs."""
    figures: Facts
    conditions: Facts = {}
    """The storm and the fleet's rules. A comparison shows those that differ."""
    town: Town
    scenes: tuple[Scene, ...]
    charts: tuple[Chart, ...]
    tables: tuple[Table, ...] = ()
    start: str | None = None
    """The scenario's own clock time at time 0."""
    answers: Answers | None = None
    """The night in real units, if the scenario is of a real place."""
    weather: WeatherSummary | None = None
    headlines: Facts = {}
    """Under real weather, what was forecast, what came, who went and what it cost, in sentences."""


def path(town: Town, step: Step) -> tuple[Point, ...]:
    """The points of a step, in driving order."""
    points = town.roads[step.road].points
    return points[::-1] if step.backwards else points
