"""Estimating in constant time what an insertion does to a route's timing cost."""

import numpy as np

from solver.gritting.encode.problem import Problem, Workspace, count
from solver.gritting.search.strings.state import NOW, State, index_route
from solver.gritting.timing.curves import timing_cost
from solver.gritting.timing.evaluate import evaluate
from solver.gritting.timing.trips import is_refill
from solver.jit.kernels import Array, inlined, kernel
from solver.model import ROUNDING


@kernel
def time_route(problem: Problem, work: Workspace, state: State, slot: int) -> None:
    """Price a route, and describe its gaps in time.

    The price of moving services is a secant over a typical insertion, not a tangent: a tangent is
    zero for any service inside its window, however near the edge.
    """
    tasks, route, rules = state.tasks[NOW, slot], state.routes[NOW, slot], problem.rules[0]
    route.value, route.timing, route.load, route.feasible = evaluate(
        problem, work, tasks, route.size
    )
    slack, gaps, size, delay_step = (
        state.slack[slot],
        state.gaps[slot],
        route.size,
        state.status[0].delay_step,
    )
    vehicle, chain, per_delay_step = problem.tasks[tasks[0]], work.chain, 1 / delay_step
    shift = chain[0].shift if size > 0 and not rules.waiting else vehicle.opens
    slack[0].free, slack[0].room, slack[0].hurry = shift, shift - vehicle.opens, 0.0
    for index in range(size):
        link, before, after = chain[index], slack[index], slack[index + 1]
        before.due = start = link.offset + link.shift
        cost = timing_cost(problem, link.task, start)
        before.delay = (timing_cost(problem, link.task, start + delay_step) - cost) * per_delay_step
        after.hurry = (timing_cost(problem, link.task, start - delay_step) - cost) * per_delay_step
        after.hurry += before.hurry * max(0.0, 1 - (link.shift - shift) * per_delay_step)
        shift = link.shift
        after.free, after.room = start + problem.tasks[link.task].duration, shift - vehicle.opens
    last = slack[size]
    home = last.free + problem.time[gaps[size].row, gaps[size].column]
    loose = rules.waiting or (size == 0 and not vehicle.pinned)
    last.due, last.delay = max(home, vehicle.closes) if loose else home, 0.0
    for index in range(size - 2, -1, -1):
        pause = chain[index + 1].shift - chain[index].shift
        slack[index].delay += slack[index + 1].delay * max(0.0, 1 - pause * per_delay_step)
    time_left = vehicle.closes - home + shift - vehicle.opens
    if vehicle.fresh:
        time_left = min(time_left, rules.shift - home + shift)
    for index in range(size + 1):
        slack[index].time_left = time_left
        if time_left < np.inf:
            slack[index].time_left += problem.time[gaps[index].row, gaps[index].column]
    if rules.refills:
        first, load = 0, 0.0
        for position in range(size + 2):
            load += problem.tasks[tasks[position]].demand
            if position == size + 1 or is_refill(problem, tasks[position]):
                for index in range(first, position):
                    slack[index].trip = load
                first, load = position, 0.0
    count(work, 6 + size)


@kernel
def describe(problem: Problem, work: Workspace, state: State, slot: int) -> None:
    """Work out all that an insertion needs to know about a route."""
    index_route(problem, work, state, slot)
    if problem.rules[0].timed:
        time_route(problem, work, state, slot)


@inlined
def open_spare(problem: Problem, work: Workspace, state: State, filled: int) -> None:
    """Keep an unused vehicle at hand, if the fleet has one."""
    status = state.status[0]
    if filled + 1 == status.open < status.slots:
        describe(problem, work, state, status.open)
        status.open += 1


@inlined
def _cost_at(problem: Problem, slack: Array, task: int, time: float, span: Array) -> float:
    soonest, latest = span
    pushed = slack.hurry * max(soonest - time, 0.0) + slack.delay * max(time - latest, 0.0)
    cost: float = pushed + timing_cost(problem, task, time)
    return cost


@inlined
def estimate(problem: Problem, gap: Array, slack: Array, task: int) -> float:
    """Roughly the timing cost added by serving `task` in a gap."""
    service, rules = problem.tasks[task], problem.rules[0]
    there = problem.time[gap.row, service.column]
    onward = service.duration + problem.time[service.row, gap.column]
    span = (slack.free + there, slack.due - onward)
    low, high = max(min(span[0], span[1]), span[0] - slack.room), max(span[0], span[1])
    cost = min(
        _cost_at(problem, slack, task, min(max(service.opens, low), high), span),
        _cost_at(problem, slack, task, span[0], span),
        _cost_at(problem, slack, task, low, span),
    )
    overrun = there + onward - slack.time_left
    if overrun > ROUNDING:
        cost += rules.penalty + rules.overrun_price * overrun
    return cost
