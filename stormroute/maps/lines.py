"""What every reader yields, and the streets that are made of it."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from solver.model import Street
from stormroute.formats.error_text import encodable
from stormroute.geometry import length_of

Point = tuple[float, float]
Position = tuple[float, ...]
"""A point as a file has it, which may be with a height."""
Tags = dict[str, str]
"""A line's properties, with lower-case keys and no empty values."""

CLASS = "(class)"
"""The tag that is given a line's road class, where a column other than `highway` has it."""

LON_LAT = "EPSG:4326"
OPENSTREETMAP = "© OpenStreetMap contributors"


class Column(str):
    """A key of `Tags` that remembers how the file spelt it."""

    spelt: str

    @classmethod
    def of(cls, key: str, spelt: str) -> "Column":
        column = cls(key)
        column.spelt = spelt
        return column


def spelling(key: str) -> str:
    return key.spelt if isinstance(key, Column) else key


class Facts(NamedTuple):
    """What a line's properties say of it, whichever columns held them."""

    name: str | None = None
    road_class: str | None = None
    source_id: str | None = None
    lanes: int | None = None  # in both directions together
    width: float | None = None  # m


class Level(NamedTuple):
    """How high a line runs: 0 on the ground, more on a bridge, and less in a tunnel."""

    along: float = 0
    ends: tuple[float, float] | None = None
    """The levels of its start and its end, if the map gives them."""
    heights: bool = False
    """Whether `ends` are measured heights, which need not agree exactly."""


GROUND = Level()


@dataclass(eq=False)
class Line:
    id: str
    points: list[Point]  # as (east, north), in the units of the map's `crs`
    tags: Tags
    nodes: dict[int, str] = field(default_factory=dict)
    """The map's own ids for some of the points, by position. Without any, geometry decides."""
    stated_length: float | None = None
    """In metres, where the points do not tell."""
    facts: Facts = field(default_factory=Facts)
    shared_with: tuple[Tags, ...] = ()
    """The properties of other lines that were drawn along this one, and were merged into it."""
    both_ways: bool = False
    """Whether those lines open the direction that its own properties close."""
    level: Level = GROUND
    z: Sequence[float] = ()
    """The Z coordinate of each point as it was read, if it has them."""
    heights: dict[Point, float] | None = None
    """Those coordinates by point, once they are trusted to tell bridges from junctions."""
    _measured: tuple[list[Point], float] | None = field(default=None, init=False, repr=False)
    """The points as they were when last measured, and their length."""

    @classmethod
    def through(cls, name: str, positions: Sequence[Position], tags: Tags) -> "Line":
        z = [each[2] for each in positions] if min(map(len, positions)) > 2 else ()
        return cls(name, flat(positions), tags, z=z if all(map(math.isfinite, z)) else ())

    def part(self, points: list[Point], ends: tuple[str, str], length: float | None) -> "Line":
        """A stretch of this line, or its reverse, between two nodes. `length` is a stated one."""
        nodes = {0: ends[0], len(points) - 1: ends[1]}
        return Line(
            self.id, points, self.tags, nodes, length, self.facts, self.shared_with, self.both_ways
        )

    @property
    def length(self) -> float:
        if self.stated_length is not None:
            return self.stated_length
        if self._measured is None or self._measured[0] != self.points:
            self._measured = self.points[:], length_of(self.points)
        return self._measured[1]

    @property
    def origin(self) -> str:
        return self.nodes[0]

    @property
    def target(self) -> str:
        return self.nodes[len(self.points) - 1]


class Road(NamedTuple):
    street: Street
    line: Line
    """Its geometry, from the street's origin, with the id of the line that it was cut from."""


class Restriction(NamedTuple):
    """A turn from one line to another that is banned, or is the `only` one allowed."""

    into: str
    node: str
    out: str
    only: bool
    through: tuple[str, ...] = ()
    """The lines between the two, if the restriction has these in place of a node."""


class LeftOut(NamedTuple):
    line: Line
    reason: str
    drivable: bool = True
    """Whether it is a public road, and so counts against the share that is kept."""


@dataclass
class StreetMap:
    lines: list[Line]
    crs: str | None
    """None for a plane in metres that is nowhere on Earth."""
    credit: str | None = None
    restrictions: list[Restriction] = field(default_factory=list)
    node_tags: dict[str, Tags] = field(default_factory=dict)
    barrier_sides: dict[str, str] = field(default_factory=dict)
    """For each node that was made as one more side of a barrier, the barrier's own."""
    added_nodes: set[str] = field(default_factory=set)
    """Those that were made where the map itself has neither an end nor a junction."""
    unusable: list[str] = field(default_factory=list)
    """For each restriction that cannot be used, why."""
    left_out: list[LeftOut] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)  # what the reader guessed, for the summary
    columns: list[str] = field(default_factory=list)
    """For the summary: which column was taken for what, as in "names: RD_NAME (--name-column)"."""
    units: dict[str, str] = field(default_factory=dict)
    """The units that the map declares, such as "mph" for "speed"."""
    edge_list: bool = False
    """Whether the lines are rows, which may give a two-way street once from each end."""
    crs_guessed: bool = False
    """Whether the file is of a format that names its coordinate system, but names none."""
    axes_settled: bool = False
    """Whether east is known to come first in its points."""
    bridged: bool = False
    """Whether lines that cross without a shared point were taken not to meet."""


def flat(positions: Sequence[Position]) -> list[Point]:
    return [(each[0], each[1]) for each in positions]


def plain_name(key: str) -> str:
    """A column or property's name, with `Length (m)` as `length_m`."""
    return re.sub(r"[\s()\[\]]+", "_", unicodedata.normalize("NFKC", key).lower()).strip("_")


def tags_of(properties: dict[str, object]) -> Tags:
    tags = {}
    for key, value in properties.items():
        if value is not None and (
            text := clean_text(value) if type(value) is str else _text(value, key)
        ):
            tags[_tag_key(key)] = text
    return tags


@lru_cache(1024)
def _tag_key(key: str) -> str:
    return Column.of(key.strip().lower(), clean_text(key))


def _text(value: object, key: str) -> str:
    if isinstance(value, list):
        return (" / " if key.lower() == "name" else ";").join(_text(item, key) for item in value)
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if value is None or value != value:
        return ""
    return str(value) if type(value) in (int, float) else clean_text(str(value))


@lru_cache(4096)  # Most values come again and again, and then share one string.
def clean_text(text: str) -> str:
    text = " ".join(text.replace("\0", "").split())
    return unicodedata.normalize("NFC", encodable(text))
