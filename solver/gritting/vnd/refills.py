"""Choose again where a route refills."""

from solver.gritting.encode.problem import Desk, Problem, spent
from solver.gritting.timing.trips import is_refill, place_refills
from solver.gritting.vnd.arc_move import draft_inserted
from solver.gritting.vnd.board import Board, adopt_if_better, splice
from solver.jit.kernels import kernel


@kernel
def restock(problem: Problem, desk: Desk, board: Board, slot: int) -> bool:
    """Try the refills with the least driving. Then drop or add one, which may time it better."""
    tasks, route = board.plan.tasks[slot], board.plan.routes[slot]
    size = place_refills(problem, desk, tasks, route.size, board.drafts[0])
    gained, position = adopt_if_better(problem, desk, board, slot, size, slot, size), 1
    while position <= route.size and not spent(desk):
        if is_refill(problem, tasks[position]):
            size = splice(board, 0, slot, position, 1, tasks, 0, 0)
            gained |= adopt_if_better(problem, desk, board, slot, size, slot, size)
        elif route.timing > 0:
            for refill in range(problem.rules[0].first_refill, len(problem.tasks), 2):
                size = draft_inserted(board, 0, slot, position - 1, refill)
                gained |= adopt_if_better(problem, desk, board, slot, size, slot, size)
        position += 1
    return gained
