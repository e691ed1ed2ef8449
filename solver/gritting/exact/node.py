"""The work on one branch: price, list the routes that are left, cut, and split."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solver.gritting.exact.columns import Branch, Columns, undecided
from solver.gritting.exact.completion import Resolution
from solver.gritting.exact.cuts import Cut, Districts, violated
from solver.gritting.exact.graph import Graph
from solver.gritting.exact.incumbent import Incumbent
from solver.gritting.exact.master import Master, Relaxed
from solver.gritting.exact.meter import Meter, StoppedError
from solver.gritting.exact.pricing import Pricing

COARSE, MEDIUM, FINE = (
    Resolution(3, 64, 24, 3e7),
    Resolution(5, 128, 32, 3e8),
    Resolution(7, 256, 48, 3e9),
)
COLUMNS_AT_ONCE, CUTS_AT_ONCE = 150, 30
"""The most that one round adds to the master problem."""
COLUMNS_HANDED_DOWN = 600
"""How many of a branch's cheapest routes its halves start from."""
BORDER_ROUNDS = 25
"""The most rounds of border cuts in one branch."""
PAIRS_TRIED = 8
"""How many pairs of streets strong branching compares."""


class Params(NamedTuple):
    """The tuning of the proof. None of it changes the optimum."""

    ladder: tuple[tuple[Resolution, int], ...] = (
        (COARSE, 300),
        (MEDIUM, 3_000),
        (FINE, 30_000),
        (FINE, 2_000_000),
    )
    """Ever finer bounds and wider beams, each tried when the one before finds no route."""
    pool: int = 400_000
    """The most routes that are listed, and the most labels of one length on the way."""
    cuts: bool = True


@dataclass
class Node:
    branch: Branch
    bound: float
    columns: Columns
    cuts: tuple[Cut, ...] = ()
    pool: Columns | None = None
    """Every route that a better plan could use, once they are few enough to list."""
    too_wide: float = math.inf
    """The last gap at which they were not."""

    @property
    def memory(self) -> int:
        return self.columns.memory + (self.pool.memory if self.pool else 0)


