"""`search`: cool each category's plan from hot to cold, with deadlines before cost."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat

import numpy as np

from solver.budget import Allowance, Stopwatch
from solver.jit.kernels import Array
from solver.jit.meter import new_meter, seed_stream, supervise
from solver.rescue.annealing import Chain, anneal, recreate, value
from solver.rescue.encoding import Encoded
from solver.rescue.model import GRACE
from solver.rescue.paper import by_deadline
from solver.rescue.problem import Plan, Problem, new_plan
from solver.rescue.routes import retime

_STEPS_PER_STOP, _MOST_STEPS = 50_000, 5_000_000
"""The work of a re-plan at an effort of 1: so much for each stop, up to a limit."""
_AFRESH = 30
"""How much more work a plan from nothing gets than a re-plan."""
_ROUNDS, _LONGEST_ROUND = 20, 2_000_000
"""The temperature falls in at least so many stages, each of at most so many steps."""
_HOT, _COLD = 0.5, 0.01
"""Temperatures, in units of what a typical request loses by waiting for one more visit."""


def search(categories: Sequence[Encoded], watch: Stopwatch, afresh: bool) -> list[Plan] | None:
    """A plan for each category, or None if the budget runs out before there is any."""
    budget, meter = watch.budget, categories[0].problem.meter
    plans = supervise(watch, meter, lambda: [_first_plan(c) for c in categories])
    if meter["steps"][0] > meter["limit"][0]:
        return None
    # Small categories are soon solved, so large ones get more than their share.
    sizes = [float(plan.routes["size"].sum() - len(plan.routes)) for plan in plans]
    shares = [size**1.5 / sum(other**1.5 for other in sizes) for size in sizes]
    steps = min(_STEPS_PER_STOP * sum(sizes), _MOST_STEPS) * (_AFRESH if afresh else 1)
    allowance = Allowance(watch, steps * budget.effort, usable=0.8, spent=int(meter["steps"][0]))
    stint = min(allowance.expected(0) / _ROUNDS, _LONGEST_ROUND)
    teams = [
        [_Worker(encoded, plan, budget.seed, thread) for thread in range(budget.threads)]
        for encoded, plan in zip(categories, plans, strict=True)
    ]
    done = 0
    with ThreadPoolExecutor(budget.threads) as pool:
        spread = pool.map if budget.threads > 1 else map
        while (share := allowance.share(done)) < 1:
            for team, part in zip(teams, shares, strict=True):
                list(spread(_Worker.walk, team, repeat(share), repeat(math.ceil(stint * part))))
            done = sum(team[0].steps for team in teams)
            if budget.progress:
                budget.progress(allowance.share(done), sum(_best(team).cost for team in teams))
    meter["steps"] += done
    return [_best(team).chain.best for team in teams]


def _first_plan(encoded: Encoded) -> Plan:
    """The current plan with the new calls put in, unless `edf` does better."""
    fallback = by_deadline(encoded)
    set_penalties(encoded)
    problem, plan = encoded.problem, encoded.start(keep=True)
    recreate(problem, plan, np.zeros(len(problem.needs), np.int64), True)
    for unit in range(len(problem.units)):
        retime(problem, fallback, unit)
    return min(plan, fallback, key=lambda each: value(problem, each))


class _Worker:
    """One chain of plans, with its own scratch space and random numbers."""

    def __init__(self, encoded: Encoded, plan: Plan, seed: int, thread: int) -> None:
        needs, meter = encoded.problem.needs.copy(), new_meter()
        seed_stream(meter, seed, thread, int(encoded.problem.units["ready"].max()))
        self._problem = encoded.problem._replace(needs=needs, meter=meter)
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


def _best(team: Sequence[_Worker]) -> _Worker:
    return min(team, key=lambda worker: worker.value)


def _copy(plan: Plan) -> Plan:
    copy, used = new_plan(*plan.stops.shape), plan.routes["size"].max() + 1
    copy.stops[:, :used], copy.routes[:] = plan.stops[:, :used], plan.routes
    return copy


_MARGIN = 2.0
"""How many times the longest delay so far a visit should be ahead of its deadline."""
_MOST_MARGIN = 1 / 3
"""As a share of the time from a call to its deadline."""


def set_penalties(encoded: Encoded) -> None:
    problem = encoded.problem
    needs = problem.needs
    # Hurrying to a deadline that is lost anyway would only hold up others.
    lost = np.array([need.missed for need in encoded.needs]) | _hopeless(problem)
    needs["deadline"][1:][lost] = math.inf
    widest = _MARGIN * encoded.longest_delay
    allowed = needs["deadline"] - needs["release"]
    needs["safe"] = needs["deadline"] - np.minimum(widest, _MOST_MARGIN * allowed)
    weight = float(np.sum(needs["priority"] * needs["people"]))
    longest = 2 * round_trips(problem).max() + needs["stay"].max()
    span = 1 + max(needs["release"].max(), problem.units["ready"].max()) + encoded.visits * longest
    # A miss outweighs any cost and risk, and risk outweighs the cost of avoiding it.
    problem.penalties[0] = (weight * (span + encoded.visits * widest), weight)


def round_trips(problem: Problem) -> Array:
    """From the depot to each need and unit and back, for the slowest unit."""
    places = np.concatenate([problem.needs["place"][1:], problem.units["place"]])
    return (problem.travel[0, places] + problem.travel[places, 0]) * problem.units["slowness"].max()


def _hopeless(problem: Problem) -> Array:
    """The needs that would be late even if every unit served nobody else."""
    needs, units, travel = problem.needs[1:], problem.units[:, np.newaxis], problem.travel
    places, slowness = needs["place"], units["slowness"]
    drive = np.minimum(travel[units["place"], places], travel[0, places]) * slowness
    spare = needs["deadline"] + GRACE - np.maximum(units["ready"], needs["release"]) - drive
    cycle = (travel[0, places] + travel[places, 0]) * slowness + needs["stay"]
    visits = np.where(spare < 0, 0, 1 + spare // np.maximum(cycle, 1e-9))
    return (visits * units["capacity"]).sum(axis=0) < needs["people"]
