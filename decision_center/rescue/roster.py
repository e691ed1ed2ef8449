"""What the centre knows of one unit: its orders, its reports, and what follows from them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from agents.rescue import Delayed, Dispatch, OrderedStop, Request, Stop
from decision_center.frozen_window import freeze
from solver.rescue.model import UNLOAD, Position, Unit, Visit


class Projection(NamedTuple):
    """A unit at the end of a frozen window, from where its route is planned again."""

    address: str
    unit: Unit
    frozen: Sequence[Stop]
    position: Position

    def dispatch(
        self,
        visits: Sequence[Visit],
        earliest: float,
        requests: Mapping[str, Request],
        depot: str,
        between: Callable[[str, str], float],
    ) -> Dispatch | None:
        """The order for these visits and the way home, or None if the unit already has it."""
        if tuple(visits) == self.position.planned:
            return None
        node, stops = self.position.node, []
        for name, people in [*visits, UNLOAD] if visits or self.position.aboard else ():
            goal, not_before, stay = depot, earliest, 0.0
            if name is not None:
                request = requests[name]
                goal, stay = request.node, request.service_time
                not_before = max(earliest, request.release)
            drive = between(node, goal) * self.unit.slowness
            stops.append(OrderedStop(name, goal, people, not_before, drive, stay))
            node = goal
        return Dispatch(self.address, len(self.frozen), tuple(stops))


@dataclass
class Roster:
    """A unit's stops, made and expected. Delays only add, so none begins sooner than expected."""

    address: str
    unit: Unit
    depot: str
    stops: list[OrderedStop] = field(default_factory=list)
    made: list[Stop] = field(default_factory=list)
    expected: list[Stop] = field(default_factory=list)
    _longest_delay: float = 0.0
    _delays: tuple[float, float] = (0.0, 0.0)

    def follow(self, dispatch: Dispatch) -> None:
        self.stops[dispatch.keep :] = dispatch.stops
        self._retime()

    def delay(self, report: Delayed) -> None:
        self._delays = (report.on_road, report.at_scene)
        self._longest_delay = max(self._longest_delay, sum(self._delays))
        self._retime()

    def record(self, stop: Stop) -> None:
        self.made.append(stop)
        self._delays = (0.0, 0.0)
        del self.expected[0]

    def project(self, frozen_until: float) -> Projection:
        under_way, rest = freeze(self.expected, frozen_until)
        frozen = [*self.made, *under_way]
        aboard = 0
        for stop in reversed(frozen):
            if stop.request is None:
                break
            aboard += stop.people
        node = self.stops[len(frozen) - 1].node if frozen else self.depot
        ready = max(frozen_until, frozen[-1].leave if frozen else 0.0)
        planned = tuple(Visit(stop.request, stop.people) for stop in rest[:-1])
        position = Position(node, ready, aboard, planned, self._longest_delay)
        return Projection(self.address, self.unit, frozen, position)

    def _retime(self) -> None:
        free, delays = self.made[-1].leave if self.made else 0.0, self._delays
        self.expected = []
        for ordered in self.stops[len(self.made) :]:
            self.expected.append(ordered.timed(free, *delays))
            free, delays = self.expected[-1].leave, (0.0, 0.0)
