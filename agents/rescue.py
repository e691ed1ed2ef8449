"""The messages of a flood rescue: calls, orders to units, and their reports."""

from agents.messages import Notice, Record, ToCenter
from metronome.agent import Message


class Request(Record, frozen=True):
    """A number of `people` to collect from `node`, known from `release` and due by `deadline`.

    Only a unit of its `category` can serve it, and a visit takes `service_time`. Its `priority`
    is a weight in the cost: higher is more urgent.
    """

    id: str
    node: str
    release: float
    deadline: float
    people: int
    priority: float
    category: str
    service_time: float = 0.0


class Delay(Record, frozen=True, omit_defaults=True, rename={"since": "from"}):
    """Extra time for a visit that would otherwise reach `node` from `since` up to `until`."""

    node: str
    since: float
    until: float
    travel: float = 0.0
    """Added to the drive there."""
    per_person: float = 0.0
    """Added to the stay, for each person collected."""


class Stop(Record, frozen=True):
    """A visit, or with no `request` a return to the depot."""

    request: str | None
    people: int
    set_off: float
    arrive: float
    leave: float

    @property
    def start(self) -> float:
        return self.set_off


class OrderedStop(Record, frozen=True):
    """A stop as it is ordered. Its times follow from the stop before it."""

    request: str | None
    node: str
    people: int
    not_before: float
    drive: float
    stay: float

    def timed(self, free: float, on_road: float = 0.0, at_scene: float = 0.0) -> Stop:
        """The stop of a unit that is `free` from then on, and meets these delays."""
        set_off = max(free, self.not_before)
        arrive = set_off + self.drive + on_road
        return Stop(self.request, self.people, set_off, arrive, arrive + self.stay + at_scene)


class Call(Notice, frozen=True, tag="Call"):
    request: Request


class ToUnit(Message, frozen=True):
    unit: str
    """Its address, which is not its id in the scenario."""

    @property
    def to(self) -> str:
        return self.unit


class UnitBriefing(ToUnit, frozen=True, tag="UnitBriefing"):
    """The delays that the unit may meet. The decision centre is not told them."""

    delays: tuple[Delay, ...]


class Dispatch(ToUnit, frozen=True, tag="Dispatch", rename={"stops": "errands"}):
    """A new route: keep the first `keep` stops of the whole run, then make `stops`."""

    keep: int
    stops: tuple[OrderedStop, ...]


class Delayed(ToCenter, frozen=True, tag="Delayed"):
    """A stop's delays so far, reported when the unit should have arrived or left."""

    unit: str
    on_road: float
    at_scene: float


class StopMade(ToCenter, frozen=True, tag="StopMade"):
    unit: str
    stop: Stop
