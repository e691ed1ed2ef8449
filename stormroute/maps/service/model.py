"""What a service file says. Times are in seconds, and those of the clock count from call-out."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from stormroute.maps.readers.gis.files import parts_of
from stormroute.maps.readers.points import PointFile
from stormroute.maps.rules.truck import Truck
from stormroute.scenario import Prices


class Place(NamedTuple):
    """A depot or a store, or a `layer` of them. With no `at` either, it is the middle of town."""

    key: str
    """What a message calls it."""
    name: str | None = None
    at: str | None = None
    """`LAT,LON`, or a node's id."""
    layer: PointFile | None = None


@dataclass(frozen=True)
class TruckKind:
    """Trucks that are alike."""

    key: str
    name: str
    count: int | Mapping[str, int] | None
    """In all, or by the name of the depot. None is as many as needed."""
    at_each: bool
    """Whether so many stand at each depot, and are not shared among them."""
    depots: tuple[str, ...]
    load: float  # kg
    driving_speed: float  # km/h
    spreading_speed: float
    available: float
    shift: float | None
    back_by: float | None
    size: Truck
    prices: Prices | None

    @property
    def hours(self) -> float:
        """The longest that one may be out, in seconds."""
        return min(self.shift or math.inf, (self.back_by or math.inf) - self.available)


class Spreading(NamedTuple):
    rate: float  # g/m²
    width: float | None = None
    """Of one pass, in metres. None shares the street's own width among its passes."""
    each_side: bool = False
    lanes_per_pass: int | None = None
    """None is all of them."""


class Promise(NamedTuple):
    within: float | None = None
    """Of the weather's arrival at the street or, with no storm, of call-out."""
    by: float | None = None
    ahead: float | None = None
    every: float = 0.0
    rounds: int = 1


class Rank(NamedTuple):
    """A priority. With no `streets`, it takes all that no earlier one has."""

    key: str
    name: str
    streets: tuple[str, ...]
    excepted: tuple[str, ...]
    promise: Promise
    spreading: Spreading


class Front(NamedTuple):
    heading: float
    speed: float  # km/h
    arrives: float
    """When it reaches the first street."""


class Dislike(NamedTuple):
    """How long, or how far, one would drive to avoid a thing once."""

    seconds: float = 0.0
    metres: float = 0.0


class Dislikes(NamedTuple):
    u_turn: Dislike | None
    """None forbids them, but where there is no other way."""
    turn_across_traffic: Dislike
    switching_spreader: Dislike
    leaving_road: Dislike
    sharing_junction: Dislike


@dataclass(frozen=True)
class RoadService:
    source: Path
    name: str | None
    map_flags: Mapping[str, Any]
    """How to read the map, by the names in `Choices`."""
    start: datetime | None
    storm: Front | None
    depots: tuple[Place, ...]
    stores: tuple[Place, ...]
    refill_time: float | None
    """None if trucks do not refill."""
    refill_at_own_depot: bool
    """Whether the other depots are closed to a truck. The stores never are."""
    trucks: tuple[TruckKind, ...]
    ranks: tuple[Rank, ...]
    """In order. The last is for the streets in no priority."""
    treats_others: bool
    in_order: bool
    """Whether a higher priority comes first even where the promises leave a choice."""
    waiting: bool | None
    prices: Prices | None
    dislikes: Dislikes
    drives_on_left: bool
    notes: tuple[str, ...] = ()
    """For the summary: where a flag beat the file."""

    @property
    def files(self) -> list[Path]:
        """Itself, and the layers that it names."""
        layers = (place.layer.path for place in (*self.depots, *self.stores) if place.layer)
        return [self.source, *(part for path in layers for part in parts_of(path))]
