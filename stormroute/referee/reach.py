"""Where a type of vehicle can go at all, on the streets that are left to it."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from functools import cache, cached_property
from typing import NamedTuple, TypeVar

from solver.model import Street, Turn
from stormroute.formats.fleet_keys import NamedType
from stormroute.referee.roads import directions
from stormroute.referee.vehicles import is_end

T = TypeVar("T")


class _Way(NamedTuple):
    street: str
    origin: str
    target: str


class Reach:
    """Of one type, from its depot and to its ends. Only `can_serve` heeds forbidden turns."""

    def __init__(
        self, kind: NamedType, streets: Iterable[Street], forbidden: Collection[Turn]
    ) -> None:
        self._fleet, self._forbidden = kind.fleet, forbidden
        self._leaving: defaultdict[str, list[_Way]] = defaultdict(list)
        self._entering: defaultdict[str, list[_Way]] = defaultdict(list)
        for street in (each for each in streets if kind.id not in each.barred):
            for way in (_Way(street.id, *ends) for ends in directions(street)):
                self._leaving[way.origin].append(way)
                self._entering[way.target].append(way)
        self.nodes_from = cache(self._nodes_from)

    def can_serve(self, street: Street, origin: str | None) -> bool:
        """Whether it can carry a pass, drive it from `origin` or either end, and then finish."""
        ways = [_Way(street.id, *ends) for ends in directions(street) if origin in (None, ends[0])]
        too_heavy = street.service is not None and street.service.demand > self._fleet.capacity
        return not too_heavy and not self._on_trips.isdisjoint(ways)

    def on_a_trip(self, node: str) -> bool:
        return node in self.nodes_from(self._fleet.depot) and node in self.leading_home

    @cached_property
    def leading_home(self) -> set[str]:
        """The nodes from which it can reach one of its ends."""
        return _spread(self._ends, lambda node: (way.origin for way in self._entering[node]))

    def _nodes_from(self, origin: str) -> set[str]:
        return _spread([origin], lambda node: (way.target for way in self._leaving[node]))

    @cached_property
    def _ends(self) -> list[str]:
        nodes = {self._fleet.depot, *self._leaving, *self._entering}
        return [node for node in nodes if is_end(self._fleet, node)]

    @cached_property
    def _on_trips(self) -> set[_Way]:
        outward = _spread(
            self._leaving[self._fleet.depot],
            lambda way: (out for out in self._leaving[way.target] if self._may_turn(way, out)),
        )
        homeward = _spread(
            [way for end in self._ends for way in self._entering[end]],
            lambda way: (into for into in self._entering[way.origin] if self._may_turn(into, way)),
        )
        return outward & homeward

    def _may_turn(self, into: _Way, out: _Way) -> bool:
        return (into.street, into.target, out.street) not in self._forbidden


def _spread(starts: Iterable[T], onward: Callable[[T], Iterable[T]]) -> set[T]:
    """All that can be reached from `starts`, themselves included."""
    found = set(starts)
    frontier = list(found)
    while frontier:
        new = set(onward(frontier.pop())) - found
        found |= new
        frontier += new
    return found
