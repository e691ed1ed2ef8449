"""The streets as a driver meets them: where each way leads, and what else leaves a junction."""

from collections import defaultdict
from typing import NamedTuple

from stormroute.geometry import bearing, change, length_of
from stormroute.outputs.export.ground.upright import Axes
from stormroute.outputs.replay.model import Point, Town

_REACH = 20.0  # Metres over which a bearing is taken, so that a kink at a junction is not a turn.


class Way(NamedTuple):
    """A street in one direction."""

    road: int
    backwards: bool

    @property
    def back(self) -> "Way":
        return Way(self.road, not self.backwards)


class Ground:
    def __init__(self, town: Town, axes: Axes) -> None:
        self.town, self.axes = axes.town(town), axes
        self.names = dict(town.names)
        self.has_names = any(road.name for road in town.roads[: len(town.links)])
        self.arms: dict[str, list[Way]] = defaultdict(list)
        """Every street at each node, as if leaving by it, whether or not that is allowed."""
        for road, link in enumerate(town.links):
            self.arms[link.origin].append(Way(road, False))
            self.arms[link.target].append(Way(road, True))

    def name(self, way: Way) -> str:
        return " ".join(self.town.roads[way.road].name.split())

    def same_name(self, one: Way, other: Way) -> bool:
        return self.name(one).casefold() == self.name(other).casefold()

    def origin(self, way: Way) -> str:
        link = self.town.links[way.road]
        return link.target if way.backwards else link.origin

    def target(self, way: Way) -> str:
        return self.origin(way.back)

    def points(self, way: Way) -> tuple[Point, ...]:
        points = self.town.roads[way.road].points
        return points[::-1] if way.backwards else points

    def metres(self, way: Way) -> float | None:
        link = self.town.links[way.road]
        if link.metres is None and link.placed and self.axes.metres:
            return length_of(self.points(way))
        return link.metres

    def exits(self, node: str) -> list[Way]:
        links = self.town.links
        return [way for way in self.arms[node] if links[way.road].two_way or not way.backwards]

    def others(self, before: Way, after: Way) -> list[Way]:
        """The ways that a driver might take by mistake."""
        return [way for way in self.exits(self.target(before)) if way not in (after, before.back)]

    def is_u_turn(self, before: Way, after: Way) -> bool:
        """Some files give each direction of a street as a street of its own."""
        if after == before.back:
            return True
        back = self.target(after) == self.origin(before) != self.target(before)
        return back and self.points(after) == self.points(before.back)

    def is_dead_end(self, way: Way) -> bool:
        return all(self.is_u_turn(way, arm) for arm in self.exits(self.target(way)))

    def heading(self, way: Way) -> float | None:
        """The bearing on which a way begins, or None where positions are made up."""
        if not self.town.links[way.road].placed:
            return None
        points = self.points(way)
        return bearing(points, _REACH if self.axes.metres else length_of(points) / 5)

    def angle(self, before: Way, after: Way) -> float | None:
        """How far a driver turns between two ways. To the right is above 0."""
        behind, ahead = self.heading(before.back), self.heading(after)
        return None if behind is None or ahead is None else change(behind + 180, ahead)

    def side_road(self, node: str, along: Way) -> str:
        """The name of another road at a junction, or nothing."""
        names = (self.name(arm) for arm in self.arms[node] if not self.same_name(arm, along))
        return next(filter(None, names), "")
