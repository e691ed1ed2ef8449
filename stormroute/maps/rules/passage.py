"""All the rules together, as they bear on the lines of one map."""

from collections.abc import Sequence

from stormroute.maps.lines import OPENSTREETMAP, Line, Point, StreetMap, Tags
from stormroute.maps.rules import classes, winter
from stormroute.maps.rules.barriers import Barriers, name_barriers, stops
from stormroute.maps.rules.size_limits import size_limits
from stormroute.maps.rules.truck import Truck
from stormroute.maps.tags import road_class


class Passage:
    """Where a truck may go. A week of collection is not `in_winter`."""

    def __init__(self, street_map: StreetMap, truck: Truck, *, in_winter: bool) -> None:
        self._map, self._truck, self._in_winter = street_map, truck, in_winter
        self.gates: dict[Point, Tags] = {}
        """The tagged nodes that this truck passes, but that may stop a larger one."""
        self._by_suffix = classes.are_suffixes({road_class(line.tags) for line in street_map.lines})

    def exclusion(self, line: Line, *, asked_for: bool) -> str | None:
        """Why the truck cannot drive a line. Any class is a road if it is `asked_for`."""
        from_osm = self._map.credit == OPENSTREETMAP
        asked_for |= self._by_suffix and road_class(line.tags) in classes.ALSO_SUFFIXES
        if reason := classes.exclusion(line.tags, from_osm=from_osm, asked_for=asked_for):
            return reason
        if self._in_winter and winter.is_closed(line.tags):
            return "closed in winter"
        return self._truck.misfit(line.tags)

    def cut_at_barriers(self, lines: Sequence[Line]) -> list[Line]:
        points = (each.line for each in self._map.left_out if len(each.line.points) == 1)
        tagged = self._map.node_tags | name_barriers(lines, points)
        self.gates = {
            line.points[index]: tagged[node]
            for line in (lines if tagged else ())
            for index, node in line.nodes.items()
            if node in tagged and not stops(tagged[node], self._truck)
        }
        barriers = Barriers(tagged, self._truck)
        pieces = barriers.cut(lines)
        self._map.barrier_sides = barriers.sides
        self._map.added_nodes |= barriers.added
        if places := len(set(barriers.sides.values())):
            self._map.assumed.append(f"barriers that no truck passes, but turns at: {places:,}")
        return pieces

    def report(self, lines: Sequence[Line]) -> None:
        """Tells the summary what was assumed of the lines that may be driven."""
        truck, assumed = self._truck, self._map.assumed
        limited = sum(bool(size_limits(line.tags)) for line in lines)
        if not limited and truck != Truck():
            assumed.append("no line of the map limits a truck's height, width or weight")
        elif limited:
            assumed.append(
                f"a truck is {truck.height:g} m high, {truck.width:g} m wide and {truck.tonnes}, "
                f"within the limits on {limited:,} line{'s' * (limited != 1)} "
                "(--truck-height, --truck-width, --truck-weight)"
            )
        unserved = sum(winter.is_served(line.tags) is False for line in lines)
        if unserved and self._in_winter:
            assumed.append(
                f"lines with no winter service, which may be driven: {unserved:,}. "
                "They are treated only if --treat picks them by winter_service or snowplowing"
            )
