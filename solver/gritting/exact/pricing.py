"""Finding the routes whose reduced cost is within a threshold.

Routes are elementary and grow a street at a time. Keeping only the most promising labels of each
length makes this a heuristic, and if none had to be dropped, it was exact. With the gap as the
threshold, it lists every route that a better plan could use.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.exact.columns import Branch, Columns, columns_of
from solver.gritting.exact.completion import Completion, Resolution
from solver.gritting.exact.cuts import Duals
from solver.gritting.exact.graph import Graph
from solver.gritting.exact.labels import LABEL, TOLL, Level, Prices, extend
from solver.gritting.exact.meter import Meter
from solver.jit.kernels import Array
from solver.model import ROUNDING

LABELS_AT_ONCE = 10_000
"""How many labels are extended between two looks at the budget."""
LEVEL_MEMORY = 180_000_000
"""Bytes for the labels of one length. Growing the next takes four times as much."""


class Found(NamedTuple):
    columns: Columns
    """The cheapest first, and one for each set of items."""
    least: float
    """No route's reduced cost is lower."""
    complete: bool
    """Whether `columns` has every set of items that is within the threshold."""
    labels: int


class Pricing:
    def __init__(self, encoded: Encoded, graph: Graph, meter: Meter) -> None:
        self._encoded, self._graph, self._meter = encoded, graph, meter
        self._completions: dict[Resolution, Completion] = {}
        self._filled: dict[Resolution, tuple[Duals, float]] = {}
        self._keys = np.random.default_rng(0).integers(2**63, size=graph.items, dtype=np.uint64)

    def find(
        self,
        duals: Duals,
        branch: Branch,
        threshold: float,
        resolution: Resolution,
        beam: int,
        wanted: int,
        *,
        listing: bool = False,
    ) -> Found:
        """Up to `wanted` routes, keeping `beam` labels of each length.

        When `listing`, it gives up as soon as it cannot be complete.
        """
        graph = self._graph
        if resolution not in self._completions:
            self._meter.spend(5_000 * graph.services)
            self._completions[resolution] = Completion(graph, resolution)
        completion = self._completions[resolution]
        rebates = self._rebates(duals)
        cost = self._reduced_costs(duals, branch) - rebates
        # A list must have the route that is really cheapest, whatever the borders pay for now.
        rebates *= listing
        if resolution not in self._filled or self._filled[resolution][0] is not duals:
            self._filled[resolution] = duals, completion.fill(cost[: graph.services], self._meter)
        blur = self._filled[resolution][1] + 1e-5 * abs(threshold)
        arrays = (graph.nodes, graph.pieces, cost, rebates, graph.step, self._keys)
        prices = Prices(*arrays, *self._tolls(duals, branch), graph.capacity, threshold + blur)

        level = self._sources(duals, len(completion.bounds.loads) - 1)
        trail: list[tuple[Array, Array]] = []
        routes, values = np.zeros((0, self._encoded.shape.width - 1), np.int16), np.zeros(0)
        dropped, labels, complete = math.inf, 0, True
        while len(level.labels):
            labels += len(level.labels)
            trail.append((level.labels["node"].astype(np.int16), level.labels["parent"].copy()))
            ends, costs = self._finish(prices, level, branch, threshold)
            if len(ends):
                routes = np.concatenate([routes, self._trace(trail, ends[: wanted + 1])])
                values = np.concatenate([values, costs[: wanted + 1]])
            level, lost = self._grow(prices, completion, level, beam, listing)
            dropped = min(dropped, lost)
            complete = dropped == math.inf and len(values) <= wanted
            if listing and not complete:
                return Found(columns_of(self._encoded, routes[:0]), -math.inf, False, labels)
        best = np.argsort(values, kind="stable")[:wanted]
        self._meter.spend(10_000 + 100 * len(best))
        least = min(values.min(initial=threshold), dropped - blur)
        return Found(columns_of(self._encoded, routes[best]), least, complete, labels)

    def _reduced_costs(self, duals: Duals, branch: Branch) -> Array:
        graph = self._graph
        items = graph.nodes["item"]
        targets = items[: graph.services]
        cost = graph.cost - np.append(duals.items[targets], 0)
        for pair in branch.apart:
            for one, other in (pair, pair[::-1]):
                cost[np.ix_(items == one, np.flatnonzero(targets == other))] = math.inf
        if branch.most == 0:
            cost[graph.services] = math.inf
        return cost

    def _rebates(self, duals: Duals) -> Array:
        graph = self._graph
        if duals.rebates is None:
            return np.zeros_like(graph.cost)
        return duals.rebates[np.ix_(graph.nodes["task"], graph.nodes["task"])]

    def _tolls(self, duals: Duals, branch: Branch) -> tuple[Array, Array]:
        nobody = self._graph.items
        rows = [
            (*triple[turn:], *triple[:turn], toll)
            for triple, toll in duals.tolls.items()
            for turn in range(3)
        ]
        rows += [(*way, nobody, math.inf) for pair in branch.apart for way in (pair, pair[::-1])]
        rows.sort()
        first = np.searchsorted([row[0] for row in rows], np.arange(nobody + 1))
        return np.array([row[1:] for row in rows], TOLL), first

    def _sources(self, duals: Duals, room: int) -> Level:
        graph = self._graph
        nodes = graph.nodes[graph.services :]
        labels, items = np.zeros(len(nodes), LABEL), nodes["item"]
        labels["first"], labels["last"] = graph.departures.T
        labels["cost"], labels["estimate"] = -duals.items[items], -math.inf
        labels["load"], labels["key"], labels["room"] = nodes["demand"], self._keys[items], room
        labels["node"] = graph.services + np.arange(len(nodes))
        bits = np.zeros((len(nodes), graph.items // 64 + 1), np.int64)
        bits[np.arange(len(nodes)), items >> 6] = 1 << (items & 63)
        return Level(labels, bits)

    def _grow(
        self, prices: Prices, completion: Completion, old: Level, beam: int, listing: bool
    ) -> tuple[Level, float]:
        """The next level, and the least estimate among the labels that were dropped."""
        graph, count = self._graph, len(old.labels)
        pieces = len(graph.pieces)
        beam = min(beam, LEVEL_MEMORY // (LABEL.itemsize + old.items[0].nbytes))
        space = max(min(beam * (2 if beam > 100_000 else 6), count * pieces), pieces) + pieces
        space = max(space, (len(graph.departures) + 1) * pieces)
        new = Level(np.empty(space, LABEL), np.empty((space, old.items.shape[1]), np.int64))
        slots = np.full(1 << min(space, 8 * count + 256).bit_length(), -1, np.int32)
        done = size = 0
        while done < count and size + pieces <= space:
            stop = min(done + LABELS_AT_ONCE, count)
            self._meter.spend(10_000 + (stop - done) * (100 + 4 * graph.services))
            done, size = extend(prices, completion.bounds, old, done, stop, new, slots, size)
        estimates = new.labels["estimate"][:size]
        alive = np.flatnonzero(estimates < math.inf)
        lost = old.labels["estimate"][done:].min(initial=math.inf)
        if not listing:
            alive = alive[np.argsort(estimates[alive], kind="stable")]
        lost = min(lost, estimates[alive[beam:]].min(initial=math.inf))
        kept = alive[:beam]
        return Level(new.labels.take(kept), new.items.take(kept, axis=0)), float(lost)

    def _finish(
        self, prices: Prices, level: Level, branch: Branch, threshold: float
    ) -> tuple[Array, Array]:
        """The labels that can go home within the threshold, the best for each set of items."""
        graph, labels = self._graph, level.labels
        spare = graph.deadline - graph.step[labels["node"], -1] - labels["first"]
        delay = np.clip(spare, 0, labels["last"] - labels["first"])
        costs = labels["cost"] + np.minimum(labels["slope"] * delay, 0)
        costs += prices.cost[labels["node"], -1]
        ends = np.flatnonzero((costs <= threshold) & (spare >= -ROUNDING))
        if branch.together:
            bits = level.items[ends].astype("<i8").view(np.uint8)
            ends = ends[branch.allows(np.unpackbits(bits, axis=1, bitorder="little").T > 0)]
        rebates = labels["rebate"][ends] + prices.rebates[labels["node"][ends], -1]
        ends = ends[np.lexsort((costs[ends] + rebates, *level.items[ends].T))]
        items = level.items[ends]
        first = np.ones(len(ends), np.bool_)
        first[1:] = (items[1:] != items[:-1]).any(axis=1)
        ends = ends[first][np.argsort(costs[ends[first]], kind="stable")]
        return ends, costs[ends]

    def _trace(self, trail: list[tuple[Array, Array]], ends: Array) -> Array:
        routes = np.full(
            (len(ends), self._encoded.shape.width - 1), 2 * self._encoded.streets, np.int16
        )
        for position, (nodes, parents) in reversed(list(enumerate(trail))):
            routes[:, position], ends = self._graph.nodes["task"][nodes[ends]], parents[ends]
        return routes
