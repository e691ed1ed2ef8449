"""Find the cheapest gap for one street in one route."""

import numpy as np

from solver.gritting.encode.plan import copy
from solver.gritting.encode.problem import Problem, Workspace, count
from solver.gritting.search.strings.slack import estimate
from solver.gritting.search.strings.state import (
    JITTERS,
    NOW,
    Place,
    State,
    is_unused,
)
from solver.gritting.timing.evaluate import evaluate, overload_penalty
from solver.gritting.timing.trips import nearest_refill, trip_penalty
from solver.jit.kernels import Array, inlined, kernel
from solver.jit.meter import below


@inlined
def _entry_fee(problem: Problem, state: State, slot: int, demand: float) -> float:
    """What a route pays for one more street, wherever it goes."""
    route, rules = state.routes[NOW, slot], problem.rules[0]
    fee = overload_penalty(rules, route.load + demand) - overload_penalty(rules, route.load)
    if is_unused(problem, state, slot):
        fee += rules.fixed_cost
    return fee if route.size + 2 < state.tasks.shape[2] else np.inf


@inlined
def _jitter(work: Workspace, state: State, gaps: int) -> int:
    """Where to read noise for a route's gaps. It breaks ties, and hides a gap now and then."""
    return below(work.meter, JITTERS) if gaps > 1 else 0


@inlined
def _detours(problem: Problem, gap: Array, along: Array, against: Array) -> tuple[float, float]:
    """The drives to and from a street, for each direction."""
    cost = problem.cost
    if problem.rules[0].symmetric:  # Two rows of the matrix stay in the cache; columns would not.
        one = cost[against.row, gap.row] + cost[along.row, gap.column]
        return one, cost[along.row, gap.row] + cost[against.row, gap.column]
    one = cost[gap.row, along.column] + cost[along.row, gap.column]
    two = cost[gap.row, against.column] + cost[against.row, gap.column]
    return one if along.allowed else np.inf, two if against.allowed else np.inf


@inlined
def scan(
    problem: Problem, work: Workspace, state: State, street: int, slot: int, best: Place
) -> Place:
    """The better of `best` and a route's cheapest gap. The loop has no branch to mispredict."""
    along, against = problem.tasks[2 * street], problem.tasks[2 * street + 1]
    fee = _entry_fee(problem, state, slot, along.demand)
    if fee - along.drive >= best.cost:
        return best
    gaps = state.gaps[slot, : state.routes[NOW, slot].size + 1]
    jitter, least, place = state.jitter[_jitter(work, state, len(gaps)) :], np.inf, 0
    for position in range(len(gaps)):
        one, two = _detours(problem, gaps[position], along, against)
        added = min(one, two) + (jitter[position] - gaps[position].cost)
        place ^= (place ^ position) & -(added < least)
        least = min(least, added)
    count(work, 3 + len(gaps) // 4)
    if fee + least >= best.cost:
        return best
    one, two = _detours(problem, gaps[place], along, against)
    return Place(fee + least, slot, place, 2 * street + (two < one))


@kernel
def _scan_in_full(
    problem: Problem, work: Workspace, state: State, street: int, slot: int, best: Place
) -> Place:
    """The better of `best` and a route's cheapest gap, each priced by the evaluator."""
    tasks, route, draft = state.tasks[NOW, slot], state.routes[NOW, slot], state.draft
    if route.size + 2 == len(tasks):
        return best
    jitter = state.jitter[_jitter(work, state, route.size + 1) :]
    copy(tasks, 0, route.size + 2, draft, 1)
    for position in range(route.size + 1):
        draft[position] = tasks[position]
        for task in range(2 * street, 2 * street + 2):
            if problem.tasks[task].allowed:
                draft[position + 1] = task
                added = evaluate(problem, work, draft, route.size + 1).value - route.value
                if added + jitter[position] < best.cost:
                    best = Place(added + jitter[position], slot, position, task)
    return best


@inlined
def scan_in_time(
    problem: Problem, work: Workspace, state: State, street: int, slot: int, best: Place
) -> Place:
    """The better of `best` and a route's cheapest gap, by an estimate of the timing."""
    along, against = problem.tasks[2 * street], problem.tasks[2 * street + 1]
    route, rules = state.routes[NOW, slot], problem.rules[0]
    params = state.status[0].params
    leeway = params.leeway * state.status[0].delay_step
    fee = _entry_fee(problem, state, slot, along.demand)
    if fee - along.drive - route.timing >= best.cost:
        return best
    if route.size < state.status[0].in_full:
        return _scan_in_full(problem, work, state, street, slot, best)
    # A detour can stand in for being early, usually at a cost of 1 a time unit.
    hope, haste = params.untimely_hope * (along.drive + route.timing), min(along.early, 1.0)
    jitter, looked, estimates = state.jitter[_jitter(work, state, route.size + 1) :], 0, 0
    for position in range(route.size + 1):
        gap, slack = state.gaps[slot, position], state.slack[slot, position]
        if fee + along.late * (slack.free - leeway - along.closes) - hope > best.cost:
            break
        if route.size > 0 and fee + haste * (along.opens - slack.due - leeway) - hope > best.cost:
            continue
        looked += 1
        toll = fee + jitter[position]
        if rules.refills:
            overload = trip_penalty(rules, slack.trip + along.demand)
            overload -= trip_penalty(rules, slack.trip)
            # An overloaded trip can always be cut in two.
            before, after = state.tasks[NOW, slot, position], 2 * street
            toll += min(overload, nearest_refill(problem, before, after)[0]) if overload else 0.0
        drives = _detours(problem, gap, along, against)
        shortest = min(drives[0], drives[1]) - gap.cost
        untimely = along.late * max(slack.free - leeway - along.closes, 0.0)
        if route.size > 0:
            untimely += along.early * max(along.opens - slack.due - leeway - shortest, 0.0)
        relief = min(slack.delay, slack.hurry, 0.0) * (shortest + along.duration)
        floor = toll + untimely + max(relief, -route.timing) - gap.cost
        if floor + min(drives[0], drives[1]) >= best.cost:
            continue
        for side in range(2):
            drive = drives[1] if side else drives[0]
            if floor + drive < best.cost:
                estimates += 1
                timing = max(estimate(problem, gap, slack, 2 * street + side), -route.timing)
                added = toll + drive - gap.cost + timing
                if added < best.cost:
                    best = Place(added, slot, position, 2 * street + side)
    count(work, 4 + route.size // 8 + looked // 2 + 3 * estimates)
    return best
