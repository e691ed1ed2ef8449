"""Exhaust each neighbourhood in turn, and go back to the first after a gain."""

from solver.gritting.encode.plan import first_unused, unused
from solver.gritting.encode.problem import Desk, Problem, count, spent
from solver.gritting.vnd.arc_move import move_arcs
from solver.gritting.vnd.blocks import exchange_blocks
from solver.gritting.vnd.board import ARC_MOVE, BLOCKS, SHORTEN, Board, refresh
from solver.gritting.vnd.cross import cross
from solver.gritting.vnd.refills import restock
from solver.gritting.vnd.shorten import shorten
from solver.jit.kernels import entry, kernel


@kernel
def _improve(problem: Problem, desk: Desk, board: Board, neighbourhood: int, slot: int) -> bool:
    """Try a route with each other one, unless neither has changed since they were last tried."""
    plan, gained = board.plan, False
    checked = board.checked[neighbourhood, slot]
    board.checked[neighbourhood, slot] = plan.state[0].clock
    if neighbourhood == SHORTEN:
        return plan.routes[slot].changed > checked and shorten(problem, desk, board, slot)
    if neighbourhood == ARC_MOVE and problem.rules[0].refills:
        gained = plan.routes[slot].changed > checked and restock(problem, desk, board, slot)
    spare = first_unused(problem, plan)
    count(desk, 1 + plan.state[0].open // 4)
    for other in range(0 if neighbourhood == ARC_MOVE else slot + 1, plan.state[0].open):
        if max(plan.routes[slot].changed, plan.routes[other].changed) <= checked:
            continue
        if other != spare and unused(problem, plan, other):
            continue
        if neighbourhood == ARC_MOVE:
            gained |= move_arcs(problem, desk, board, slot, other)
        elif neighbourhood == BLOCKS:
            gained |= exchange_blocks(problem, desk, board, slot, other)
        else:
            gained |= cross(problem, desk, board, slot, other, neighbourhood)
    return gained


@entry
def descend(problem: Problem, desk: Desk, board: Board) -> None:
    plan = board.plan
    for slot in range(plan.state[0].open):
        refresh(problem, desk, board, slot)
    neighbourhood, gained = ARC_MOVE, False
    while neighbourhood <= SHORTEN and not spent(desk):
        again = False
        for slot in range(plan.state[0].open):
            if plan.routes[slot].size > 0:
                again |= _improve(problem, desk, board, neighbourhood, slot)
        if again:
            gained = True
        else:
            neighbourhood = ARC_MOVE if gained and neighbourhood > ARC_MOVE else neighbourhood + 1
            gained = False
