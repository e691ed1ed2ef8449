"""Build routes by cheapest insertion."""

import numpy as np

from solver.gritting.encode.plan import first_unused, unused
from solver.gritting.encode.problem import Desk, Problem, count, link_cost, spent
from solver.gritting.timing.evaluate import evaluate, overload_penalty
from solver.gritting.vnd.arc_move import bound_inserted, detour, draft_inserted
from solver.gritting.vnd.board import Board, adopt, refresh
from solver.jit.kernels import Array, entry, kernel


@kernel
def _cheapest(
    problem: Problem, desk: Desk, board: Board, slot: int, street: int, limit: float
) -> tuple[float, int, int]:
    """The added cost, the gap and the task of a street's best insertion, if under `limit`."""
    tasks, route, rules = board.plan.tasks[slot], board.plan.routes[slot], problem.rules[0]
    best_gap = best_task = -1
    floor = board.sums[slot, route.size + 1].travel - route.value
    floor += overload_penalty(rules, route.load + problem.tasks[2 * street].demand)
    floor += rules.fixed_cost if tasks[0] == rules.depot else 0.0
    count(desk, 2)
    if route.size + 2 == len(tasks) or floor - problem.tasks[2 * street].drive >= limit:
        return limit, best_gap, best_task
    count(desk, route.size)
    for task in range(2 * street, 2 * street + 2):
        for gap in range(route.size + 1 if problem.tasks[task].allowed else 0):
            if floor + detour(problem, tasks[gap], task, tasks[gap + 1]) >= limit:
                continue
            count(desk, 3)
            if bound_inserted(problem, board, slot, gap, task) - route.value < limit:
                size = draft_inserted(board, 0, slot, gap, task)
                added = evaluate(problem, desk, board.drafts[0], size).value - route.value
                if added < limit:
                    limit, best_gap, best_task = added, gap, task
    return limit, best_gap, best_task


@kernel
def _fill(problem: Problem, desk: Desk, board: Board, slot: int, left: Array) -> bool:
    """Begin a route with the nearest street, and add the cheapest while any fits."""
    rules = problem.rules[0]
    nearest, gap, chosen = np.inf, 0, -1
    for task in range(rules.depot):
        distance = link_cost(problem, rules.depot, task)
        if left[task >> 1] and problem.tasks[task].allowed and distance < nearest:
            nearest, chosen = distance, task
    while chosen >= 0 and not spent(desk):
        adopt(problem, desk, board, 0, draft_inserted(board, 0, slot, gap, chosen), slot)
        left[chosen >> 1] = False
        least, chosen = rules.fine / 2, -1
        for street in range(len(left)):
            if left[street]:
                least, place, task = _cheapest(problem, desk, board, slot, street, least)
                if task >= 0:
                    gap, chosen = place, task
    return bool(nearest < np.inf)


@entry
def insert(problem: Problem, desk: Desk, board: Board, left: Array, in_sequence: bool) -> None:
    """Serve the streets marked in `left`, filling one vehicle after another if `in_sequence`.

    Otherwise, and once the vehicles run out, each goes where it adds least, penalties included.
    """
    plan = board.plan
    for slot in range(plan.state[0].open):
        refresh(problem, desk, board, slot)
    while in_sequence and not spent(desk) and first_unused(problem, plan) >= 0:
        in_sequence = _fill(problem, desk, board, first_unused(problem, plan), left)
    for street in range(len(left)):
        if not left[street] or spent(desk):
            continue
        least, chosen_slot, gap, chosen = np.inf, -1, -1, -1
        spare = first_unused(problem, plan)
        for slot in range(plan.state[0].open):
            if slot == spare or not unused(problem, plan, slot):
                least, place, task = _cheapest(problem, desk, board, slot, street, least)
                if task >= 0:
                    chosen_slot, gap, chosen = slot, place, task
        if chosen >= 0:
            size = draft_inserted(board, 0, chosen_slot, gap, chosen)
            adopt(problem, desk, board, 0, size, chosen_slot)
            left[street] = False
