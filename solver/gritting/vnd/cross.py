"""Exchange runs of services between two routes."""

from typing import NamedTuple

import numpy as np

from solver.gritting.encode.problem import Problem, Workspace, count, link_cost, spent
from solver.gritting.timing.evaluate import overload_penalty
from solver.gritting.vnd.segment import alone, bound, bound_with, join
from solver.gritting.vnd.state import (
    State,
    adopt_if_better,
    alike,
    driven_by,
    piece,
    rest,
    splice,
    to_beat,
)
from solver.jit.kernels import inlined, kernel


class Run(NamedTuple):
    """Consecutive services of one route."""

    slot: int
    first: int
    size: int


@inlined
def _untimed(problem: Problem, state: State, old: Run, new: Run) -> float:
    """The cost of `old`'s route with `new` in its place, were time free. The cheapest filter."""
    rules, route = problem.rules[0], state.plan.routes[old.slot]
    tasks, sums = state.plan.tasks[old.slot], state.sums[old.slot]
    others, other_sums = state.plan.tasks[new.slot], state.sums[new.slot]
    after, last = old.first + old.size, new.first + new.size - 1
    load = route.load - sums[after - 1].load + sums[old.first - 1].load
    load += other_sums[last].load - other_sums[new.first - 1].load
    value = sums[route.size + 1].travel - sums[after].travel + sums[old.first - 1].travel
    value += other_sums[last].travel - other_sums[new.first].travel
    links = link_cost(problem, tasks[old.first - 1], others[new.first])
    links += link_cost(problem, others[last], tasks[after])
    if tasks[0] == rules.depot:
        value += rules.fixed_cost
    cost: float = value + links + overload_penalty(rules, load)
    return cost


@kernel
def bound_replaced(problem: Problem, state: State, old: Run, new: Run) -> float:
    head = piece(problem, state, old.slot, 0, old.first - 1)
    tail = rest(problem, state, old.slot, old.first + old.size)
    middle = piece(problem, state, new.slot, new.first, new.first + new.size - 1)
    if new.size == 1:
        return bound_with(problem, head, middle.first, tail)
    return bound(problem, join(problem, join(problem, head, middle), tail))


@kernel
def bound_taken_over(problem: Problem, state: State, old: Run, new: Run) -> float:
    """As `bound_replaced`, for a run of another type: its sums do not hold for this one."""
    whole = piece(problem, state, old.slot, 0, old.first - 1)
    for task in state.plan.tasks[new.slot, new.first : new.first + new.size]:
        if not problem.tasks[task].allowed:
            return np.inf
        whole = join(problem, whole, alone(problem, task, True))
    tail = rest(problem, state, old.slot, old.first + old.size)
    return bound(problem, join(problem, whole, tail))


@inlined
def draft_replaced(state: State, draft: int, old: Run, new: Run) -> int:
    source = state.plan.tasks[new.slot]
    return splice(state, draft, old.slot, old.first, old.size, source, new.first, new.size)


@inlined
def try_exchange(problem: Problem, work: Workspace, state: State, one: Run, two: Run) -> bool:
    mine, theirs = driven_by(problem, state, one.slot), driven_by(problem, state, two.slot)
    target = to_beat(mine, state.plan.routes[one.slot].value + state.plan.routes[two.slot].value)
    if alike(problem, state, one.slot, two.slot):
        count(work, 1)
        if _untimed(mine, state, one, two) + _untimed(mine, state, two, one) >= target:
            return False
        count(work, 5)
        least = bound_replaced(mine, state, one, two) + bound_replaced(mine, state, two, one)
    else:
        count(work, 3 + one.size + two.size)
        least = bound_taken_over(mine, state, one, two) + bound_taken_over(theirs, state, two, one)
    if least >= target:
        return False
    size, other_size = draft_replaced(state, 0, one, two), draft_replaced(state, 1, two, one)
    return adopt_if_better(problem, work, state, one.slot, size, two.slot, other_size)


@kernel
def cross(
    problem: Problem, work: Workspace, state: State, slot: int, other: int, size: int
) -> bool:
    """Exchange runs of `size` services."""
    gained = False
    for first in range(1, state.plan.routes[slot].size - size + 2):
        if spent(work):
            break
        for second in range(1, state.plan.routes[other].size - size + 2):
            one, two = Run(slot, first, size), Run(other, second, size)
            gained |= try_exchange(problem, work, state, one, two)
    return gained
