"""Build routes by cheapest insertion."""

import numpy as np

from solver.gritting.encode.plan import first_unused
from solver.gritting.encode.problem import Problem, Workspace, count, link_cost, of_type, spent
from solver.gritting.timing.evaluate import evaluate, overload_penalty
from solver.gritting.vnd.arc_move import bound_inserted, detour, draft_inserted
from solver.gritting.vnd.state import (
    State,
    adopt,
    driven_by,
    find_spares,
    refresh,
    refresh_all,
    worth_trying,
)
from solver.jit.kernels import Array, entry, kernel


@kernel
def _cheapest(
    problem: Problem, work: Workspace, state: State, slot: int, street: int, limit: float
) -> tuple[float, int, int]:
    """The added cost, the gap and the task of a street's best insertion, if under `limit`."""
    tasks, route, rules = state.plan.tasks[slot], state.plan.routes[slot], problem.rules[0]
    best_gap = best_task = -1
    floor = state.sums[slot, route.size + 1].travel - route.value
    floor += overload_penalty(rules, route.load + problem.tasks[2 * street].demand)
    floor += rules.fixed_cost if tasks[0] == rules.depot else 0.0
    count(work, 2)
    if route.size + 2 == len(tasks) or floor - problem.tasks[2 * street].drive >= limit:
        return limit, best_gap, best_task
    count(work, route.size)
    for task in range(2 * street, 2 * street + 2):
        for gap in range(route.size + 1 if problem.tasks[task].allowed else 0):
            if floor + detour(problem, tasks[gap], task, tasks[gap + 1]) >= limit:
                continue
            count(work, 3)
            if bound_inserted(problem, state, slot, gap, task) - route.value < limit:
                size = draft_inserted(state, 0, slot, gap, task)
                added = evaluate(problem, work, state.drafts[0], size).value - route.value
                if added < limit:
                    limit, best_gap, best_task = added, gap, task
    return limit, best_gap, best_task


@kernel
def _extend(problem: Problem, work: Workspace, state: State, slot: int, left: Array) -> None:
    """Add the cheapest of the streets marked in `left` to a route, while any fits."""
    while True:
        least, gap, chosen = problem.rules[0].penalty / 2, -1, -1
        for street in range(len(left)):
            if left[street]:
                least, place, task = _cheapest(problem, work, state, slot, street, least)
                if task >= 0:
                    gap, chosen = place, task
        if chosen < 0 or spent(work):
            return
        adopt(problem, work, state, 0, draft_inserted(state, 0, slot, gap, chosen), slot)
        left[chosen >> 1] = False


@entry
def extend(problem: Problem, work: Workspace, state: State, slot: int, left: Array) -> None:
    """Fill one route, which may be empty, from the streets marked in `left`."""
    refresh(problem, work, state, slot)
    _extend(problem, work, state, slot, left)


@kernel
def _fill(problem: Problem, work: Workspace, state: State, slot: int, left: Array) -> bool:
    """Begin a route with the nearest street, and add the cheapest while any fits."""
    rules = problem.rules[0]
    nearest, chosen = np.inf, -1
    for task in range(rules.depot):
        distance = link_cost(problem, rules.depot, task)
        if left[task >> 1] and problem.tasks[task].allowed and distance < nearest:
            nearest, chosen = distance, task
    if chosen >= 0 and not spent(work):
        adopt(problem, work, state, 0, draft_inserted(state, 0, slot, 0, chosen), slot)
        left[chosen >> 1] = False
        _extend(problem, work, state, slot, left)
    return bool(nearest < np.inf)


@entry
def insert(problem: Problem, work: Workspace, state: State, left: Array, in_sequence: bool) -> None:
    """Serve the streets marked in `left`, filling one vehicle after another if `in_sequence`.

    Otherwise, and once the vehicles run out, each goes where it adds least, penalties included.
    Only vehicles that are all alike can be filled in sequence.
    """
    plan, shared = state.plan, of_type(problem, 0)
    refresh_all(problem, work, state)
    while in_sequence and not spent(work) and first_unused(shared, plan) >= 0:
        in_sequence = _fill(shared, work, state, first_unused(shared, plan), left)
    for street in range(len(left)):
        if not left[street] or spent(work):
            continue
        least, chosen_slot, gap, chosen = np.inf, -1, -1, -1
        find_spares(problem, state)
        for slot in range(plan.status[0].open):
            if worth_trying(problem, state, slot):
                own = driven_by(problem, state, slot)
                least, place, task = _cheapest(own, work, state, slot, street, least)
                if task >= 0:
                    chosen_slot, gap, chosen = slot, place, task
        if chosen >= 0:
            size = draft_inserted(state, 0, chosen_slot, gap, chosen)
            adopt(driven_by(problem, state, chosen_slot), work, state, 0, size, chosen_slot)
            left[street] = False
