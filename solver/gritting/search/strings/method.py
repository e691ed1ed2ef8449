"""Cool one plan from hot to cold, and keep the best of each region that it passes."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.budget import Allowance, Stopwatch, search_steps
from solver.gritting.encode.encoding import Answer, Encoded
from solver.gritting.search.strings.neighbours import nearest_streets, ranking_steps
from solver.gritting.search.strings.params import temperatures
from solver.gritting.search.strings.threads import Threads
from solver.gritting.search.strings.tours import Tour, assign, recombine, total
from solver.gritting.timing.evaluate import price

SHORTEST_ROUND, LONGEST_ROUND = 100_000, 2_000_000
"""The steps of a round: a thread's work between two looks at the budget."""
SHARED_ROUND = 1000
"""The most steps a street in a round, when threads share a plan: no street leaves its region."""
ROUNDS = 16
"""The fewest rounds in a cooling."""
FEW = 40
"""With fewer streets than this, a re-plan works on all of them alike."""
TRIALS = 4
"""A mixed fleet's first plan begins with so many hot coolings, which take half the work. Which
vehicles go out is settled while a plan is hot, so the last cooling goes on from the best."""
RIDGE = 5
"""How much hotter a cooling begins if it is to cross high ridges, such as a fixed cost."""
WRAP_UP = 4e-5
"""Seconds a street to keep back from a time limit, for turning the best plan into timed routes."""


def _current(encoded: Encoded) -> tuple[list[Tour], list[int], bool]:
    """The tours to start from, the streets that they lack, and whether they would do as a plan."""
    work, tours, feasible = encoded.workspace(), [], True
    for slot, route in enumerate(encoded.current):
        if encoded.served(route) or slot < encoded.shape.underway:
            whole = encoded.whole(slot, route)
            value, keeps_rules = price(encoded.of(slot).problem, work, whole)
            tours.append(Tour(int(whole[0]), list(route), value, encoded.kinds[slot]))
            feasible &= keeps_rules
    missing = encoded.missing(encoded.current)
    return tours, missing, feasible and not missing


def _soonest(encoded: Encoded) -> set[int] | None:
    """The third of the streets that are due first. The rest will be planned again anyway."""
    streets = encoded.problem.tasks[: len(encoded.ways) : 2]
    if len(streets) < FEW or not (streets["late"] > 0).all():
        return None
    return set(np.argsort(streets["closes"], kind="stable")[: len(streets) // 3].tolist())


def ruin_and_recreate(encoded: Encoded, watch: Stopwatch) -> Answer:
    budget, threads = watch.budget, watch.budget.threads
    start, missing, usable = _current(encoded)
    wanted = search_steps(encoded.streets, budget.effort, afresh=not usable)
    allowance = Allowance(watch, wanted, reserve=WRAP_UP * encoded.streets)
    setting_up = ranking_steps(encoded.streets)
    if usable and allowance.share(2 * setting_up) == 1:
        return Answer(encoded.current, 1, finished=not watch.cancelled)

    # A small problem gains more from several coolings than from one slow one.
    coolings = allowance.expected(0) / max(
        45 * encoded.streets**3, SHORTEST_ROUND * encoded.streets
    )
    apart = coolings >= threads
    coolings = max(int(coolings / threads), 1)
    soon = _soonest(encoded) if usable and coolings < 3 else None
    coolings = 3 if soon else coolings
    trials = TRIALS if encoded.by_type and not usable and coolings < 2 * TRIALS else 0
    coolings = max(coolings, 2 * trials)
    round_steps = max(allowance.expected(0) / coolings / ROUNDS, SHORTEST_ROUND)
    round_steps = min(round_steps, LONGEST_ROUND * threads)
    if threads > 1 and not apart:
        round_steps = min(round_steps, SHARED_ROUND * encoded.streets * threads)
    best = start if usable else None
    most_steps = math.inf if budget.steps is None else budget.steps
    with ThreadPoolExecutor(threads) as pool:
        team = Threads(encoded, nearest_streets(encoded.problem), budget.seed, threads, pool)
        team.begin(start, missing, apart)
        share, cooling, steps, pace = 0.0, 0, 0.0, 0.0
        while True:
            span = trials if 0 < trials <= cooling else 1
            length = allowance.expected(team.steps) / coolings * span
            worked = len(soon) if soon and cooling > 0 else encoded.streets
            hot, cold = temperatures(encoded, best, team.scale, not usable, pace * length / worked)
            hot *= RIDGE if cooling < trials or cooling % 4 == 3 else 1
            phase, stride = (share * coolings - cooling) / span, steps / length
            now, then = (hot * (cold / hot) ** min(at, 1) for at in (phase, phase + stride))
            plans = team.anneal(now, then, math.ceil(steps), racing=allowance.steps == math.inf)
            if usable and setting_up + team.steps > most_steps:
                break  # An iteration ran past the window, so this round came too late to count.
            for found in plans:
                best = found if best is None else recombine(encoded, best, found)
            pace = team.iterations / team.steps
            share = allowance.share(setting_up + team.steps)
            if budget.progress and best is not None:
                budget.progress(share, encoded.base_cost + total(best))
            if share == 1:
                break
            if (reached := min(int(share * coolings), trials or coolings)) > cooling:
                cooling = reached
                if best and (soon or cooling == trials):
                    team.begin(best, (), apart)
                else:
                    team.begin(start, missing, apart)
                team.focus(soon or range(encoded.streets))
            steps = max(min(round_steps, allowance.left(setting_up + team.steps)), threads)
    taken = setting_up + team.steps
    if usable and best is not None:
        best, taken = recombine(encoded, start, best), int(min(taken, most_steps))
    in_time = taken <= most_steps
    # Finding no plan in under a third of the usual steps is put down to the limit, not the problem.
    fair_try = 3 * taken >= search_steps(encoded.streets, budget.effort, afresh=True)
    finished = in_time and not watch.cancelled and (best is not None or fair_try)
    return Answer(None if best is None else assign(encoded, best), taken, finished)