@dataclass
class NodeSolver:
    """Solves the branches of one tree."""

    graph: Graph
    pricing: Pricing
    districts: Districts
    best: Incumbent
    meter: Meter
    params: Params
    _labels: int = 0
    """How many the last pricing took."""

    def work_on(self, node: Node) -> list[Node]:
        """Raise the node's bound, and return its halves unless that settles it."""
        best, depot = self.best, self.graph.streets
        columns = node.columns + best.columns
        master = Master(node.branch, depot, columns[node.branch.allows(columns.has)], best.scale)
        master.cut(node.cuts)
        gaps: list[float] = []
        rounds = 0
        while True:
            relaxed, bound = self._converge(node, master)
            used, shares = relaxed.used, relaxed.shares
            if node.bound > best.cutoff:
                return []
            if relaxed.short:
                master.raise_penalty()
                continue
            if not (pairs := undecided(used, shares, depot, PAIRS_TRIED)):
                if not best.offer(used.distinct()) or node.bound > best.cutoff:
                    return []
                # The tolerance has shrunk with the best cost, so the bound must be made sharper.
                master = self._tidied(node, master, relaxed)
                continue
            if rounds < BORDER_ROUNDS and self._add_borders(master, relaxed):
                rounds += 1
                continue
            gaps.append(best.cutoff - bound)
            halves = node.branch.by_fleet(float(shares[used.has[depot]].sum()))
            self._narrow(node, relaxed, gaps[-1], quickly=bool(halves))
            if halves and node.pool is None:
                break
            stalling = len(gaps) > 3 and gaps[-1] > 0.9 * gaps[-4]
            affordable = node.pool is not None or self._labels < 200_000
            if stalling or not affordable or not self.params.cuts:
                break
            self.meter.spend(depot * (3_000 + depot**2))
            if not (cuts := violated(used, shares, depot, CUTS_AT_ONCE)):
                break
            if len(master.columns) > 2 * COLUMNS_HANDED_DOWN or len(gaps) % 3 == 0:
                master = self._tidied(node, master, relaxed)
            master.cut(cuts)
        halves = halves or max(
            map(node.branch.by_pair, pairs), key=lambda two: self._gain(master, relaxed, two)
        )
        handed = replace(node, columns=_cheapest(master, relaxed), cuts=tuple(relaxed.duals.cuts))
        return [
            replace(handed, branch=half, pool=node.pool and node.pool[half.allows(node.pool.has)])
            for half in halves
        ]

    def _add_borders(self, master: Master, relaxed: Relaxed) -> bool:
        if not self.params.cuts:
            return False
        self.meter.spend(self.districts.steps)
        borders = self.districts.violated(relaxed.used, relaxed.shares, CUTS_AT_ONCE)
        master.cut(borders)
        return bool(borders)

    def _tidied(self, node: Node, master: Master, relaxed: Relaxed) -> Master:
        """Without the dearest routes, and the cuts that do not bind."""
        tidy = Master(node.branch, self.graph.streets, _cheapest(master, relaxed), self.best.scale)
        tidy.cut(list(relaxed.duals.cuts))
        return tidy

    def _converge(self, node: Node, master: Master) -> tuple[Relaxed, float]:
        """Add routes until none helps. Returns the solution, and the bound from its prices."""
        while True:
            relaxed = master.solve(self.meter)
            price = self._price if node.pool is None else self._look_up
            added, least = price(node, master, relaxed)
            bound = relaxed.duals.bound(node.branch, self.graph.streets, least)
            node.bound = max(node.bound, bound)
            if not added or node.bound > self.best.cutoff:
                return relaxed, bound

    def _price(self, node: Node, master: Master, relaxed: Relaxed) -> tuple[bool, float]:
        """Whether the master problem has grown, and a reduced cost that no route is below."""
        least, duals = -math.inf, relaxed.duals
        # Above the cutoff, routes that could not bring the value back under it do not matter.
        excess = duals.bound(node.branch, self.graph.streets, 0) - self.best.cutoff
        threshold = -max(self._noise(node), 0.9 * excess / self._routes(node))
        for rung, (resolution, beam) in enumerate(self.params.ladder):
            if rung == 2 and self._add_borders(master, relaxed):
                return True, least
            found = self.pricing.find(
                duals, node.branch, threshold, resolution, beam, COLUMNS_AT_ONCE
            )
            least, self._labels = max(least, found.least), found.labels
            node.bound = max(node.bound, duals.bound(node.branch, self.graph.streets, least))
            added = master.add(found.columns)
            if added or found.complete or node.bound > self.best.cutoff:
                return added, least
        raise StoppedError

    def _look_up(self, node: Node, master: Master, relaxed: Relaxed) -> tuple[bool, float]:
        assert node.pool is not None
        self.meter.spend(len(node.pool) * (self.graph.items + len(relaxed.duals.tolls)) / 8)
        reduced = relaxed.duals.reduced(node.pool)
        helpful = np.flatnonzero(reduced < -self._noise(node))
        chosen = helpful[np.argsort(reduced[helpful], kind="stable")[:COLUMNS_AT_ONCE]]
        return master.add(node.pool[chosen]), float(reduced.min(initial=0))

    def _noise(self, node: Node) -> float:
        """A reduced cost that could not use up the tolerance, even if every route had it."""
        return self.best.tolerance / (4 * self._routes(node))

    def _routes(self, node: Node) -> int:
        """No plan has more."""
        return node.branch.most + len(self.graph.departures)

    def _narrow(self, node: Node, relaxed: Relaxed, gap: float, quickly: bool) -> None:
        """A better plan has no route whose reduced cost is above the gap."""
        if node.pool is not None:
            node.pool = node.pool[relaxed.duals.reduced(node.pool) <= gap]
        elif self.params.pool and gap < 0.7 * node.too_wide:
            tries = [(MEDIUM, self.params.pool // 40), (FINE, self.params.pool)]
            for resolution, most in tries[: 1 if quickly else 2]:
                found = self.pricing.find(
                    relaxed.duals, node.branch, gap, resolution, most, most, listing=True
                )
                if found.complete:
                    node.pool = found.columns
                    return
            if not quickly:
                node.too_wide = gap

    def _gain(self, master: Master, relaxed: Relaxed, halves: list[Branch]) -> float:
        values = (min(master.trial(half, self.meter), self.best.cutoff) for half in halves)
        return math.prod(max(value - relaxed.value, self.best.tolerance) for value in values)


def _cheapest(master: Master, relaxed: Relaxed) -> Columns:
    order = np.argsort(relaxed.duals.reduced(master.columns), kind="stable")
    return relaxed.used + master.columns[order[:COLUMNS_HANDED_DOWN]]
