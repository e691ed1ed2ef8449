"""Exchange whole runs of services that have no driving between them."""

from solver.gritting.encode.problem import Desk, Problem, spent
from solver.gritting.vnd.board import LONGEST_CROSS, Board
from solver.gritting.vnd.cross import Run, try_exchange
from solver.jit.kernels import inlined, kernel


@inlined
def _block(board: Board, slot: int, first: int) -> Run:
    sums, last = board.sums[slot], first
    while last < board.plan.routes[slot].size and sums[last + 1].travel == sums[first].travel:
        last += 1
    return Run(slot, first, last - first + 1)


@kernel
def exchange_blocks(problem: Problem, desk: Desk, board: Board, slot: int, other: int) -> bool:
    routes, gained, first = board.plan.routes, False, 1
    while first <= routes[slot].size and not spent(desk):
        one, second = _block(board, slot, first), 1
        while second <= routes[other].size:
            two = _block(board, other, second)
            is_a_cross = one.size == two.size <= LONGEST_CROSS
            if not is_a_cross and try_exchange(problem, desk, board, one, two):
                gained = True
                break
            second += two.size
        first += one.size
    return gained
