"""Bollards, locked gates and whatever else stops a truck at a node."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, pairwise

import shapely

from stormroute.geometry import length_of
from stormroute.maps.lines import Line, Point, Tags
from stormroute.maps.rules import access
from stormroute.maps.rules.truck import Truck

# These let a truck through unless their other tags say not. Any other barrier is the reverse.
_PASSABLE = {
    *("no", "entrance", "cattle_grid", "toll_booth", "border_control", "checkpoint", "sally_port"),
    *("gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam", "bump_gate"),
    *("hampshire_gate", "height_restrictor", "arch", "coupure"),
}
_REACH = 0.5  # Metres by which a point may miss its vertex, as the end of a line may.
_LOW_KERBS = ("lowered", "flush", "no", "rolled")
# On such a node, an access tag is about the thing beside or across the road.
_BESIDE = frozenset({"highway", "railway", "amenity", "crossing", "public_transport"})


def stops(tags: Tags, truck: Truck) -> bool:
    """Whether a node with these tags cannot be driven through."""
    barrier = tags.get("barrier", "").lower()
    # Anywhere but on a gate, `width` is that of a crossing, a kerb or a post.
    limits = {key: value for key, value in tags.items() if key != "width"}
    if barrier.endswith("gate") and "width" in tags:
        limits.setdefault("maxwidth", tags["width"])
    if truck.misfit(limits) or (barrier and tags.get("locked", "").lower() == "yes"):
        return True
    if not barrier and not _BESIDE.isdisjoint(tags):
        return False
    if (allowed := access.permission(tags)) is not None:
        return not allowed
    if barrier == "kerb":
        return tags.get("kerb") not in _LOW_KERBS and tags.get("highway") != "crossing"
    return bool(barrier) and not _PASSABLE.issuperset(map(str.strip, barrier.split(";")))


def name_barriers(lines: Sequence[Line], points: Iterable[Line]) -> dict[str, Tags]:
    """Makes a node of each vertex at which one of the `points` is a barrier, and gives its tags."""
    places = _on_vertices(lines, [each for each in points if "barrier" in each.tags])
    names = {place: f"barrier{number}" for number, place in enumerate(places, 1)}
    return {
        line.nodes.setdefault(index, names[place]): places[place]
        for line in (lines if places else ())
        for index, place in enumerate(line.points)
        if place in places
    }


def _on_vertices(lines: Sequence[Line], barriers: Sequence[Line]) -> dict[Point, Tags]:
    if not barriers:
        return {}
    vertices = list(dict.fromkeys(point for line in lines for point in line.points))
    spots = shapely.points([each.points[0] for each in barriers])
    tree = shapely.STRtree(shapely.points(vertices) if vertices else [])
    pairs = tree.query_nearest(spots, _REACH, all_matches=False).T.tolist()
    return {vertices[vertex]: barriers[number].tags for number, vertex in pairs}


class Barriers:
    """Cuts lines at barriers. Each line then ends at a node of its own, as in a dead end."""

    def __init__(self, node_tags: Mapping[str, Tags], truck: Truck) -> None:
        self._blocked = {node for node, tags in node_tags.items() if stops(tags, truck)}
        self._reached: set[str] = set()
        self._taken: set[str] = set()
        self.sides: dict[str, str] = {}
        """For each node that was added, the barrier that it is a side of."""
        self.added: set[str] = set()
        """The sides of those barriers that stand between two junctions."""

    def cut(self, lines: Sequence[Line]) -> list[Line]:
        if not self._blocked:
            return list(lines)
        uses = Counter(node for line in lines for node in line.nodes.values())
        self._taken = set(uses)
        pieces = [piece for line in lines for piece in self._pieces(line)]
        midway = {node for node in self._blocked if uses[node] == 1}
        self.added = midway | {side for side, node in self.sides.items() if node in midway}
        return pieces

    def _pieces(self, line: Line) -> Iterator[Line]:
        if self._blocked.isdisjoint(line.nodes.values()):
            yield line
            return
        cuts = {index for index, node in line.nodes.items() if node in self._blocked}
        for start, end in pairwise(sorted({0, *cuts, len(line.points) - 1})):
            nodes = {
                index - start: self._side(line.nodes[index]) if index in cuts else line.nodes[index]
                for index in range(start, end + 1)
                if index in line.nodes
            }
            points, stated = line.points[start : end + 1], line.stated_length
            if stated and (drawn := length_of(line.points)):
                stated *= length_of(points) / drawn
            yield replace(line, points=points, nodes=nodes, stated_length=stated)

    def _side(self, node: str) -> str:
        if node not in self._reached:
            self._reached.add(node)
            return node
        side = next(name for n in count(2) if (name := f"{node}_{n}") not in self._taken)
        self._taken.add(side)
        self.sides[side] = node
        return side
