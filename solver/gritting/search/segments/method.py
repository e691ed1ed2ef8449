"""Make a first plan, complete one after a breakdown, or improve one where the news is."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.budget import Stopwatch, replanning_steps, town_steps
from solver.gritting.encode.encoding import Answer, Encoded
from solver.gritting.encode.plan import Routes
from solver.gritting.search.segments import coolings
from solver.gritting.search.segments.annealer import packed
from solver.gritting.search.segments.fleet import cheap_vehicles, choose_fleet
from solver.gritting.search.segments.restarts import cool_often, series_for
from solver.gritting.search.segments.runner import Runner
from solver.gritting.search.segments.start import Starts
from solver.gritting.timetable import keeps_rules

REPAIR_STEPS, REPAIRS = 30_000, 3
"""Steps a street for a further try at a feasible plan, whatever the effort, and how many tries."""
FAIR_TRY = 0.5
"""The share of a default window's work after which finding no plan is put down to the problem."""
SETTING_UP = 2_000
"""Usually more than the steps a street that it takes to list the neighbours and price a plan."""
NEWS = 4
"""In a re-plan, so many more changes start at a street that the news concerns than at another."""


def exchange_segments(encoded: Encoded, watch: Stopwatch) -> Answer:
    budget, missing = watch.budget, encoded.missing(encoded.current)
    limit = math.inf if budget.steps is None else budget.steps

    def current_will_do() -> bool:
        return not missing and keeps_rules(encoded, encoded.current)

    if limit < SETTING_UP * encoded.streets and current_will_do():
        return Answer(encoded.current, 1, finished=not watch.cancelled)
    with ThreadPoolExecutor(budget.threads) as pool:
        runner = Runner(encoded, watch, pool)
        if missing:
            _complete(runner, missing, budget.effort)
        else:
            _improve(runner, budget.effort)
        repaired_in_full = _repair(runner)
    if runner.steps > limit and current_will_do():  # The work came too late to count.
        return Answer(encoded.current, int(limit), finished=not watch.cancelled)
    found = runner.best.costs.breach == 0
    fair_try = runner.steps >= FAIR_TRY * budget.effort * replanning_steps(encoded.streets)
    in_time = runner.steps <= limit and not watch.cancelled
    finished = in_time and (found or repaired_in_full or fair_try)
    return Answer(_tidied(encoded, runner.best.routes) if found else None, runner.steps, finished)


def _complete(runner: Runner, missing: list[int], effort: float) -> None:
    """Plan for streets that no vehicle has: at first all of them, later those of a breakdown."""
    encoded = runner.encoded
    starts = Starts(encoded, runner.links[0], missing)
    afresh = 2 * len(missing) > encoded.streets
    wanted = town_steps(len(missing), effort, afresh=True)
    runner.allow(wanted if afresh else wanted + town_steps(encoded.streets, effort, afresh=False))
    if not afresh:
        runner.focus = np.concatenate([np.arange(encoded.streets), *[missing] * NEWS])
    cooling = coolings.AFRESH if afresh else coolings.COMPLETE
    _choose_start(runner, starts)
    runner.short_fleet = starts.guess >= starts.most
    vehicles, trial = choose_fleet(runner, starts, cooling)
    routes: Routes = starts.routes(vehicles)
    free_from = 0 if cheap_vehicles(encoded) else 0.5
    if afresh and (series := series_for(runner)):
        cool_often(runner, routes, series, free_from)
    elif afresh:
        routes, cooling = (trial.routes, coolings.REHEAT) if trial else (routes, cooling)
        # In a large town, the switches that would pay at the end save next to nothing.
        runner.cool(runner.annealer(routes), cooling._replace(dear_switches_until=1), 1, free_from)
    else:
        runner.cool(runner.annealer(routes), cooling, 1, free_from)
    runner.steps += starts.steps


def _choose_start(runner: Runner, starts: Starts) -> None:
    """Price a start, so that there is a plan however short the time. Under a storm, compare two."""
    first = runner.annealer(starts.routes(starts.guess)).costs()
    if starts.compact and starts.follows_a_storm and runner.share < 1:
        starts.compact = False
        starts.compact = first.total <= runner.annealer(starts.routes(starts.guess)).costs().total


def _improve(runner: Runner, effort: float) -> None:
    """Work most at and near the streets that are now badly timed."""
    annealer = runner.annealer(runner.encoded.current)
    news = np.flatnonzero(annealer.timing_costs() > 1e-3 * annealer.scale)
    near = runner.links[0].near["item"][:, annealer.state.streets["task"][news]]
    news = np.union1d(news, near[near >= 0] >> 1)
    annealer.focus = np.concatenate([annealer.focus, *[news] * NEWS])
    runner.allow(town_steps(len(annealer.focus), effort, afresh=False) * 2 / (1 + NEWS))
    runner.cool(annealer, coolings.REPLAN, 1, free_from=0)


def _repair(runner: Runner) -> bool:
    """If no plan is feasible yet, seek one at any cost. Returns whether there was time to."""
    runner.focus = None
    for attempt in range(REPAIRS):
        if runner.best.costs.breach == 0:
            break
        runner.allow(wanted := REPAIR_STEPS * runner.encoded.streets << attempt)
        if runner.share == 1:
            return False
        runner.cool(runner.annealer(runner.best.routes), coolings.REPAIR, 1, free_from=0)
        if runner.taken < wanted:
            return False
    return True


def _tidied(encoded: Encoded, routes: Routes) -> Routes:
    """Without routes from the depot that serve nothing, and without unused slots at the end."""
    underway = encoded.shape.underway
    kept = [r if slot < underway or encoded.served(r) else [] for slot, r in enumerate(routes)]
    return packed(encoded, kept)
