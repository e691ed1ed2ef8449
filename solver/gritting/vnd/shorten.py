"""Serve a street on another of the route's passes over it."""

from solver.gritting.encode.plan import copy
from solver.gritting.encode.problem import Problem, Workspace, count
from solver.gritting.vnd.arc_move import detour, move_in_draft
from solver.gritting.vnd.state import State, adopt_if_better
from solver.jit.kernels import inlined, kernel


@inlined
def _driven(problem: Problem, before: int, task: int, after: int) -> bool:
    """Whether a cheapest path between two services drives this street."""
    street = problem.tasks[task]
    extra = detour(problem, before, task, after) + street.drive
    return bool(street.allowed and extra <= problem.rules[0].min_gain)


@kernel
def _sweep(problem: Problem, state: State, size: int, step: int) -> bool:
    """Move each street of the draft to its last pass if `step` is -1, or else to its first."""
    draft, moved = state.drafts[0], False
    position = 1 if step > 0 else size
    for _ in range(size):
        gap, found = 0 if step > 0 else size, False
        while not found and gap != position and gap != position - 1:
            for task in (draft[position], draft[position] ^ 1):
                if not found and _driven(problem, draft[gap], task, draft[gap + 1]):
                    move_in_draft(state, position, gap, task)
                    found = moved = True
            gap += step
        position += step
    return moved


@kernel
def shorten(problem: Problem, work: Workspace, state: State, slot: int) -> bool:
    """Moving one such street is an arc move, so all of them are moved together."""
    size, gained = state.plan.routes[slot].size, False
    for step in (1, -1):
        copy(state.plan.tasks[slot], 0, size + 2, state.drafts[0], 0)
        count(work, 1 + size * size // 4)
        if _sweep(problem, state, size, step):
            gained |= adopt_if_better(problem, work, state, slot, size, slot, size)
    return gained
