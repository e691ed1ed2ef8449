"""`search`: cool each category's plan from hot to cold, with deadlines before cost."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat

import numpy as np

from solver.budget import SECONDS_PER_STEP
from solver.jit import rng
from solver.jit.stopwatch import Stopwatch
from solver.rescue.annealing import Chain, anneal, recreate, value
from solver.rescue.paper import by_deadline
from solver.rescue.penalties import round_trips, set_penalties
from solver.rescue.posing import Posed
from solver.rescue.problem import Plan, new_plan
from solver.rescue.routes import retime
from solver.rescue.supervision import supervise

_STEPS_PER_STOP = 50_000
_MOST_STEPS = 5_000_000
_AFRESH = 30
"""How much more work a plan from nothing gets than a re-plan."""
_ROUNDS = 20
_LONGEST_ROUND = 2_000_000
_HOT, _COLD = 0.5, 0.01
"""Temperatures, in units of what a typical request loses by waiting for one more visit."""


def search(categories: Sequence[Posed], watch: Stopwatch, afresh: bool) -> list[Plan] | None:
    """None if the budget runs out before there is any plan."""
    budget, meter = watch.budget, categories[0].problem.meter
    plans = supervise(watch, meter, lambda: [_first_plan(c) for c in categories])
    if plans is None:
        return None
    # Small categories are soon solved, so large ones get more than their share.
    sizes = [float(plan.routes["size"].sum() - len(plan.routes)) for plan in plans]
    shares = [size**1.5 / sum(other**1.5 for other in sizes) for size in sizes]
    steps = min(_STEPS_PER_STOP * sum(sizes), _MOST_STEPS) * (_AFRESH if afresh else 1)
    steps *= budget.effort
    seconds = math.inf
    if budget.seconds is not None:
        seconds = budget.seconds * (0.98 if steps == math.inf else 0.7) - watch.seconds
    if budget.steps is not None:
        steps = min(steps, 0.8 * (budget.steps - int(meter["steps"][0])))
    teams = [
        [_Walker(posed, plan, budget.seed, thread) for thread in range(budget.threads)]
        for posed, plan in zip(categories, plans, strict=True)
    ]
    began, done = watch.seconds, 0
    with ThreadPoolExecutor(budget.threads) as pool:
        spread = pool.map if budget.threads > 1 else map
        while steps >= 1 and seconds > 0 and not watch.cancelled:
            share = max(done / steps, (watch.seconds - began) / seconds)
            if budget.progress:
                budget.progress(min(share, 1), sum(_best(team).cost for team in teams))
            if share >= 1:
                break
            stint = min(min(steps, seconds / SECONDS_PER_STEP) / _ROUNDS, _LONGEST_ROUND)
            for team, part in zip(teams, shares, strict=True):
                list(spread(_Walker.walk, team, repeat(share), repeat(math.ceil(stint * part))))
            done = sum(team[0].steps for team in teams)
    meter["steps"] += done
    return [_best(team).chain.best for team in teams]


def _first_plan(posed: Posed) -> Plan:
    """The current plan with the new calls put in, unless `edf` does better."""
    fallback = by_deadline(posed)
    set_penalties(posed)
    problem, plan = posed.problem, posed.start(keep=True)
    recreate(problem, plan, np.zeros(len(problem.needs), np.int64), True)
    for unit in range(len(problem.units)):
        retime(problem, fallback, unit)
    return min(plan, fallback, key=lambda each: value(problem, each))


class _Walker:
    """One chain of plans, with its own scratch space and random numbers."""

    def __init__(self, posed: Posed, plan: Plan, seed: int, thread: int) -> None:
        needs, meter = posed.problem.needs.copy(), posed.problem.meter.copy()
        meter["steps"], meter["limit"] = 0, np.iinfo(np.int64).max
        rng.seed(meter, seed, thread, int(posed.problem.units["ready"].max()))
        self._problem = posed.problem._replace(needs=needs, meter=meter)
        plan.routes["touched"] = 0
        trial, kept, best = (_copy(plan) for _ in range(3))
        self.chain = Chain(trial, kept, best, np.zeros(len(needs), np.int64))
        visit = needs["stay"][1:].mean() + round_trips(self._problem).mean() / 2
        self._scale = float(visit * np.median((needs["priority"] * needs["people"])[1:]))

    def walk(self, share: float, steps: int) -> None:
        anneal(self._problem, self.chain, self._scale * _HOT * (_COLD / _HOT) ** share, steps)

    @property
    def steps(self) -> int:
        return int(self._problem.meter["steps"][0])

    @property
    def cost(self) -> float:
        return float(self.chain.best.routes["cost"].sum())

    @property
    def value(self) -> float:
        # On a meter of its own, so that showing progress changes no plan.
        return value(self._problem._replace(meter=self._problem.meter.copy()), self.chain.best)


def _best(team: Sequence[_Walker]) -> _Walker:
    return min(team, key=lambda walker: walker.value)


def _copy(plan: Plan) -> Plan:
    copy, used = new_plan(*plan.stops.shape), plan.routes["size"].max() + 1
    copy.stops[:, :used], copy.routes[:] = plan.stops[:, :used], plan.routes
    return copy
