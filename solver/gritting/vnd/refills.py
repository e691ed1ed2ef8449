"""Choose again where a route refills."""

import numpy as np

from solver.gritting.encode.problem import Problem, Workspace, count, spent
from solver.gritting.timing.trips import is_refill, place_refills
from solver.gritting.vnd.arc_move import detour, draft_inserted
from solver.gritting.vnd.state import State, adopt_if_better, driven_by, splice
from solver.jit.kernels import kernel


@kernel
def choose_refills(problem: Problem, work: Workspace, state: State, slot: int) -> bool:
    """Try the refills with the least driving. Then drop or add one, which may time it better."""
    tasks, route = state.plan.tasks[slot], state.plan.routes[slot]
    size = place_refills(problem, work, tasks, route.size, state.drafts[0])
    gained, position = adopt_if_better(problem, work, state, slot, size, slot, size), 1
    while position <= route.size and not spent(work):
        if is_refill(problem, tasks[position]):
            size = splice(state, 0, slot, position, 1, tasks, 0, 0)
            gained |= adopt_if_better(problem, work, state, slot, size, slot, size)
        elif route.timing > 0:
            for refill in range(problem.rules[0].first_refill, len(problem.tasks), 2):
                if problem.tasks[refill].allowed:
                    size = draft_inserted(state, 0, slot, position - 1, refill)
                    gained |= adopt_if_better(problem, work, state, slot, size, slot, size)
        position += 1
    return gained


@kernel
def relieve(problem: Problem, work: Workspace, state: State, slot: int, other: int) -> bool:
    """Move one service out of a route that breaks a rule, and place the taker's refills afresh.

    An overload could otherwise stay with a type that cannot refill, while one that can is full.
    """
    theirs, tasks, routes = driven_by(problem, state, other), state.plan.tasks, state.plan.routes
    if slot == other or routes[slot].feasible or not theirs.rules[0].refills:
        return False
    for position in range(1, routes[slot].size + 1):
        task, least, best = tasks[slot, position], np.inf, 0
        if is_refill(theirs, task) or not theirs.tasks[task].allowed or spent(work):
            continue
        count(work, 1 + routes[other].size)
        for gap in range(routes[other].size + 1):
            added = detour(theirs, tasks[other, gap], task, tasks[other, gap + 1])
            if added < least:
                least, best = added, gap
        size = splice(state, 0, slot, position, 1, tasks[slot], 0, 0)
        other_size = draft_inserted(state, 1, other, best, task)
        other_size = place_refills(theirs, work, state.drafts[1], other_size, state.drafts[1])
        if adopt_if_better(problem, work, state, slot, size, other, other_size):
            return True
    return False
