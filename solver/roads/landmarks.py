"""Cheapest paths on demand, in memory that grows in step with the town.

The costs to and from a few *landmarks* bound the cost between any two vertices from below, by the
triangle inequality. That bound rules most paths out without a search, and steers the search for
the others (A* with landmarks, after Goldberg and Harrelson).
"""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple
from weakref import proxy

import numpy as np

from solver.jit.kernels import Array, entry, inlined, kernel, record
from solver.model import Pass
from solver.roads.dijkstra import QUEUED, drop_first, precedes, push
from solver.roads.network import KEPT_PATHS, Network

LANDMARKS = 8
"""More give tighter bounds, and take longer to read."""
NO_PATH = 2.0**60
"""Far above any whole-number cost, and finite so that two of them can be subtracted."""
UNKNOWN = -1.0
"""The time of a path that has not been found."""

VISITED = record(cost="f8", time="f8", bound="f8", edge="i4", search="i4")
NEAR = record(item="i4", cost="f4", time="f8")


class Finder(NamedTuple):
    """The graph and its landmarks, with one thread's space for searching them."""

    first_edge: Array
    edges: Array
    potentials: Array
    """For each vertex, the cost to each landmark and minus the cost from it."""
    visited: Array
    heap: Array
    counts: Array
    """How many searches there have been, and how many vertices they have settled."""


