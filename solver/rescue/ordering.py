"""The cheapest order of one tour that meets its deadlines, by branch and bound.

The bound is Smith's rule, with each visit's shortest approach in place of its drive. A table of
the states already reached prunes as a dynamic programme would.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.jit.kernels import Array, kernel, record
from solver.rescue.problem import Plan, Problem, arrival, is_late, spent
from solver.rescue.routes import retime

ALWAYS_EXACT = 16
"""A longer tour keeps the best order found in `MOST_STEPS`, because the problem is NP-hard."""
MOST_STEPS = 200_000

_BITS = 62
_STATES = 4093

VISIT = record(need="i8", people="i8", used="i8", weight="f8", approach="f8", span="f8")
LEVEL = record(visit="i8", place="i8", mask="i8", leave="f8", cost="f8", weight="f8")
STATE = record(tour="i8", mask="i8", place="i8", leave="f8", cost="f8")


class Workspace(NamedTuple):
    visits: Array
    levels: Array
    states: Array
    tours: Array
    """A count, which tells this tour's states from earlier ones."""


def new_workspace(needs: int) -> Workspace:
    visits, levels = np.zeros(needs + 1, VISIT), np.zeros(needs + 2, LEVEL)
    return Workspace(visits, levels, np.zeros(_STATES, STATE), np.zeros(1, np.int64))


@kernel
def _list_visits(problem: Problem, plan: Plan, unit: int, start: int, work: Workspace) -> None:
    """In Smith's order: the most weight for the least time first."""
    size = plan.routes[unit].size
    for position in range(start, size):
        stop, approach = plan.stops[unit, position], math.inf
        for other in range(start - 1, size):
            if other != position:
                approach = min(approach, problem.travel[plan.stops[unit, other].place, stop.place])
        approach *= problem.units[unit].slowness
        need = problem.needs[stop.need]
        weight, span, index = need.priority * stop.people, approach + need.stay, position - start
        while index and work.visits[index - 1].weight * span < weight * work.visits[index - 1].span:
            work.visits[index] = work.visits[index - 1]
            index -= 1
        visit = work.visits[index]
        visit.need, visit.people, visit.used = stop.need, stop.people, 0
        visit.weight, visit.approach, visit.span = weight, approach, span
        problem.meter[0].steps += size - start


@kernel
def _bound(problem: Problem, work: Workspace, count: int, now: float) -> float:
    """The least that the visits left can cost."""
    in_turn, on_release, turn = 0.0, 0.0, now
    for index in range(count):
        visit = work.visits[index]
        if not visit.used:
            soonest = max(now, problem.needs[visit.need].release) + visit.approach
            if is_late(problem, visit.need, soonest):
                return math.inf
            on_release += visit.weight * soonest
            in_turn += visit.weight * (turn + visit.approach)
            turn += visit.span
    return max(in_turn, on_release)


@kernel
def _dominated(work: Workspace, depth: int, all_called: float) -> bool:
    """Whether the same visits, ending at the same place, were already made better."""
    level = work.levels[depth]
    state = work.states[(level.mask % _STATES * 67 + level.place) % _STATES]
    same = state.tour == work.tours[0] and state.mask == level.mask and state.place == level.place
    if same and state.leave <= level.leave:
        head_start = level.leave - state.leave if state.leave >= all_called else 0.0
        if state.cost <= level.cost + head_start * level.weight:
            return True
    state.tour, state.mask, state.place = work.tours[0], level.mask, level.place
    state.leave, state.cost = level.leave, level.cost
    return False


@kernel
def reorder(problem: Problem, plan: Plan, unit: int, start: int, work: Workspace) -> None:
    """Put the stops from `start` on, which meet their deadlines, in their best order."""
    count = plan.routes[unit].size - start
    if count < 2:
        return
    _list_visits(problem, plan, unit, start, work)
    work.tours[0] += 1
    root, origin = work.levels[0], plan.stops[unit, start - 1]
    root.visit, root.place, root.mask = -1, origin.place, 0
    root.leave, root.cost, root.weight = origin.leave, 0.0, plan.stops[unit, start].weight
    lowest, all_called = 0.0, 0.0
    for position in range(start, start + count):
        stop = plan.stops[unit, position]
        lowest += problem.needs[stop.need].priority * stop.people * stop.arrive
        all_called = max(all_called, problem.needs[stop.need].release)
    meter, depth = problem.meter[0], 0
    give_up = meter.steps + MOST_STEPS
    while depth >= 0 and (count <= ALWAYS_EXACT or meter.steps < give_up) and not spent(problem):
        level, below = work.levels[depth], work.levels[depth + 1]
        if level.visit >= 0:
            work.visits[level.visit].used = 0
        level.visit += 1
        while level.visit < count and work.visits[level.visit].used:
            level.visit += 1
        if level.visit == count:
            depth -= 1
            continue
        visit = work.visits[level.visit]
        visit.used = 1
        meter.steps += 2 + count // 4
        arrive = arrival(problem, unit, level.place, level.leave, visit.need)
        need = problem.needs[visit.need]
        below.visit, below.place, below.leave = -1, need.place, arrive + need.stay
        below.mask = level.mask | 1 << level.visit % _BITS
        below.cost, below.weight = level.cost + visit.weight * arrive, level.weight - visit.weight
        least = below.cost + _bound(problem, work, count, below.leave)
        if is_late(problem, visit.need, arrive) or least >= lowest * (1 - 1e-12):
            continue
        if depth + 1 == count:
            lowest = below.cost
            for index in range(count):
                stop = plan.stops[unit, start + index]
                chosen = work.visits[work.levels[index].visit]
                stop.need, stop.people = chosen.need, chosen.people
        elif count > _BITS or not _dominated(work, depth + 1, all_called):
            depth += 1
    retime(problem, plan, unit)
