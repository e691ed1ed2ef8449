"""How much more a route can take, as a small whole number.

Each street has a weight of at least 1: its demand in coarse units where capacity is what ends a
route, and just 1 where the deadline is.
"""

from typing import NamedTuple

import numpy as np

from solver.gritting.encode.problem import ROUNDING
from solver.gritting.exact.graph import Graph
from solver.jit.kernels import Array


class Layers(NamedTuple):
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