class Landmarks:
    """The first are `stops`, the junctions that vehicles come back to. The rest are far apart."""

    def __init__(self, network: Network, stops: Sequence[str], home: int | None = None) -> None:
        """The costs to the first landmark are those to the vertex `home`, if one is given."""
        self.network = network
        nodes = list(dict.fromkeys(street.target for street in network.streets.values()))
        vertices = [network.reaching(node) for node in nodes]
        self.potentials = np.zeros((len(network.graph.labels), 2 * LANDMARKS))
        nearest = np.full(len(nodes), np.inf)
        for index in range(LANDMARKS):
            is_stop = index < min(len(stops), LANDMARKS // 2)
            node = stops[index] if is_stop else nodes[int(nearest.argmax())]
            outward = network.costs_from(network.leaving(node))
            goal = network.reaching(node) if index or home is None else home
            inward = network.costs_from(goal, backward=True)
            self.potentials[:, 2 * index] = np.minimum(inward, NO_PATH)
            self.potentials[:, 2 * index + 1] = -np.minimum(outward, NO_PATH)
            nearest = np.minimum(nearest, np.nan_to_num(outward[vertices], posinf=0))
        self._place_twins()
        self._finder = self.finder()
        self.kept_path = lru_cache(KEPT_PATHS)(partial(Landmarks.path, proxy(self)))
        self._path = np.zeros(len(self.potentials), np.int64)

    def _place_twins(self) -> None:
        """Give a twin the costs of its vertex where no path leads through it, or it bounds nothing.

        The bound between two services then includes a switch, even if one runs on into the other.
        """
        network, potentials = self.network, self.potentials
        on, off = (network.graph.edges[e] for e in (network.switches_on, network.switches_off))
        off = off[~np.isin(off["tail"], on["head"])]
        on = on[~np.isin(on["head"], network.graph.edges["tail"][network.switches_off])]
        potentials[on["head"]] = potentials[on["tail"]] - on["cost"][:, None]
        potentials[off["tail"]] = potentials[off["head"]]

    def finder(self, *, backward: bool = False) -> Finder:
        """A thread's own. A `backward` one is only for `nearest`."""
        graph = self.network.backward if backward else self.network.graph
        visited, heap = np.zeros(len(graph.labels), VISITED), np.zeros(len(graph.heap), QUEUED)
        counts = np.zeros(2, np.int64)
        return Finder(graph.first_edge, graph.edges, self.potentials, visited, heap, counts)

    def path(self, source: int, goal: int) -> list[Pass]:
        if source == goal:
            return []
        count = _trace(self._finder, source, goal, self._path)
        return self.network.streets_of(self._path[:count][::-1])

    def between(self, sources: Array, goals: Array) -> tuple[Array, Array]:
        """The cost and the time from each source to the goal in the same place."""
        found, network = np.zeros((2, len(sources))), self.network
        _measure(self._finder, sources, goals, found[0], found[1])
        none = found[0] == np.inf
        found[0] /= network.unit
        found[:, none] = network.unreachable
        return found[0], found[1]

    def nearest(
        self, sources: Array, goals: Array, count: int, *, backward: bool = False
    ) -> tuple[Array, int]:
        """For each source, the `count` cheapest goals to reach, or `backward` to come from.

        A vertex below 0 is left out. Short rows end in infinite costs. Also returns the work done.
        """
        finder, near = self.finder(backward=backward), np.zeros((len(sources), count), NEAR)
        near["item"], near["cost"] = -1, np.inf
        order = np.argsort(goals, kind="stable")
        first = np.searchsorted(goals[order], np.arange(len(finder.visited) + 1))
        _list_nearest(finder, sources, first, order, self.network.unit, near)
        return near, int(finder.counts[1])


@inlined
def lower_bound(potentials: Array, source: int, goal: int) -> float:
    """No path costs less, in whole numbers."""
    one = two = 0.0
    for index in range(0, 2 * LANDMARKS, 2):
        inward = potentials[source, index] - potentials[goal, index]
        outward = potentials[source, index + 1] - potentials[goal, index + 1]
        one, two = inward if inward > one else one, outward if outward > two else two
    return max(one, two)


@inlined
def _begin(finder: Finder, source: int) -> None:
    finder.counts[0] += 1
    start = finder.visited[source]
    start.cost, start.time, start.bound, start.search = 0.0, 0.0, 0.0, finder.counts[0]
    push(finder.heap, 0, 0.0, 0.0, source)


@inlined
def _settle(finder: Finder, size: int, goal: int) -> tuple[int, int]:
    """Take the heap's first vertex, or -1 if it is stale, and reach on. Also returns its size."""
    heap, search = finder.heap, np.int32(finder.counts[0])
    vertex, size = heap[0].vertex, size - 1
    here = finder.visited[vertex]
    stale = heap[0].cost != here.cost + here.bound or heap[0].time != here.time
    drop_first(heap, size)
    if stale:
        return -1, size
    finder.counts[1] += 1
    for first in range(finder.first_edge[vertex], finder.first_edge[vertex + 1]):
        index, cost, time = first, here.cost, here.time
        while True:
            head = finder.edges[index].head
            cost, time = cost + finder.edges[index].cost, time + finder.edges[index].time
            there = finder.visited[head]
            if there.search == search and not precedes(cost, time, there):
                break
            there.search, there.cost, there.time, there.edge = search, cost, time, index
            index = finder.first_edge[head]
            ways_on = finder.first_edge[head + 1] - index
            # On the way to a goal, a vertex with one way on is passed through without the heap.
            if goal < 0 or head == goal or ways_on > 1:
                there.bound = lower_bound(finder.potentials, head, goal) if goal >= 0 else 0.0
                if there.bound < NO_PATH / 2:
                    push(heap, size, cost + there.bound, time, head)
                    size += 1
                break
            if ways_on == 0:
                break
    return vertex, size


@kernel
def cheapest(finder: Finder, source: int, goal: int, most: float) -> tuple[float, float]:
    """The whole-number cost and the time of the cheapest path. Both are infinite with none.

    It gives up once the cost must be over `most`, and then returns a lower bound and `UNKNOWN`.
    """
    _begin(finder, source)
    size = 1
    while size > 0:
        if finder.heap[0].cost > most:
            return finder.heap[0].cost, UNKNOWN
        vertex, size = _settle(finder, size, goal)
        if vertex == goal:
            return finder.visited[goal].cost, finder.visited[goal].time
    return np.inf, np.inf


@entry
def _measure(finder: Finder, sources: Array, goals: Array, cost: Array, time: Array) -> None:
    for index in range(len(sources)):
        cost[index], time[index] = cheapest(finder, sources[index], goals[index], np.inf)


@entry
def _trace(finder: Finder, source: int, goal: int, path: Array) -> int:
    """Write the edges from `source` to `goal`, last first. Returns how many there are."""
    count, exists = 0, cheapest(finder, source, goal, np.inf)[0] < np.inf
    while exists and goal != source:
        path[count] = finder.visited[goal].edge
        goal = finder.edges[path[count]].tail
        count += 1
    return count


@entry
def _list_nearest(
    finder: Finder, sources: Array, first: Array, order: Array, unit: float, near: Array
) -> None:
    for row in range(len(sources)):
        if sources[row] < 0:
            continue
        _begin(finder, sources[row])
        size, found = 1, 0
        while size > 0 and found < near.shape[1]:
            vertex, size = _settle(finder, size, -1)
            if vertex < 0:
                continue
            for item in order[first[vertex] : first[vertex + 1]]:
                if found < near.shape[1]:
                    link, label = near[row, found], finder.visited[vertex]
                    link.item, link.cost, link.time = item, label.cost / unit, label.time
                    found += 1
