"""A graph whose vertices are streets in one direction, and whose edges are turns."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from solver.model import Turn
from solver.roads.graph import passes
from stormroute.maps.lines import Road

Edge = tuple[int, int]
Links = list[list[int]]
"""For each vertex, those that it leads to."""


class TurnGraph:
    """Vertices are numbered, since a town has hundreds of thousands of turns."""

    def __init__(self, roads: Sequence[Road], banned: Collection[Turn]) -> None:
        self.ways = [way for road in roads for way in passes(road.street)]
        by_id = {road.street.id: road for road in roads}
        self.roads = [by_id[way.street] for way in self.ways]
        leaving = defaultdict(list)
        for vertex, way in enumerate(self.ways):
            leaving[way.origin].append(vertex)
        restricted = {(into, node) for into, node, _ in banned}
        self.exits: Links = []
        for way, (street, _) in zip(self.ways, self.roads, strict=True):
            node = street.other_end(way.origin)
            exits = leaving[node]
            if (street.id, node) in restricted:
                exits = [v for v in exits if (street.id, node, self.ways[v].street) not in banned]
            self.exits.append(exits)

    def keep(self, vertices: set[int]) -> None:
        """Drops each turn into or out of any other vertex."""
        self.exits = [
            [out for out in exits if out in vertices] if vertex in vertices else []
            for vertex, exits in enumerate(self.exits)
        ]

    def without(self, edges: Collection[Edge]) -> Links:
        links = list(self.exits)
        for vertex in {vertex for vertex, _ in edges}:
            links[vertex] = [out for out in links[vertex] if (vertex, out) not in edges]
        return links

    def turn(self, edge: Edge) -> Turn:
        into, out = self.ways[edge[0]], self.ways[edge[1]]
        return into.street, out.origin, out.street

    def largest(self, links: Links) -> set[int]:
        """The set of vertices that all lead to each other, and that has the most to treat."""
        cycles = [part for part in _components(links) if len(part) > 1 or part[0] in links[part[0]]]
        return set(cycles[0] if len(cycles) == 1 else max(cycles, key=self._size, default=()))

    def _size(self, part: Sequence[int]) -> tuple[int, int, tuple[str, str]]:
        roads = {self.ways[vertex].street: self.roads[vertex] for vertex in part}
        lengths = [(round(line.length), street.service) for street, line in roads.values()]
        treated = sum(length + 1 for length, service in lengths if service is not None)
        return treated, sum(length for length, _ in lengths), min(self.ways[v] for v in part)


def reversed_links(links: Links) -> Links:
    entries: Links = [[] for _ in links]
    for vertex, exits in enumerate(links):
        for out in exits:
            entries[out].append(vertex)
    return entries


def _components(links: Links) -> Iterator[list[int]]:
    """Strongly connected components, by Tarjan's method. networkx takes several times as long."""
    done = len(links) + 1
    low = [0] * len(links)  # 0 until visited; then the lowest place on the stack that it reaches
    stack: list[int] = []
    for root in range(len(links)):
        if low[root]:
            continue
        stack.append(root)
        low[root] = len(stack)
        path = [(root, len(stack), iter(links[root]))]
        while path:
            vertex, place, exits = path[-1]
            for out in exits:
                if not low[out]:
                    stack.append(out)
                    low[out] = len(stack)
                    path.append((out, len(stack), iter(links[out])))
                    break
                if low[out] < low[vertex]:
                    low[vertex] = low[out]
            else:
                path.pop()
                if low[vertex] < place:
                    parent = path[-1][0]
                    low[parent] = min(low[parent], low[vertex])
                    continue
                part = stack[place - 1 :]
                del stack[place - 1 :]
                for member in part:
                    low[member] = done
                yield part
