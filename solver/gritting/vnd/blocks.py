"""Exchange whole runs of services that have no driving between them."""

from solver.gritting.encode.problem import Problem, Workspace, is_mixed, link_time, spent
from solver.gritting.vnd.cross import Run, try_exchange
from solver.gritting.vnd.state import LONGEST_CROSS, State, driven_by
from solver.jit.kernels import inlined, kernel


@inlined
def _adjoins(problem: Problem, state: State, slot: int, position: int) -> bool:
    """Whether there is no driving between a service and the next."""
    if is_mixed(problem):  # A dear type pays for its service in every link.
        tasks, own = state.plan.tasks[slot], driven_by(problem, state, slot)
        return link_time(own, tasks[position], tasks[position + 1]) == 0
    return bool(state.sums[slot, position + 1].travel == state.sums[slot, position].travel)


@inlined
def _block(problem: Problem, state: State, slot: int, first: int) -> Run:
    last = first
    while last < state.plan.routes[slot].size and _adjoins(problem, state, slot, last):
        last += 1
    return Run(slot, first, last - first + 1)


@kernel
def exchange_blocks(problem: Problem, work: Workspace, state: State, slot: int, other: int) -> bool:
    routes, gained, first = state.plan.routes, False, 1
    while first <= routes[slot].size and not spent(work):
        one, second = _block(problem, state, slot, first), 1
        while second <= routes[other].size:
            two = _block(problem, state, other, second)
            is_a_cross = one.size == two.size <= LONGEST_CROSS
            if not is_a_cross and try_exchange(problem, work, state, one, two):
                gained = True
                break
            second += two.size
        first += one.size
    return gained
