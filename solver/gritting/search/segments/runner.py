"""Run coolings within a budget, and keep the best plan of them all."""

import math
from concurrent.futures import Executor
from functools import cached_property
from typing import NamedTuple

from solver.budget import MOST_STEPS, Allowance, Stopwatch
from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.plan import Routes
from solver.gritting.search.segments.annealer import Annealer, Costs
from solver.gritting.search.segments.coolings import Cooling
from solver.gritting.search.segments.links import new_links
from solver.gritting.search.segments.switches import DearSwitches, dear_switches
from solver.jit.kernels import Array

ROUNDS, SHORTEST_ROUND, LONGEST_ROUND = 30, 20_000, 5_000_000
"""A cooling has about so many rounds or more, each of a number of steps within these bounds."""
QUENCH = 0.97
"""The share of a cooling after which no change for the worse is made."""
TIGHTEN_AT, TIGHTEN_BY = 0.6, 1.7
"""From this share on, a round that ends infeasible raises the price of a breach by this factor."""
TIMING_SHARES = 1.5, 10.0
"""Timing counts for at most so many times the driving, at the start of a cooling and at its end."""
WRAP_UP = 2e-5
"""Seconds a street to keep back from a time limit, for turning the best plan into timed routes."""


class Plan(NamedTuple):
    routes: Routes
    costs: Costs

    @property
    def rank(self) -> tuple[float, float]:
        """Plans compare by how far they break the rules, and then by cost."""
        return self.costs.breach, self.costs.total


def _heaviest_weight(annealer: Annealer, share: float) -> float:
    """The most weight, up to 1, that timing may have at this share of a cooling.

    With too few vehicles, lateness would dwarf the temperature and the price of an overload.
    """
    (first, last), costs = TIMING_SHARES, annealer.costs()
    driving = max(costs.driving, annealer.scale * len(annealer.state.streets))
    most: float = first * (last / first) ** share**3 * driving
    return most / max(costs.timing, most)


class Runner:
    """Each cooling is given its end, as a share of the present allowance."""

    def __init__(self, encoded: Encoded, watch: Stopwatch, pool: Executor) -> None:
        self.encoded, self._watch, self._pool = encoded, watch, pool
        self.links, self.steps = new_links(encoded, watch.budget.threads)
        self.best = Plan((), Costs(math.inf, 0, 0, 0, math.inf))
        self.focus: Array | None = None
        """The streets at which changes start, if not all alike."""
        self.short_fleet = False
        """Whether every vehicle is called out, so that much of the work may have to be late."""
        self._streams = 0
        self.allow(MOST_STEPS)

    def allow(self, wanted: float) -> None:
        """Begin a new allowance, of so many steps or of what the budget has left."""
        reserve, self._began = WRAP_UP * self.encoded.streets, self.steps
        self._allowance = Allowance(self._watch, wanted, spent=self.steps, reserve=reserve)

    @property
    def taken(self) -> int:
        return self.steps - self._began

    @property
    def share(self) -> float:
        return self._allowance.share(self.taken)

    @property
    def expected(self) -> float:
        """The steps of the whole allowance."""
        return self._allowance.expected(self.taken)

    def annealer(self, routes: Routes) -> Annealer:
        """Price some routes, ready for a cooling with random numbers of its own."""
        self._streams += 1
        seeds = [self._watch.budget.seed % 2**64, self._streams]
        annealer = Annealer(self.encoded, self.links, routes, seeds)
        self.steps += annealer.steps
        self._keep_if_best(annealer)
        return annealer

    def cool(self, annealer: Annealer, cooling: Cooling, until: float, free_from: float) -> Plan:
        """The plan that a cooling ends with. From its share `free_from`, the fleet may change."""
        began, factor = self.share, 1.0
        if self.focus is not None:
            annealer.focus = self.focus
        while (spent := self.share) < until:
            share, length = (spent - began) / (until - began), self.expected * (until - began)
            steps = min(max(length / ROUNDS, SHORTEST_ROUND), LONGEST_ROUND, length * (1 - share))
            steps = max(min(steps, self._allowance.left(self.taken)), 1)
            now, urgent, before = cooling.at(share), share > TIGHTEN_AT, annealer.steps
            now = now._replace(price=now.price * factor)
            if cooling.first.weight < 1 and self.short_fleet:
                now = now._replace(weight=min(now.weight, _heaviest_weight(annealer, share)))
            if share + steps / length > QUENCH:
                now = now._replace(temperature=0)
            annealer.price_switches(self._dear if share < cooling.dear_switches_until else None)
            annealer.allow_waiting(share >= cooling.waiting_from)
            annealer.anneal(now, steps, self._pool, free_fleet=share >= free_from, urgent=urgent)
            self.steps += annealer.steps - before
            if self._keep_if_best(annealer).breach and urgent:
                factor = min(factor * TIGHTEN_BY ** (ROUNDS * steps / length), 1e6)
        return Plan(annealer.routes(), annealer.costs())

    @cached_property
    def _dear(self) -> DearSwitches | None:
        return dear_switches(self.encoded, self.links)

    def _keep_if_best(self, annealer: Annealer) -> Costs:
        costs, min_gain = annealer.costs(), self.encoded.problem.rules["min_gain"][0]
        if (costs.breach, costs.total + 1e3 * min_gain) < self.best.rank:
            self.best = Plan(annealer.routes(), costs)
        progress, best = self._watch.budget.progress, self.best.costs
        if progress and not best.breach:
            progress(self.share, self.encoded.base_cost + best.total - best.unpaid)
        return costs
