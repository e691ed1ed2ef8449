"""Lower bounds on what it costs to finish a route, from a relaxation that is quick to solve.

A state is a service and which of its nearest streets have been served (an ng-route's memory). Time
is cut into buckets, the last of them endless. A service costs the least that it can in its bucket,
and a drive may end in either of the buckets that it can reach.
"""

from typing import NamedTuple

import numpy as np

from solver.gritting.exact.graph import Graph
from solver.gritting.exact.meter import Meter, StoppedError
from solver.jit.kernels import Array, entry
from solver.model import ROUNDING

MOST_CELLS, SUMS_PER_STEP = 24_000_000, 40
"""The largest table of bounds, and how many additions in it count as one step."""


class Resolution(NamedTuple):
    """How fine a relaxation is. A large problem gets less than this."""

    neighbours: int
    buckets: int
    layers: int
    sums: float


class Bounds(NamedTuple):
    """`rest` and `later` are indexed by the weight that still fits, the state and the bucket."""

    rest: Array
    """What follows a service that starts in this bucket."""
    later: Array
    """The least of `rest`, from this bucket on."""
    near: Array
    weights: Array
    loads: Array
    begins: float
    width: float


class _Moves(NamedTuple):
    onward: Array
    """The state after each state and service, or -1 if that street is remembered."""
    shifts: Array
    timing: Array
    home: Array
    entering: Array
    """Like `rest`, with the service's own cost, for this bucket or the next."""


