"""The road graph as arrays, in which every path obeys the forbidden turns.

A junction with no forbidden turn is one vertex. Any other has a vertex for each way in and each
way out, joined by the turns that are allowed. Where driving is direct, a junction has one vertex
that streets only reach and one that they only leave, so that no path passes through it.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property

import numpy as np

from solver.jit.kernels import Array
from solver.model import REFILL, Pass, Street, Turn
from solver.roads.dijkstra import EDGE, LABEL, QUEUED, Graph, fill_rows, trace
from solver.roads.graph import RoadGraph, passes


class Network:
    """Vertices and edges for the compiled search. `direct` allows one street from stop to stop."""

    def __init__(
        self, streets: Sequence[Street], forbidden_turns: Iterable[Turn] = (), direct: bool = False
    ) -> None:
        self._direct = direct
        self._roads = roads = RoadGraph(streets, forbidden_turns)
        self.streets, self.target = roads.streets, roads.target
        self._restricted = {node for _, node, _ in roads.forbidden}
        self._vertices: dict[Hashable, int] = {}
        total = sum(street.travel_cost for street in streets)
        self.unreachable = 1e6 * (1 + total + sum(street.time for street in streets))
        """The cost and the time of a path that does not exist."""
        self.unit = 10.0 ** math.floor(math.log10(2**51 / (1 + total)))
        """The graph's whole-number cost for one unit of the scenario's."""
        self.cost_is_time = all(street.travel_cost == street.time for street in streets)
        self.symmetric = not (roads.forbidden or direct) and all(s.two_way for s in streets)
        self._build()

    def before(self, way: Pass) -> int:
        """The vertex from which a street is entered."""
        if self._direct or way.street == REFILL:
            return self.reaching(way.origin)
        return self._vertex(way.origin, ("out", way))

    def after(self, way: Pass) -> int:
        """The vertex at which a street is left."""
        if way.street == REFILL:
            return self.leaving(way.origin)
        node = self.target(way)
        return self.leaving(node) if self._direct else self._vertex(node, ("in", way))

    def leaving(self, node: str) -> int:
        """The vertex of a vehicle that has stood at a junction, and may take any street."""
        return self._vertex(node, ("leaving", node))

    def reaching(self, node: str) -> int:
        """The vertex of a vehicle that stops at a junction, having come by any street."""
        return self._vertex(node, ("reaching", node))

    def fill(self, sources: Sequence[int], goals: Array, cost: Array, time: Array) -> None:
        """Write the cheapest paths from each source to each goal."""
        rows = np.array(sources, dtype=np.int64)
        fill_rows(self.graph, rows, goals, self.unit, self.unreachable, cost, time)

    def path(self, source: int, goal: int) -> list[Pass]:
        if source == goal:
            return []
        return self.streets_of(self._path[: trace(self.graph, source, goal, self._path)][::-1])

    def streets_of(self, edges: Array) -> list[Pass]:
        """The streets among some edges. The others are turns."""
        return [way for edge in edges.tolist() if (way := self._ways[edge]) is not None]

    def costs_from(self, vertex: int, *, backward: bool = False) -> Array:
        """The whole-number cost to each vertex, or `backward` from each. Infinite with no path."""
        graph = self.backward if backward else self.graph
        goals, row = np.arange(len(graph.labels)), np.zeros((2, 1, len(graph.labels)))
        fill_rows(graph, np.array([vertex], np.int64), goals, 1.0, np.inf, row[0], row[1])
        return row[0, 0]

    @cached_property
    def backward(self) -> Graph:
        """The graph with every edge turned round."""
        edges = self.graph.edges.copy()
        edges["tail"], edges["head"] = self.graph.edges["head"], self.graph.edges["tail"]
        return _graph(edges[np.argsort(edges["tail"], kind="stable")], len(self.graph.labels))

    def _vertex(self, node: str, side: Hashable) -> int:
        key = side if self._direct or node in self._restricted else node
        return self._vertices.setdefault(key, len(self._vertices))

    def _build(self) -> None:
        edges: list[tuple[int, int, Pass | None]] = []
        ways_in, ways_out = defaultdict(list), defaultdict(list)
        for street in self.streets.values():
            for way in passes(street):
                if self._direct:
                    edges.append((self.leaving(way.origin), self.reaching(self.target(way)), way))
                else:
                    edges.append((self.before(way), self.after(way), way))
                ways_out[way.origin].append(way)
                ways_in[self.target(way)].append(way)
        if self._direct:
            edges += [(self.leaving(n), self.reaching(n), None) for n in ways_in | ways_out]
        for node in sorted(self._restricted):
            edges.append((self.leaving(node), self.reaching(node), None))
            edges += [(self.leaving(node), self.before(way), None) for way in ways_out[node]]
            for way in ways_in[node]:
                edges.append((self.after(way), self.reaching(node), None))
                allowed = self._roads.exits(self._roads.after(way))
                edges += [(self.after(way), self.before(onward), None) for onward in allowed]
        edges.sort(key=lambda edge: edge[0])
        self._ways = [way for _, _, way in edges]
        table = np.array([(tail, head, *self._price(way)) for tail, head, way in edges], EDGE)
        size = len(self._vertices) + 2  # Two more, for a depot that no street touches.
        self.graph = _graph(table, size)
        self._path = np.zeros(size, np.int64)

    def _price(self, way: Pass | None) -> tuple[float, float]:
        if way is None:
            return 0.0, 0.0
        street = self.streets[way.street]
        return round(street.travel_cost * self.unit), street.time

    def depth_first(self, start: int) -> dict[int, int]:
        """Ranks that tend to be close for vertices that are close."""
        first_edge, heads = self.graph.first_edge.tolist(), self.graph.edges["head"].tolist()
        ranks: dict[int, int] = {}
        stack = [start]
        while stack:
            vertex = stack.pop()
            if vertex not in ranks:
                ranks[vertex] = len(ranks)
                stack += heads[first_edge[vertex] : first_edge[vertex + 1]]
        return ranks


def _graph(edges: Array, vertices: int) -> Graph:
    first_edge = np.searchsorted(edges["tail"], np.arange(vertices + 1)).astype(np.int64)
    return Graph(first_edge, edges, np.zeros(vertices, LABEL), np.zeros(len(edges) + 2, QUEUED))
