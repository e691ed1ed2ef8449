"""`search`: cool one plan from hot to cold, and keep the best of each region that it passes."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.gritting.encode.encoding import Answer, Posed
from solver.gritting.search.allowance import Allowance
from solver.gritting.search.crew import Crew
from solver.gritting.search.heat import temperatures
from solver.gritting.search.neighbours import nearest_streets, ranking_steps
from solver.gritting.search.tours import Tour, assign, recombine, total
from solver.gritting.timing.evaluate import price
from solver.jit.stopwatch import Stopwatch

LONGEST_ROUND = 2_000_000
SHORTEST_ROUND = 100_000
SHARED_ROUND = 1000
"""Steps a street for each thread. No street crosses between regions until they are drawn afresh."""
ROUNDS = 16
FEW = 40


def _current(posed: Posed) -> tuple[list[Tour], list[int], bool]:
    """The tours to start from, the streets that they lack, and whether they would do as a plan."""
    desk, tours, lawful = posed.desk(), [], True
    for slot, route in enumerate(posed.current):
        if posed.served(route) or slot < posed.shape.underway:
            whole = posed.whole(slot, route)
            value, keeps_rules = price(posed.problem, desk, whole)
            tours.append(Tour(int(whole[0]), list(route), value))
            lawful &= keeps_rules
    missing = posed.missing(posed.current)
    return tours, missing, lawful and not missing


def _soonest(posed: Posed) -> set[int] | None:
    """The third of the streets that are due first. The rest will be planned again anyway."""
    streets = posed.problem.tasks[: len(posed.ways) : 2]
    if len(streets) < FEW or not (streets["late"] > 0).all():
        return None
    return set(np.argsort(streets["closes"], kind="stable")[: len(streets) // 3].tolist())


def search(posed: Posed, watch: Stopwatch) -> Answer:
    budget, threads = watch.budget, watch.budget.threads
    posed.problem.rules["centred"] = True
    start, missing, usable = _current(posed)
    allowance = Allowance(posed, watch, afresh=not usable)
    setting_up = ranking_steps(posed.streets)
    if usable and allowance.share(2 * setting_up) == 1:
        return Answer(posed.current, 1, finished=not watch.cancelled)

    # A small problem gains more from several coolings than from one slow one.
    coolings = allowance.expected(0) / max(45 * posed.streets**3, SHORTEST_ROUND * posed.streets)
    apart = coolings >= threads
    coolings = max(int(coolings / threads), 1)
    soon = _soonest(posed) if usable and coolings < 3 else None
    coolings = 3 if soon else coolings
    round_steps = max(allowance.expected(0) / coolings / ROUNDS, SHORTEST_ROUND)
    round_steps = min(round_steps, LONGEST_ROUND * threads)
    if threads > 1 and not apart:
        round_steps = min(round_steps, SHARED_ROUND * posed.streets * threads)
    best = start if usable else None
    most_steps = math.inf if budget.steps is None else budget.steps
    with ThreadPoolExecutor(threads) as pool:
        crew = Crew(posed, nearest_streets(posed.problem), budget.seed, threads, pool)
        crew.begin(start, missing, apart)
        share, cooling, steps, pace = 0.0, 0, 0.0, 0.0
        while True:
            length = allowance.expected(crew.steps) / coolings
            worked = len(soon) if soon and cooling > 0 else posed.streets
            hot, cold = temperatures(posed, best, crew.scale, not usable, pace * length / worked)
            hot *= 5 if cooling % 4 == 3 else 1  # With coolings to spare, some cross high ridges.
            phase, stride = share * coolings - cooling, steps / length
            now, then = (hot * (cold / hot) ** min(at, 1) for at in (phase, phase + stride))
            plans = crew.anneal(now, then, math.ceil(steps), racing=allowance.steps == math.inf)
            if usable and setting_up + crew.steps > most_steps:
                break  # An iteration ran past the window, so this round came too late to count.
            for found in plans:
                best = found if best is None else recombine(posed, best, found)
            pace = crew.iterations / crew.steps
            share = allowance.share(setting_up + crew.steps)
            if budget.progress and best is not None:
                budget.progress(share, posed.base_cost + total(best))
            if share == 1:
                break
            if int(share * coolings) > cooling:
                cooling = int(share * coolings)
                crew.begin(best if soon and best else start, missing, apart)
                crew.focus(soon or range(posed.streets))
            steps = max(min(round_steps, allowance.left(setting_up + crew.steps)), threads)
    taken = setting_up + crew.steps
    if usable and best is not None:
        best, taken = recombine(posed, start, best), int(min(taken, most_steps))
    in_time = taken <= most_steps
    finished = in_time and not watch.cancelled and (best is not None or taken >= allowance.fair_try)
    return Answer(None if best is None else assign(posed, best), taken, finished)
