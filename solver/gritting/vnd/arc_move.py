"""Serve one street somewhere else, in either direction."""

from solver.gritting.encode.plan import copy
from solver.gritting.encode.problem import Desk, Problem, count, link_cost, spent
from solver.gritting.timing.evaluate import overload_penalty
from solver.gritting.vnd.board import Board, adopt_if_better, piece, rest, splice, to_beat
from solver.gritting.vnd.stretch import bound, bound_with, join
from solver.jit.kernels import inlined, kernel


@inlined
def detour(problem: Problem, before: int, task: int, after: int) -> float:
    """Travel cost added by serving `task` between two others."""
    added = link_cost(problem, before, task) + link_cost(problem, task, after)
    return added - link_cost(problem, before, after)


@inlined
def bound_without(problem: Problem, board: Board, slot: int, position: int) -> float:
    head = piece(problem, board, slot, 0, position - 1)
    if board.plan.routes[slot].size == 1 and head.first == problem.rules[0].depot:
        return 0.0
    return bound(problem, join(problem, head, rest(problem, board, slot, position + 1)))


@kernel
def bound_inserted(problem: Problem, board: Board, slot: int, gap: int, task: int) -> float:
    """The bound for a route that also serves `task`, after position `gap`."""
    head = piece(problem, board, slot, 0, gap)
    return bound_with(problem, head, task, rest(problem, board, slot, gap + 1))


@inlined
def draft_inserted(board: Board, draft: int, slot: int, gap: int, task: int) -> int:
    size = splice(board, draft, slot, gap + 1, 0, board.plan.tasks[slot], 0, 1)
    board.drafts[draft, gap + 1] = task
    return size


@kernel
def bound_moved(
    problem: Problem, board: Board, slot: int, position: int, gap: int, task: int
) -> float:
    """The bound for serving `task` after `gap`, not at `position`. The two are not equal."""
    head = piece(problem, board, slot, 0, min(gap, position - 1))
    tail = rest(problem, board, slot, max(gap, position) + 1)
    if gap > position:
        head = join(problem, head, piece(problem, board, slot, position + 1, gap))
    elif gap < position - 1:
        tail = join(problem, piece(problem, board, slot, gap + 1, position - 1), tail)
    return bound_with(problem, head, task, tail)


@inlined
def move_in_draft(board: Board, position: int, gap: int, task: int) -> None:
    draft = board.drafts[0]
    while position < gap:
        draft[position] = draft[position + 1]
        position += 1
    while position > gap + 1:
        draft[position] = draft[position - 1]
        position -= 1
    draft[position] = task


@kernel
def try_within(
    problem: Problem, desk: Desk, board: Board, slot: int, position: int, gap: int, task: int
) -> bool:
    route = board.plan.routes[slot]
    count(desk, 3)
    if bound_moved(problem, board, slot, position, gap, task) >= to_beat(problem, route.value):
        return False
    copy(board.plan.tasks[slot], 0, route.size + 2, board.drafts[0], 0)
    move_in_draft(board, position, gap, task)
    return adopt_if_better(problem, desk, board, slot, route.size, slot, route.size)


@kernel
def _move(problem: Problem, desk: Desk, board: Board, slot: int, position: int, other: int) -> bool:
    """Move one service to the first place in route `other` where that gains."""
    tasks, routes, rules = board.plan.tasks, board.plan.routes, problem.rules[0]
    served, giver, taker = tasks[slot, position], routes[slot], routes[other]
    count(desk, 3)
    floor = board.sums[other, taker.size + 1].travel
    if slot == other:
        allowance = to_beat(problem, taker.value)
        floor -= detour(problem, tasks[slot, position - 1], served, tasks[slot, position + 1])
    else:
        allowance = to_beat(problem, giver.value + taker.value)
        allowance -= bound_without(problem, board, slot, position)
        floor += overload_penalty(rules, taker.load + problem.tasks[served].demand)
    if tasks[other, 0] == rules.depot:
        floor += rules.fixed_cost
    if floor - problem.tasks[served].drive >= allowance:
        return False
    count(desk, taker.size)
    for gap in range(taker.size + 1):
        if slot == other and gap == position:
            continue
        after = gap + 2 if slot == other and gap == position - 1 else gap + 1
        for task in (served, served ^ 1):
            if not problem.tasks[task].allowed:
                continue
            if floor + detour(problem, tasks[other, gap], task, tasks[other, after]) >= allowance:
                continue
            if slot == other:
                if try_within(problem, desk, board, slot, position, gap, task):
                    return True
                continue
            count(desk, 3)
            if bound_inserted(problem, board, other, gap, task) < allowance:
                size = splice(board, 0, slot, position, 1, tasks[slot], 0, 0)
                other_size = draft_inserted(board, 1, other, gap, task)
                if adopt_if_better(problem, desk, board, slot, size, other, other_size):
                    return True
    return False


@kernel
def move_arcs(problem: Problem, desk: Desk, board: Board, slot: int, other: int) -> bool:
    gained, position = False, 1
    while position <= board.plan.routes[slot].size and not spent(desk):
        if _move(problem, desk, board, slot, position, other):
            gained = True
        else:
            position += 1
    return gained
