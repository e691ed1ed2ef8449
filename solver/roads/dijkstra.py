"""Cheapest paths, with ties going to the faster."""

from typing import NamedTuple

import numpy as np

from solver.jit.kernels import Array, entry, inlined, kernel, record

EDGE = record(tail="i8", head="i8", cost="f8", time="f8")
LABEL = record(cost="f8", time="f8", edge="i8")
QUEUED = record(cost="f8", time="f8", vertex="i8")


class Graph(NamedTuple):
    """Edges sorted by tail. Costs are whole numbers, so that equal sums really are equal."""

    first_edge: Array
    edges: Array
    labels: Array
    heap: Array


@inlined
def precedes(cost: float, time: float, other: Array) -> bool:
    return bool((cost < other.cost) | ((cost == other.cost) & (time < other.time)))


@inlined
def push(heap: Array, size: int, cost: float, time: float, vertex: int) -> None:
    while size > 0 and precedes(cost, time, heap[(size - 1) >> 1]):
        heap[size] = heap[(size - 1) >> 1]
        size = (size - 1) >> 1
    heap[size].cost, heap[size].time, heap[size].vertex = cost, time, vertex


@inlined
def drop_first(heap: Array, last: int) -> None:
    hole, child = 0, 1
    while child < last:
        child += precedes(heap[child + 1].cost, heap[child + 1].time, heap[child])
        if not precedes(heap[child].cost, heap[child].time, heap[last]):
            break
        heap[hole] = heap[child]
        hole, child = child, 2 * child + 1
    heap[hole] = heap[last]


@kernel
def _label(graph: Graph, source: int, goal: int) -> None:
    """Label every vertex, or stop at `goal`."""
    first_edge, edges, labels, heap = graph
    for label in labels:
        label.cost = np.inf
    labels[source].cost, labels[source].time = 0.0, 0.0
    push(heap, 0, 0.0, 0.0, source)
    size = 1
    while size > 0:
        cost, time, vertex = heap[0].cost, heap[0].time, heap[0].vertex
        size -= 1
        drop_first(heap, size)
        if cost != labels[vertex].cost or time != labels[vertex].time:
            continue
        if goal >= 0 and not precedes(cost, time, labels[goal]):
            return
        for first in range(first_edge[vertex], first_edge[vertex + 1]):
            # A vertex with one way on is passed through without the heap. Most turns are such.
            index, further, later = first, cost, time
            while True:
                edge = edges[index]
                label, further, later = labels[edge.head], further + edge.cost, later + edge.time
                if not precedes(further, later, label):
                    break
                label.cost, label.time, label.edge = further, later, index
                index = first_edge[edge.head]
                ways_on = first_edge[edge.head + 1] - index
                if ways_on > 1:
                    push(heap, size, further, later, edge.head)
                    size += 1
                if ways_on != 1:
                    break


@entry
def fill_rows(
    graph: Graph, sources: Array, goals: Array, unit: float, far: float, cost: Array, time: Array
) -> None:
    """A row for each source and a column for each goal. `cost` may be the same array as `time`."""
    for row in range(len(sources)):
        _label(graph, sources[row], -1)
        for column in range(len(goals)):
            label = graph.labels[goals[column]]
            cost[row, column] = label.cost / unit if label.cost < np.inf else far
            time[row, column] = label.time if label.cost < np.inf else far


@entry
def trace(graph: Graph, source: int, goal: int, path: Array) -> int:
    """Write the edges from `source` to `goal`, last first. Returns how many there are."""
    _label(graph, source, goal)
    count = 0
    while goal != source and graph.labels[goal].cost < np.inf:
        path[count] = graph.labels[goal].edge
        goal = graph.edges[path[count]].tail
        count += 1
    return count
