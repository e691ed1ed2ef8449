"""The road graph as arrays, in which every path obeys the forbidden turns.

A junction with no forbidden turn is one vertex. Any other has a vertex for each way in and each
way out, joined by the turns that are allowed. Where driving is direct, a junction has one vertex
that streets only reach and one that they only leave, so that no path passes through it.

A turn with a cost is split like a forbidden one. With a switch cost, services begin and end at
twins of these vertices. Only turns join the twins, and the way up to them pays for the switch.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache, partial
from weakref import proxy

import numpy as np

from solver.jit.kernels import Array
from solver.model import REFILL, Fleet, Pass, Street, Turn, TurnCost
from solver.roads.dijkstra import EDGE, LABEL, QUEUED, Graph, fill_rows, trace
from solver.roads.driving import Driving
from solver.roads.graph import RoadGraph, passes

KEPT_PATHS = 20_000

_Edge = tuple[int, int, Pass | float]
"""A tail, a head, and a street to drive or else a cost that takes no time."""


class Network:
    """Vertices and edges for the compiled search. `direct` allows one street from stop to stop."""

    def __init__(
        self,
        streets: Sequence[Street],
        forbidden_turns: Iterable[Turn] = (),
        direct: bool = False,
        turn_costs: Iterable[TurnCost] = (),
        driving: Driving = Driving(),  # noqa: B008
        stops: Sequence[str] = (),
    ) -> None:
        """`stops` are junctions where vehicles may stand, even if no street touches them."""
        self._direct, self.driving = direct, driving
        self._turn_costs = {(into, node, out): cost for into, node, out, cost in turn_costs}
        self._roads = roads = RoadGraph(streets, forbidden_turns)
        self.streets, self.target = roads.streets, roads.target
        self._restricted = {node for _, node, _ in (*roads.forbidden, *self._turn_costs)}
        self._vertices: dict[Hashable, int] = {}
        self._twins: dict[int, int] = {}
        self.extra_costs = math.fsum(self._turn_costs.values()) + sum(
            driving.switch_cost + driving.surcharge * street.service_cost
            for street in streets
            if street.service
        )
        """Of every turn, switch and surcharge, once each."""
        total = driving.cost_factor * sum(street.travel_cost for street in streets)
        total += self.extra_costs
        self.unreachable = 1e6 * (1 + total + driving.slowness * sum(s.time for s in streets))
        """The cost and the time of a path that does not exist."""
        self.unit = 10.0 ** math.floor(math.log10(2**51 / (1 + total)))
        """The graph's whole-number cost for one unit of the scenario's."""
        plain = driving == Driving() and not self._turn_costs
        self.cost_is_time = plain and all(street.travel_cost == street.time for street in streets)
        self.symmetric = plain and not (roads.forbidden or direct)
        self.symmetric &= all(street.two_way for street in streets)
        self._build(stops)
        self.kept_path = lru_cache(KEPT_PATHS)(partial(Network.path, proxy(self)))
        """`path`, remembered: a re-plan drives most of the last plan's."""

    def before_service(self, way: Pass) -> int:
        return self._twin(self.before(way))

    def after_service(self, way: Pass) -> int:
        return self._twin(self.after(way))

    def surcharged(self, way: Pass) -> int:
        """Like `before_service`, but the paths to it include the surcharge for that service."""
        if not self.driving.surcharge:
            return self.before_service(way)
        return self._named(("surcharged", way))

    def home(self, fleet: Fleet) -> int:
        """The vertex at which the routes of one type finish."""
        if self.driving.ends:
            return self._named(("home",))
        return self.reaching(fleet.ends[0] if fleet.ends else fleet.depot)

    @property
    def nowhere(self) -> int:
        """A vertex that no path reaches."""
        return self._named(("nowhere",))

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

    @cached_property
    def switches_on(self) -> Array:
        """The edges that pay for a switch: each leads from a vertex to its twin."""
        edges = self.graph.edges
        return np.flatnonzero(self._originals[edges["head"]] == edges["tail"])

    @cached_property
    def switches_off(self) -> Array:
        """The edges that lead from a twin back to its vertex."""
        edges = self.graph.edges
        return np.flatnonzero(self._originals[edges["tail"]] == edges["head"])

    @cached_property
    def _originals(self) -> Array:
        """For each twin, the vertex that it stands for. Any other has -1."""
        originals = np.full(len(self.graph.labels), -1)
        originals[list(self._twins.values())] = list(self._twins)
        return originals

    def _vertex(self, node: str, side: Hashable) -> int:
        key = side if self._direct or node in self._restricted else node
        return self._named(key)

    def _named(self, key: Hashable) -> int:
        return self._vertices.setdefault(key, len(self._vertices))

    def _twin(self, vertex: int) -> int:
        if not self.driving.switch_cost:
            return vertex
        if vertex not in self._twins:
            self._twins[vertex] = self._named(("serving", vertex))
        return self._twins[vertex]

    def _build(self, stops: Sequence[str]) -> None:
        edges: list[_Edge] = []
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
            edges += [(self.leaving(n), self.reaching(n), 0.0) for n in ways_in | ways_out]
        for node in sorted(self._restricted):
            edges.append((self.leaving(node), self.reaching(node), 0.0))
            edges += [(self.leaving(node), self.before(way), 0.0) for way in ways_out[node]]
            for way in ways_in[node]:
                edges.append((self.after(way), self.reaching(node), 0.0))
                edges += self._turns(way, node)
        edges += self._service_edges() + self._homeward_edges([*(ways_in | ways_out), *stops])
        for node in stops:
            self.leaving(node), self.reaching(node)
        barred = self.driving.barred
        edges = [e for e in edges if not (isinstance(e[2], Pass) and e[2].street in barred)]
        edges.sort(key=lambda edge: edge[0])
        self._ways = [way if isinstance(way, Pass) else None for _, _, way in edges]
        table = np.array([(tail, head, *self._price(way)) for tail, head, way in edges], EDGE)
        size = len(self._vertices) + 3  # For `nowhere`, and a depot that no street touches.
        self.graph = _graph(table, size)
        self._path = np.zeros(size, np.int64)

    def _turns(self, way: Pass, node: str) -> Iterator[_Edge]:
        for onward in self._roads.exits(self._roads.after(way)):
            cost = self._turn_costs.get((way.street, node, onward.street), 0.0)
            yield self.after(way), self.before(onward), cost
            if self.driving.switch_cost:
                yield self.after_service(way), self.before_service(onward), cost

    def _service_edges(self) -> list[_Edge]:
        """Switching the spreader on and off, and the surcharges."""
        driving, edges = self.driving, list[_Edge]()
        if not (driving.switch_cost or driving.surcharge):
            return edges
        for street in self.streets.values():
            for way in passes(street) if street.service else ():
                if driving.switch_cost:
                    edges.append((self.before(way), self.before_service(way), driving.switch_cost))
                    edges.append((self.after_service(way), self.after(way), 0.0))
                if driving.surcharge:
                    surcharge = driving.surcharge * street.service_cost
                    edges.append((self.before_service(way), self.surcharged(way), surcharge))
        return list(dict.fromkeys(edges))

    def _homeward_edges(self, nodes: Iterable[str]) -> list[_Edge]:
        ends = dict.fromkeys(nodes if self.driving.ends == "anywhere" else self.driving.ends)
        return [(self.reaching(node), self._named(("home",)), 0.0) for node in ends]

    def _price(self, way: Pass | float) -> tuple[float, float]:
        if not isinstance(way, Pass):
            return round(way * self.unit), 0.0
        street, driving = self.streets[way.street], self.driving
        cost = driving.cost_factor * street.travel_cost
        return round(cost * self.unit), driving.slowness * street.time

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