class Completion:
    def __init__(self, graph: Graph, resolution: Resolution) -> None:
        services = graph.services
        begins = float(graph.departures.min())
        longest = graph.step[np.isfinite(graph.cost)].max(initial=0)
        span = min(graph.deadline, graph.settled + 2 * longest) - begins
        timeless = span <= 0 or (graph.flat and graph.deadline == np.inf)
        buckets = 1 if timeless else resolution.buckets
        weights, loads = layers_of(graph, resolution.layers * (8 if timeless else 1))
        bits = min(resolution.neighbours, graph.streets - 1)

        def too_large() -> bool:
            cells = len(loads) * (services << bits) * max(buckets, 16)
            return cells > MOST_CELLS or cells * services > resolution.sums

        while too_large() and (bits > 0 or buckets > 16):
            if bits > 3 or (bits > 0 and buckets <= 32):
                bits -= 1
            else:
                buckets //= 2
        shape = (len(loads), services << bits, buckets)
        if np.prod(shape) > MOST_CELLS:
            raise StoppedError

        width = 1.0 if timeless else span / (buckets - 1)
        edges = begins + width * np.arange(buckets)
        near = _nearest(graph, bits)
        step = graph.step[:services]
        rest, later, entering = (np.empty(shape, np.float32) for _ in range(3))
        self.bounds = Bounds(rest, later, near, weights, loads, begins, width)
        self._moves = _Moves(
            _onward(graph, near),
            np.minimum(step[:, :-1] // width, buckets - 1).astype(np.int64),
            np.array([_least_timing(graph, node, edges) for node in range(services)], np.float32),
            edges + step[:, -1:] <= graph.deadline + 2 * ROUNDING,
            entering,
        )

    def fill(self, cost: Array, meter: Meter) -> float:
        """Solve for these reduced costs. Returns how far rounding may have raised a bound."""
        layers, states, buckets = self.bounds.rest.shape
        rounded = cost.astype(np.float32)
        for layer in range(layers):
            meter.spend(500 + states * len(cost) * (buckets + 32) / SUMS_PER_STEP)
            _fill_layer(self.bounds, self._moves, rounded, layer)
        largest = np.abs(cost[np.isfinite(cost)]).max(initial=0)
        return float(2.0**-22 * (layers + 1) ** 2 * largest)


def _nearest(graph: Graph, count: int) -> Array:
    """For each service, the streets through which a short cycle is cheapest."""
    between = graph.by_street(graph.by_street(graph.cost[: graph.services, :-1]).T)
    cycles = np.minimum(between + between.T, np.finfo(float).max)
    np.fill_diagonal(cycles, np.inf)
    nearest = np.argsort(cycles, axis=1, kind="stable")[:, :count]
    return np.ascontiguousarray(nearest[graph.nodes["item"][: graph.services]])


def _onward(graph: Graph, near: Array) -> Array:
    services, bits = near.shape
    items, values = graph.nodes["item"][:services], 1 << np.arange(bits)
    onward = np.empty((services, 1 << bits, services), np.int32)
    for node in range(services):
        known = np.zeros((1 << bits, graph.streets), np.bool_)
        known[:, near[node]] = np.arange(1 << bits)[:, None] & values
        known[:, items[node]] = True
        states = (np.arange(services) << bits) + known[:, near] @ values
        onward[node] = np.where(known[:, items], -1, states)
    return onward.reshape(-1, services)


def _least_timing(graph: Graph, node: int, edges: Array) -> Array:
    least = graph.timing(node, edges)
    least[:-1] = np.minimum(least[:-1], least[1:])
    breakpoints = graph.pieces["until"][graph.nodes["first"][node] : graph.nodes["last"][node]]
    breakpoints = breakpoints[breakpoints > edges[0]]
    np.minimum.at(least, np.searchsorted(edges, breakpoints) - 1, graph.timing(node, breakpoints))
    return least


@entry
def _fill_layer(bounds: Bounds, moves: _Moves, cost: Array, layer: int) -> None:
    _, states, buckets = bounds.rest.shape
    services, bits = bounds.near.shape
    never = np.float32(np.inf)
    for state in range(states):
        node, rest = state >> bits, bounds.rest[layer, state]
        for bucket in range(buckets):
            rest[bucket] = cost[node, services] if moves.home[node, bucket] else never
        for after in range(services):
            onward, left = moves.onward[state, after], layer - bounds.weights[after]
            drive, shift = cost[node, after], moves.shifts[node, after]
            if onward < 0 or left < 0 or drive == never:
                continue
            ahead = moves.entering[left, onward, shift:]
            for bucket in range(len(ahead)):
                old, new = rest[bucket], drive + ahead[bucket]
                rest[bucket] = new if new < old else old
            endless = drive + ahead[len(ahead) - 1]
            if endless < never:
                tail = rest[len(ahead) :]
                for bucket in range(len(tail)):
                    tail[bucket] = endless if endless < tail[bucket] else tail[bucket]
        later, entering = bounds.later[layer, state], moves.entering[layer, state]
        timing, least, following = moves.timing[node], never, never
        for bucket in range(buckets - 1, -1, -1):
            own = rest[bucket] + timing[bucket]
            least = rest[bucket] if rest[bucket] < least else least
            later[bucket], entering[bucket] = least, own if own < following else following
            following = own


class Layers(NamedTuple):
    """How much more a route can take, as a small whole number.

    Each street has a weight of at least 1: its demand in coarse units where capacity is what ends a
    route, and just 1 where the deadline is.
    """

    weights: Array
    """For each service."""
    loads: Array
    """For each weight from 0 on, no more than the demand of any streets that weigh as much."""


def layers_of(graph: Graph, most: int) -> Layers:
    """`most` is how finely the capacity may be divided."""
    services = graph.nodes[: graph.services]
    demands = graph.by_street(services["demand"])
    quickest = graph.by_street(graph.step[: graph.services].min(axis=1))
    night = graph.deadline - graph.departures.min() + 2 * ROUNDING
    in_time = int(np.searchsorted(np.cumsum(np.sort(quickest)), night, "right"))
    weights = np.ones(graph.streets, np.int64)
    if in_time * demands.mean() > 1.5 * graph.capacity:
        units = (graph.capacity - 2 * ROUNDING) / np.arange(1, most + 1)
        kept = (demands // units[:, None]).sum(axis=1) * units
        unit = units[np.argmax(kept >= 0.99 * kept.max())]
        weights = np.maximum(demands // unit, 1).astype(np.int64)
    # The fractional knapsack: the lightest load for each weight.
    loads = np.cumsum([0, *np.sort(np.repeat(demands / weights, weights))]) * (1 - 1e-12)
    heaviest = int(np.sort(weights)[::-1][:in_time].sum())
    loads = loads[loads <= graph.capacity][: heaviest + 1]
    return Layers(weights[services["item"]], loads)
