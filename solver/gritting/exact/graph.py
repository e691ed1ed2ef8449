"""The problem as a complete graph, with a node for each way to serve a street.

After those come the sources: the depot, then the vehicles on the road. An *item* is a row of the
master problem: a street, the depot or a vehicle, in that order. A route has one source among its
items, and its load follows from its items alone.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.jit.kernels import Array, record
from solver.model import ROUNDING

NODE = record(task="i8", item="i8", demand="f8", first="i8", last="i8")
"""`first` and `last` are its pieces."""
PIECE = record(time="f8", cost="f8", slope="f8", until="f8")
"""A line through a time and a cost, which holds from the end of the piece before it."""


@dataclass(frozen=True)
class Graph:
    nodes: Array
    pieces: Array
    cost: Array
    """From each node to each service and, in the last column, home. Infinite with no way."""
    step: Array
    """Likewise, the time from the start of one to the start of the other."""
    departures: Array
    """For each source, the first and last time at which it is worth setting off."""
    streets: int
    capacity: float
    deadline: float
    settled: float
    """From this time on, no service gets cheaper."""

    @property
    def services(self) -> int:
        return int(self.cost.shape[1]) - 1

    @property
    def items(self) -> int:
        return self.streets + len(self.departures)

    @property
    def flat(self) -> bool:
        """Whether no cost depends on time."""
        return not (self.pieces["slope"].any() or self.pieces["cost"].any())

    def by_street(self, values: Array) -> Array:
        """The least of each street's values, given one for each service."""
        items = self.nodes["item"][: self.services]
        return np.minimum.reduceat(values, np.searchsorted(items, np.arange(self.streets)))

    def timing(self, node: int, times: Array) -> Array:
        own = self.pieces[self.nodes["first"][node] : self.nodes["last"][node] + 1]
        piece = own[np.searchsorted(own["until"], times)]
        return piece["cost"] + piece["slope"] * (times - piece["time"])

    def floor(self) -> float:
        """No plan costs less: each street must be driven to."""
        return float(self.by_street(self.cost[:, :-1].min(axis=0)).sum())

    def ceiling(self) -> float:
        """No plan costs as much."""
        known = np.isfinite(self.cost)
        longest = self.streets * self.step[known].max(initial=0)
        breakpoints = self.pieces["time"]
        times = np.array([self.departures.min(), self.departures.max() + longest])
        times = np.concatenate(
            [times, breakpoints[(times[0] < breakpoints) & (breakpoints < times[1])]]
        )
        timing = sum(self.timing(node, times).max() for node in range(self.services))
        return float(1 + timing + 2 * self.items * self.cost[known].max(initial=0))


def graph_of(encoded: Encoded) -> Graph:
    problem, streets = encoded.problem, encoded.streets
    rules, depot = problem.rules[0], 2 * streets
    services = np.flatnonzero(problem.tasks["allowed"][:depot])
    sources = depot + np.arange(1 + encoded.shape.underway)
    nodes = np.zeros(len(services) + len(sources), NODE)
    nodes["task"] = np.concatenate([services, sources])
    nodes["item"] = np.concatenate([services // 2, sources - streets])
    tasks, targets = problem.tasks[nodes["task"]], problem.tasks[[*services, depot]]
    nodes["demand"] = tasks["demand"]

    lines = [_pieces(task, problem.curves) for task in tasks[: len(services)]]
    ends = np.cumsum([len(own) for own in lines])
    nodes["first"][1 : len(services)], nodes["last"][: len(services)] = ends[:-1], ends - 1
    pieces = np.array([piece for own in lines for piece in own], PIECE)

    links = np.ix_(tasks["row"], targets["column"])
    cost, step = problem.cost[links], problem.time[links] + tasks["duration"][:, None]
    cost[cost >= rules["unreachable"]] = math.inf
    cost[:, :-1][nodes["item"][:, None] == services // 2] = math.inf
    cost[len(services)] += rules["fixed_cost"]
    cost[len(services), -1] = math.inf

    ready, deadline = tasks["opens"][len(services) :], float(targets["closes"][-1])
    settled = float(pieces["until"][np.isfinite(pieces["until"])].max(initial=ready.max()))
    departures = np.stack([ready, ready], axis=1)
    departures[0, 1] = max(ready[0], min(settled, deadline))
    capacity = float(rules["capacity"]) + ROUNDING
    cost[nodes["demand"] > capacity] = math.inf
    return Graph(nodes, pieces, cost, step, departures, streets, capacity, deadline, settled)


def _pieces(task: Array, curves: Array) -> list[tuple[float, float, float, float]]:
    if task["curve_to"] > task["curve_from"]:
        points = curves[["time", "cost"]][task["curve_from"] : task["curve_to"]].tolist()
        pieces = [(t0, c0, (c1 - c0) / (t1 - t0), t1) for (t0, c0), (t1, c1) in pairwise(points)]
        return [*pieces[:-1], (*pieces[-1][:3], math.inf)]
    opens, closes, early, late = (float(task[key]) for key in ("opens", "closes", "early", "late"))
    pieces = [(opens, 0.0, -early, opens)] if early else []
    if not late:
        return [*pieces, (0.0, 0.0, 0.0, math.inf)]
    return [*pieces, (closes, 0.0, 0.0, closes), (closes, 0.0, late, math.inf)]
