"""The search tree: the branch with the lowest bound is always taken next."""

import heapq
import math
from itertools import count

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.exact import meter as limits
from solver.gritting.exact.columns import Branch, columns_of
from solver.gritting.exact.cuts import Districts
from solver.gritting.exact.graph import graph_of
from solver.gritting.exact.incumbent import Incumbent
from solver.gritting.exact.meter import Meter, StoppedError
from solver.gritting.exact.node import Node, NodeSolver, Params
from solver.gritting.exact.pricing import Pricing


class Tree:
    def __init__(self, encoded: Encoded, meter: Meter, params: Params | None = None) -> None:
        graph = graph_of(encoded)
        self.best = Incumbent(encoded, graph)
        self.nodes = 0
        pricing, districts = Pricing(encoded, graph, meter), Districts(encoded, graph.capacity)
        self._solver = NodeSolver(graph, pricing, districts, self.best, meter, params or Params())
        services = graph.nodes[: graph.services]
        load = (
            graph.by_street(services["demand"]).sum()
            + graph.nodes["demand"][graph.services :].sum()
        )
        underway = encoded.shape.underway
        fewest = max(math.ceil(load / graph.capacity - 1e-9) - underway, 0)
        branch = Branch(fewest, min(encoded.shape.slots - underway, graph.streets))
        alone = np.stack([np.full(len(services), 2 * graph.streets), services["task"]], axis=1)
        root = Node(branch, graph.floor(), columns_of(encoded, alone))
        self._order = count()
        self._open = [(root.bound, next(self._order), root)] if fewest <= branch.most else []
        self._unsettled = math.inf

    @property
    def bound(self) -> float:
        """No plan costs less. Once it is the best plan's cost, that is proved optimal."""
        lowest = min([self._unsettled, *(node.bound for _, _, node in self._open[:3])])
        return self.best.cost if lowest > self.best.cutoff else self.best.rounded_up(lowest)

    def explore(self) -> None:
        """Raises `StoppedError` at a limit, and `bound` still holds then."""
        while self._open and self._open[0][0] <= self.best.cutoff:
            node = self._open[0][2]
            self.nodes += 1
            children = self._solver.work_on(node)
            heapq.heappop(self._open)
            if not children and node.bound <= self.best.cutoff:
                self._unsettled = min(self._unsettled, node.bound)
            for child in children:
                heapq.heappush(self._open, (child.bound, next(self._order), child))
            if sum(node.memory for _, _, node in self._open) > limits.MEMORY:
                raise StoppedError
