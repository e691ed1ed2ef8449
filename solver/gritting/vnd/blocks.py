"""Exchange whole runs of services that have no driving between them."""

from solver.gritting.encode.problem import Problem, Workspace, spent
from solver.gritting.vnd.cross import Run, try_exchange
from solver.gritting.vnd.state import LONGEST_CROSS, State
from solver.jit.kernels import inlined, kernel


@inlined
def _block(state: State, slot: int, first: int) -> Run:
    sums, last = state.sums[slot], first
    while last < state.plan.routes[slot].size and sums[last + 1].travel == sums[first].travel:
        last += 1
    return Run(slot, first, last - first + 1)


@kernel
def exchange_blocks(problem: Problem, work: Workspace, state: State, slot: int, other: int) -> bool:
    routes, gained, first = state.plan.routes, False, 1
    while first <= routes[slot].size and not spent(work):
        one, second = _block(state, slot, first), 1
        while second <= routes[other].size:
            two = _block(state, other, second)
            is_a_cross = one.size == two.size <= LONGEST_CROSS
            if not is_a_cross and try_exchange(problem, work, state, one, two):
                gained = True
                break
            second += two.size
        first += one.size
    return gained
