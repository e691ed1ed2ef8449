"""The one evaluator: what a route costs at its best times."""

from typing import NamedTuple

import numpy as np

from solver.gritting.encode.problem import Problem, Workspace, count
from solver.gritting.timing.block import best_shift, choose
from solver.gritting.timing.convex import shift_convex
from solver.gritting.timing.curves import shift_curves, timing_cost
from solver.gritting.timing.isotonic import shift_chain
from solver.gritting.timing.shifts import keep_shift
from solver.gritting.timing.trips import is_refill, trips_penalty
from solver.jit.kernels import Array, entry, inlined, kernel
from solver.model import ROUNDING


class Price(NamedTuple):
    value: float
    """Travel, fixed and timing costs, and penalties. Base service costs never change."""
    timing: float
    load: float
    feasible: bool


@inlined
def overload_penalty(rules: Array, load: float) -> float:
    """What a route with this load pays for exceeding the capacity."""
    excess = load - rules.capacity
    return rules.overload_base + rules.overload_price * excess if excess > ROUNDING else 0.0


@inlined
def add_visit(problem: Problem, work: Workspace, index: int, task: int, offset: float) -> None:
    """Put a service in the workspace's chain, `offset` after the departure if nobody waits."""
    own, visit = problem.tasks[task], work.chain[index]
    visit.task, visit.offset, visit.pause = task, offset, problem.rules[0].waiting
    visit.opens, visit.closes = own.opens - offset, own.closes - offset
    visit.early, visit.late = own.early, own.late


@inlined
def _schedule(problem: Problem, work: Workspace, route: Array, size: int) -> tuple[float, float]:
    tasks = problem.tasks
    offset, row = 0.0, tasks[route[0]].row
    for index in range(size):
        task = tasks[route[index + 1]]
        offset += problem.time[row, task.column]
        add_visit(problem, work, index, route[index + 1], offset)
        offset += task.duration
        row = task.row
    offset += problem.time[row, tasks[problem.rules[0].depot].column]
    return time_chain(problem, work, tasks[route[0]], size, offset)


@inlined
def time_chain(
    problem: Problem, work: Workspace, vehicle: Array, size: int, duration: float
) -> tuple[float, float]:
    """Give the chain its best shifts. Returns the timing cost, and the overrun of the hours."""
    rules, chain = problem.rules[0], work.chain
    earliest = vehicle.opens
    overrun, latest = earliest + duration - vehicle.closes, max(earliest, vehicle.closes - duration)
    cost, first, leeway = 0.0, 0, rules.shift - duration if vehicle.fresh else np.inf
    overrun = max(overrun, -leeway)
    if rules.refills:
        for index in range(1, size):
            chain[index].pause |= is_refill(problem, chain[index - 1].task)
    if vehicle.pinned:
        while first < size and not chain[first].pause:
            chain[first].shift = earliest
            cost += timing_cost(problem, chain[first].task, earliest + chain[first].offset)
            first += 1
        count(work, 2 + first // 2)
        if first == size:
            return cost, overrun
    if rules.hedged:
        cost += shift_convex(problem, work, chain[first:size], earliest, latest)
    elif rules.curved:
        cost += shift_curves(problem, work, chain[first:size], earliest, latest)
    elif rules.waiting or rules.refills:
        cost += shift_chain(chain[first:size], work.breakpoints, earliest, latest, rules.centred)
        count(work, 3 + 3 * (size - first))
    else:
        best = best_shift(chain, size, earliest, latest)
        cost, shift = best.cost, choose(best.first, best.last, rules.centred)
        for link in chain[:size]:
            link.shift = shift
        count(work, 3 + 2 * size)
    if size > 1 and chain[size - 1].shift - chain[0].shift > max(leeway, 0.0):
        cost = keep_shift(problem, work, chain[:size], earliest, latest, max(leeway, 0.0))
    return cost, overrun


@kernel
def evaluate(problem: Problem, work: Workspace, route: Array, size: int) -> Price:
    """Price a route of `size` services. If time matters, `work.chain` then has their times."""
    tasks, rules = problem.tasks, problem.rules[0]
    if size == 0 and route[0] == rules.depot:
        return Price(0.0, 0.0, 0.0, True)
    travel, load, row = 0.0, tasks[route[0]].demand, tasks[route[0]].row
    for position in range(1, size + 2):
        task = tasks[route[position]]
        travel += problem.cost[row, task.column]
        load += task.demand
        row = task.row
    count(work, 2 + size // 4)
    feasible = travel < rules.unreachable and load - rules.capacity <= ROUNDING
    value, timing = travel + overload_penalty(rules, load), 0.0
    if route[0] == rules.depot:
        value += rules.fixed_cost
    if rules.refills:
        penalty = trips_penalty(problem, route, size)
        value, feasible = value + penalty, feasible and penalty == 0
    if rules.timed:
        timing, overrun = _schedule(problem, work, route, size)
        if overrun > ROUNDING:
            value += rules.penalty + rules.overrun_price * overrun
            feasible = False
    return Price(value + timing, timing, load, feasible)


@entry
def price(problem: Problem, work: Workspace, route: Array) -> tuple[float, bool]:
    """A whole route's value, and whether it keeps the rules."""
    found = evaluate(problem, work, route, len(route) - 2)
    return found.value, found.feasible
