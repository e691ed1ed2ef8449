"""Serve one street somewhere else, in either direction."""

from solver.gritting.encode.plan import copy
from solver.gritting.encode.problem import Problem, Workspace, count, link_cost, spent
from solver.gritting.timing.evaluate import overload_penalty
from solver.gritting.vnd.segment import bound, bound_with, join
from solver.gritting.vnd.state import (
    State,
    adopt_if_better,
    driven_by,
    piece,
    rest,
    splice,
    to_beat,
)
from solver.jit.kernels import inlined, kernel


@inlined
def detour(problem: Problem, before: int, task: int, after: int) -> float:
    """Travel cost added by serving `task` between two others."""
    added = link_cost(problem, before, task) + link_cost(problem, task, after)
    return added - link_cost(problem, before, after)


@inlined
def bound_without(problem: Problem, state: State, slot: int, position: int) -> float:
    head = piece(problem, state, slot, 0, position - 1)
    if state.plan.routes[slot].size == 1 and head.first == problem.rules[0].depot:
        return 0.0
    return bound(problem, join(problem, head, rest(problem, state, slot, position + 1)))


@kernel
def bound_inserted(problem: Problem, state: State, slot: int, gap: int, task: int) -> float:
    """The bound for a route that also serves `task`, after position `gap`."""
    head = piece(problem, state, slot, 0, gap)
    return bound_with(problem, head, task, rest(problem, state, slot, gap + 1))


@inlined
def draft_inserted(state: State, draft: int, slot: int, gap: int, task: int) -> int:
    size = splice(state, draft, slot, gap + 1, 0, state.plan.tasks[slot], 0, 1)
    state.drafts[draft, gap + 1] = task
    return size


@kernel
def bound_moved(
    problem: Problem, state: State, slot: int, position: int, gap: int, task: int
) -> float:
    """The bound for serving `task` after `gap`, not at `position`. The two are not equal."""
    head = piece(problem, state, slot, 0, min(gap, position - 1))
    tail = rest(problem, state, slot, max(gap, position) + 1)
    if gap > position:
        head = join(problem, head, piece(problem, state, slot, position + 1, gap))
    elif gap < position - 1:
        tail = join(problem, piece(problem, state, slot, gap + 1, position - 1), tail)
    return bound_with(problem, head, task, tail)


@inlined
def move_in_draft(state: State, position: int, gap: int, task: int) -> None:
    draft = state.drafts[0]
    while position < gap:
        draft[position] = draft[position + 1]
        position += 1
    while position > gap + 1:
        draft[position] = draft[position - 1]
        position -= 1
    draft[position] = task


@kernel
def try_within(
    problem: Problem, work: Workspace, state: State, slot: int, position: int, gap: int, task: int
) -> bool:
    route = state.plan.routes[slot]
    count(work, 3)
    if bound_moved(problem, state, slot, position, gap, task) >= to_beat(problem, route.value):
        return False
    copy(state.plan.tasks[slot], 0, route.size + 2, state.drafts[0], 0)
    move_in_draft(state, position, gap, task)
    return adopt_if_better(problem, work, state, slot, route.size, slot, route.size)


@kernel
def _move(
    problem: Problem, work: Workspace, state: State, slot: int, position: int, other: int
) -> bool:
    """Move one service to the first place in route `other` where that gains."""
    mine, theirs = driven_by(problem, state, slot), driven_by(problem, state, other)
    tasks, routes, rules = state.plan.tasks, state.plan.routes, theirs.rules[0]
    served, giver, taker = tasks[slot, position], routes[slot], routes[other]
    count(work, 3)
    floor = state.sums[other, taker.size + 1].travel
    if slot == other:
        allowance = to_beat(mine, taker.value)
        floor -= detour(mine, tasks[slot, position - 1], served, tasks[slot, position + 1])
    else:
        allowance = to_beat(mine, giver.value + taker.value)
        allowance -= bound_without(mine, state, slot, position)
        floor += overload_penalty(rules, taker.load + theirs.tasks[served].demand)
    if tasks[other, 0] == rules.depot:
        floor += rules.fixed_cost
    if floor - theirs.tasks[served].drive >= allowance:
        return False
    count(work, taker.size)
    for gap in range(taker.size + 1):
        if slot == other and gap == position:
            continue
        after = gap + 2 if slot == other and gap == position - 1 else gap + 1
        for task in (served, served ^ 1):
            if not theirs.tasks[task].allowed:
                continue
            if floor + detour(theirs, tasks[other, gap], task, tasks[other, after]) >= allowance:
                continue
            if slot == other:
                if try_within(mine, work, state, slot, position, gap, task):
                    return True
                continue
            count(work, 3)
            if bound_inserted(theirs, state, other, gap, task) < allowance:
                size = splice(state, 0, slot, position, 1, tasks[slot], 0, 0)
                other_size = draft_inserted(state, 1, other, gap, task)
                if adopt_if_better(problem, work, state, slot, size, other, other_size):
                    return True
    return False


@kernel
def move_arcs(problem: Problem, work: Workspace, state: State, slot: int, other: int) -> bool:
    """Move each service of a route into route `other` where that gains. Returns whether any did."""
    gained, position = False, 1
    while position <= state.plan.routes[slot].size and not spent(work):
        if _move(problem, work, state, slot, position, other):
            gained = True
        else:
            position += 1
    return gained
