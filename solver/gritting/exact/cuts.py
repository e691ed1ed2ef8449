"""The cuts that tighten the master problem, and its prices.

A *triple* is a subset-row cut: of any three streets, at most one route of a plan serves two or
more. A *border* is an odd or a capacity cut of arc routing: every route crosses the border of a
district an even number of times, and enough routes must enter to carry the district's salt.
"""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.exact.columns import Branch, Columns, sharing
from solver.jit.kernels import Array

VIOLATION = 0.02
"""A cut that is broken by less than this is not worth adding."""
CUTS_PER_STREET = 4
"""In one round. Cuts that overlap more than this add little to each other."""


class Triple(NamedTuple):
    first: int
    second: int
    third: int

    @property
    def limit(self) -> int:
        return 1

    def row(self, columns: Columns) -> Array:
        first, second, third = (columns.has[street] for street in self)
        return (first & second) | (third & (first | second))


def violated(used: Columns, shares: Array, streets: int, count: int) -> list[Triple]:
    """The cuts that these shares of routes break most."""
    has, both = used.has[:streets], sharing(used, shares)[:streets, :streets]
    found: list[tuple[float, Triple]] = []
    for first in range(streets - 2):
        own, rest = has[first], slice(first + 1, None)
        others = has[rest][:, own]
        all_three = np.einsum("ir,jr->ij", others * shares[own], others)
        sums = both[first, rest, None] + both[first, rest] + both[rest, rest] - 2 * all_three
        pairs = np.argwhere(np.triu(sums, 1) > 1 + VIOLATION).tolist()
        found += [
            (-round(sums[a, b], 9), Triple(first, first + 1 + a, first + 1 + b)) for a, b in pairs
        ]
    chosen: list[Triple] = []
    uses: Counter[int] = Counter()
    for _, triple in sorted(found):
        if len(chosen) < count and all(uses[street] < CUTS_PER_STREET for street in triple):
            chosen.append(triple)
            uses.update(triple)
    return chosen


MOST_PLACES = 300
"""The search for districts is cubic in this."""


@dataclass(frozen=True)
class Border:
    """In the master problem it is negated, to be an upper limit like the other cuts."""

    name: bytes
    limit: int
    ends_inside: Array = field(compare=False)
    starts_inside: Array = field(compare=False)
    """For each task, and for the depot."""

    def crossings(self) -> Array:
        """For the drive from each task to each other."""
        return self.ends_inside[:, None] != self.starts_inside

    def row(self, columns: Columns) -> Array:
        return -columns.along(self.crossings())


class Districts:
    """A place is a junction or, to be safe, several that cost nothing to move between."""

    def __init__(self, encoded: Encoded, capacity: float) -> None:
        depot = 2 * encoded.streets
        tasks = encoded.problem.tasks[: depot + 1]
        allowed = np.append(tasks["allowed"][:depot], True)
        same = encoded.problem.cost[np.ix_(tasks["row"], tasks["column"])] == 0
        same[depot, depot] = True
        turned = np.flatnonzero(allowed[:depot] & allowed[np.arange(depot) ^ 1])
        same[turned, turned ^ 1] = True
        ends, starts = np.arange(depot + 1), np.full(depot + 1, -1)
        while True:
            spread = np.where(same, ends[:, None], depot + 1 + np.arange(depot + 1)).min(axis=0)
            if (spread == starts).all():
                break
            starts = spread
            ends = np.minimum(ends, np.where(same, starts, 2 * depot + 2).min(axis=1))
        places, numbers = np.unique([ends, starts], return_inverse=True)
        self._ends, self._starts = numbers.reshape(2, -1)
        self._size, self._capacity = len(places), capacity
        # A vehicle on the road is not on a round trip, and both arguments need those.
        self._usable = self._size <= MOST_PLACES and not encoded.shape.underway
        ways = np.arange(0, depot, 2) + ~allowed[:depot:2]
        self._streets = self._starts[ways], self._ends[ways]
        self._demands = tasks["demand"][ways]

    @property
    def steps(self) -> int:
        return self._usable * self._size * (10_000 + self._size * len(self._demands))

    def violated(self, used: Columns, shares: Array, count: int) -> list[Border]:
        if not self._usable:
            return []
        driven, served = np.zeros((2, self._size, self._size))
        drives = self._ends[used.tasks[:, :-1]], self._starts[used.tasks[:, 1:]]
        np.add.at(driven, drives, shares[:, None])
        np.add.at(served, self._streets, 1)
        driven, served = driven + driven.T, served + served.T
        for flows in (driven, served):
            np.fill_diagonal(flows, 0)
        inside = np.concatenate([_grown(driven), _grown(driven + served)])
        inside ^= inside[:, self._ends[-1], None]
        inside = np.unique(inside, axis=0)
        one, other = (inside[:, ends] for ends in self._streets)
        across = (one != other).sum(axis=1)
        routes = np.ceil(((one | other) * self._demands).sum(axis=1) / self._capacity - 1e-9)
        least = np.maximum(2 * routes - across, across % 2)
        lack = least - (np.einsum("sp,pq->sq", inside, driven) * ~inside).sum(axis=1)
        worst = np.lexsort((inside.sum(axis=1), -lack.round(6)))[:count]
        return [
            Border(district.tobytes(), -int(limit), district[self._ends], district[self._starts])
            for district, limit, by in zip(inside[worst], least[worst], lack[worst], strict=True)
            if by > VIOLATION
        ]


def _grown(flows: Array) -> Array:
    """Districts grown from each place, always by the place that keeps the border's flow least."""
    seeds = np.arange(len(flows))
    inside, change = np.eye(len(flows), dtype=np.bool_), flows.sum(axis=1) - 2 * flows
    districts = [inside.copy()]
    for _ in range(len(flows) - 2):
        joined = np.where(change < flows.sum(axis=1) - 1e-9, change, change + 1e6)
        taken = np.where(inside, np.inf, joined.round(6)).argmin(axis=1)
        inside[seeds, taken] = True
        change -= 2 * flows[taken]
        districts.append(inside.copy())
    return np.concatenate(districts)


Cut = Triple | Border


@dataclass(frozen=True)
class Duals:
    items: Array
    cuts: dict[Cut, float]
    """The price of each cut that binds, above 0."""

    @cached_property
    def tolls(self) -> dict[Triple, float]:
        return {cut: price for cut, price in self.cuts.items() if isinstance(cut, Triple)}

    @cached_property
    def rebates(self) -> Array | None:
        """What the borders take off the drive from each task to each other, if any binds."""
        parts = [p * cut.crossings() for cut, p in self.cuts.items() if isinstance(cut, Border)]
        return sum(parts) if parts else None

    def reduced(self, columns: Columns) -> Array:
        cost = columns.cost.copy()
        for has, dual in zip(columns.has, self.items, strict=True):
            cost -= has * dual
        for triple, toll in self.tolls.items():
            cost += triple.row(columns) * toll
        return cost if self.rebates is None else cost - columns.along(self.rebates)

    def bound(self, branch: Branch, depot: int, least: float) -> float:
        """No plan of the branch costs less, if no route's reduced cost is below `least`.

        This is the Lagrangian bound. It holds for any prices, so HiGHS need not be trusted.
        """
        fleet, least = self.items[depot], min(least, 0.0)
        rows = self.items.sum() - fleet - sum(cut.limit * p for cut, p in self.cuts.items())
        fresh = min(routes * (fleet + least) for routes in (branch.fewest, branch.most))
        return float(rows + fresh + (len(self.items) - depot - 1) * least)
