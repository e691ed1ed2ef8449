"""Give a whole route to a vehicle of another type, which gives up its own in return."""

import numpy as np

from solver.gritting.encode.plan import copy
from solver.gritting.encode.problem import Problem, Workspace, count, link_cost
from solver.gritting.timing.evaluate import evaluate
from solver.gritting.timing.trips import is_refill, place_refills
from solver.gritting.vnd.state import State, adopt_if_better, alike, driven_by
from solver.jit.kernels import Array, inlined, kernel


@inlined
def _best_beginning(problem: Problem, services: Array, start: int) -> int:
    """Where to cut services that are taken as a ring, so that a vehicle drives least."""
    least, best = np.inf, 0
    for index in range(len(services)):
        first, last = services[index], services[index - 1]
        added = link_cost(problem, start, first) + link_cost(problem, last, problem.rules[0].depot)
        added -= link_cost(problem, last, first)
        if added < least:
            least, best = added, index
    return best


@kernel
def _draft_from(
    problem: Problem, work: Workspace, services: Array, cut: int, draft: Array
) -> tuple[float, int]:
    """Draft the services from `cut` on, then those before it. Returns the value and the size."""
    size = len(services)
    end = copy(services, 0, cut, draft, copy(services, cut, size - cut, draft, 1))
    draft[end] = problem.rules[0].depot
    if problem.rules[0].refills:
        size = place_refills(problem, work, draft, size, draft)
    return evaluate(problem, work, draft, size).value, size


@kernel
def _take_over(
    problem: Problem, work: Workspace, state: State, draft: int, slot: int, giver: int
) -> int:
    """Draft a slot's route with another's services. Returns its size, or -1 if it may not."""
    target, start = state.drafts[draft], state.plan.tasks[slot, 0]
    services, size = state.drafts[2], 0
    for task in state.plan.tasks[giver, 1 : state.plan.routes[giver].size + 1]:
        if not is_refill(problem, task):
            if not problem.tasks[task].allowed:
                return -1
            services[size] = task
            size += 1
    count(work, 2 + size)
    services, target[0] = services[:size], start
    cut = _best_beginning(problem, services, start)
    value, size = _draft_from(problem, work, services, cut, target)
    if cut > 0:  # Less driving may be worse timing.
        as_it_was, size = _draft_from(problem, work, services, 0, target)
        if value < as_it_was:
            size = _draft_from(problem, work, services, cut, target)[1]
    return size


@kernel
def hand_over(problem: Problem, work: Workspace, state: State, slot: int, other: int) -> bool:
    if alike(problem, state, slot, other):
        return False
    size = _take_over(driven_by(problem, state, slot), work, state, 0, slot, other)
    if size < 0:
        return False
    other_size = _take_over(driven_by(problem, state, other), work, state, 1, other, slot)
    return other_size >= 0 and adopt_if_better(problem, work, state, slot, size, other, other_size)
