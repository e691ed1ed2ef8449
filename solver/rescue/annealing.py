"""Ruin and recreate, under simulated annealing."""

import math
from typing import NamedTuple

from solver.jit.kernels import Array, entry, kernel
from solver.jit.meter import below, uniform
from solver.rescue.problem import DEPOT, Plan, Problem, is_late, spent
from solver.rescue.recreate import place_people
from solver.rescue.routes import retime

_MOST_NEEDS, _LONGEST_STRING = 5, 6
"""The most requests, or stops in a row, that one ruin removes."""


@kernel
def _release(problem: Problem, plan: Plan, unit: int, position: int) -> None:
    stop = plan.stops[unit, position]
    problem.needs[stop.need].pending += stop.people
    stop.people = 0
    plan.routes[unit].touched = 1


@kernel
def _release_need(problem: Problem, plan: Plan, need: int) -> None:
    for unit in range(len(problem.units)):
        problem.meter[0].steps += 1 + plan.routes[unit].size // 8
        for position in range(1, plan.routes[unit].size):
            if plan.stops[unit, position].need == need:
                _release(problem, plan, unit, position)


@kernel
def _release_strings(problem: Problem, plan: Plan) -> None:
    """Stops in a row from a few routes, at about the same time."""
    moment = -1.0
    for _ in range(1 + below(problem.meter, 3)):
        unit = below(problem.meter, len(problem.units))
        size = plan.routes[unit].size
        middle = 1 + below(problem.meter, size - 1)
        if size > 1 and (moment < 0 or uniform(problem.meter) < 0.3):
            moment = plan.stops[unit, middle].arrive
        else:
            middle = 1
            while middle < size - 1 and plan.stops[unit, middle].leave < moment:
                middle += 1
        length = 1 + below(problem.meter, _LONGEST_STRING)
        first = max(1, middle - below(problem.meter, length))
        for position in range(first, min(first + length, size)):
            _release(problem, plan, unit, position)


@kernel
def _close_up(problem: Problem, plan: Plan, unit: int, merge: float) -> None:
    """Drop emptied visits and idle returns and, with chance `merge`, any needless return."""
    retime(problem, plan, unit)
    size, aboard = 1, problem.units[unit].aboard
    for position in range(1, plan.routes[unit].size):
        stop = plan.stops[unit, position]
        if stop.need == DEPOT:
            after = plan.stops[unit, position + 1]
            fits = aboard + after.onward <= problem.units[unit].capacity
            if not aboard or not after.onward or (fits and uniform(problem.meter) < merge):
                continue
            aboard = 0
        elif not stop.people:
            continue
        aboard += stop.people
        plan.stops[unit, size].need, plan.stops[unit, size].people = stop.need, stop.people
        size += 1
    plan.routes[unit].size = size
    retime(problem, plan, unit)


@kernel
def ruin(problem: Problem, plan: Plan) -> None:
    if uniform(problem.meter) < 0.5:
        _release_strings(problem, plan)
    else:
        for _ in range(1 + below(problem.meter, _MOST_NEEDS)):
            _release_need(problem, plan, 1 + below(problem.meter, len(problem.needs) - 1))
    merge = below(problem.meter, 3) / 2
    for unit in range(len(problem.units)):
        if plan.routes[unit].touched:
            _close_up(problem, plan, unit, merge)


_BLINK = 0.03
"""The chance that an insertion overlooks a place, which varies the plans."""


class Chain(NamedTuple):
    trial: Plan
    kept: Plan
    best: Plan
    queue: Array


@entry
def value(problem: Problem, plan: Plan) -> float:
    """The cost, and a penalty for each request that is late, however many of its visits are."""
    total, late = 0.0, 0
    for route in plan.routes:
        total, late = total + route.cost, late + route.late
    if late:
        for need in problem.needs:
            need.missed = 0
        for unit in range(len(problem.units)):
            problem.meter[0].steps += 1 + plan.routes[unit].size // 2
            for position in range(1, plan.routes[unit].size):
                stop = plan.stops[unit, position]
                need = problem.needs[stop.need]
                if not need.missed and is_late(problem, stop.need, stop.arrive):
                    need.missed = 1
                    total += problem.penalties[0].miss
    return total


@kernel
def _copy_route(problem: Problem, source: Plan, target: Plan, unit: int) -> None:
    source.routes[unit].touched = 0
    target.routes[unit] = source.routes[unit]
    for position in range(source.routes[unit].size + 1):
        target.stops[unit, position] = source.stops[unit, position]
    problem.meter[0].steps += 1 + source.routes[unit].size // 3


@entry
def recreate(problem: Problem, plan: Plan, queue: Array, afresh: bool) -> bool:
    """Place everyone who is pending. `afresh` leaves nothing to chance, and so cannot fail."""
    rule, count = 0 if afresh else below(problem.meter, 5), 0
    for index in range(1, len(problem.needs)):
        need = problem.needs[index]
        if not need.pending:
            continue
        if rule == 0:
            need.rank = (1 + need.stay) / (need.priority * need.pending)
        elif rule == 1:
            need.rank = need.deadline
        else:
            need.rank = uniform(problem.meter)
        slot, count = count, count + 1
        while slot and problem.needs[queue[slot - 1]].rank > need.rank:
            queue[slot], slot = queue[slot - 1], slot - 1
        queue[slot] = index
    problem.meter[0].steps += 10 + len(problem.needs) // 8
    placed = True
    for slot in range(count):
        whole = afresh or uniform(problem.meter) < 0.6
        if placed and not spent(problem):
            placed = place_people(problem, plan, queue[slot], whole, 0.0 if afresh else _BLINK)
        placed = placed and not problem.needs[queue[slot]].pending
        problem.needs[queue[slot]].pending = 0
    return placed


@entry
def anneal(problem: Problem, chain: Chain, temperature: float, steps: int) -> None:
    meter = problem.meter[0]
    until = meter.steps + steps
    current, lowest = value(problem, chain.kept), value(problem, chain.best)
    while meter.steps < until:
        ruin(problem, chain.trial)
        placed = recreate(problem, chain.trial, chain.queue, False)
        found = value(problem, chain.trial) if placed else math.inf
        accepted = found < current - temperature * math.log(1 - uniform(problem.meter))
        source, target = (chain.trial, chain.kept) if accepted else (chain.kept, chain.trial)
        for unit in range(len(problem.units)):
            if chain.trial.routes[unit].touched:
                _copy_route(problem, source, target, unit)
        if accepted:
            current = found
        if accepted and found < lowest * (1 - 1e-12):
            lowest = found
            for unit in range(len(problem.units)):
                _copy_route(problem, chain.trial, chain.best, unit)
