"""Exhaust each neighbourhood in turn, and go back to the first after a gain."""

from solver.gritting.encode.problem import Problem, Workspace, count, is_mixed, spent
from solver.gritting.vnd.arc_move import move_arcs
from solver.gritting.vnd.blocks import exchange_blocks
from solver.gritting.vnd.cross import cross
from solver.gritting.vnd.handover import hand_over
from solver.gritting.vnd.refills import choose_refills, relieve
from solver.gritting.vnd.shorten import shorten
from solver.gritting.vnd.state import (
    ARC_MOVE,
    BLOCKS,
    HANDOVER,
    SHORTEN,
    State,
    driven_by,
    find_spares,
    refresh_all,
    worth_trying,
)
from solver.jit.kernels import entry, kernel


@kernel
def _improve(
    problem: Problem, work: Workspace, state: State, neighbourhood: int, slot: int
) -> bool:
    """Try a route with each other one, unless neither has changed since they were last tried."""
    plan, own, gained = state.plan, driven_by(problem, state, slot), False
    checked = state.checked[neighbourhood, slot]
    state.checked[neighbourhood, slot] = plan.status[0].clock
    if neighbourhood == SHORTEN:
        return plan.routes[slot].changed > checked and shorten(own, work, state, slot)
    if neighbourhood == ARC_MOVE and problem.rules[0].refills:
        gained = plan.routes[slot].changed > checked and choose_refills(own, work, state, slot)
    find_spares(problem, state)
    count(work, 1 + plan.status[0].open // 4)
    first = 0 if neighbourhood in (ARC_MOVE, HANDOVER) else slot + 1
    for other in range(first, plan.status[0].open):
        if max(plan.routes[slot].changed, plan.routes[other].changed) <= checked:
            continue
        if not worth_trying(problem, state, other):
            continue
        if neighbourhood == ARC_MOVE:
            gained |= move_arcs(problem, work, state, slot, other)
        elif neighbourhood == BLOCKS:
            gained |= exchange_blocks(problem, work, state, slot, other)
        elif is_mixed(problem) and neighbourhood == HANDOVER:
            gained |= relieve(problem, work, state, slot, other)
            gained |= hand_over(problem, work, state, slot, other)
        else:
            gained |= cross(problem, work, state, slot, other, neighbourhood)
    return gained


@entry
def descend(problem: Problem, work: Workspace, state: State) -> None:
    """Improve the plan until no neighbourhood gains, or the budget is spent."""
    plan, last = state.plan, HANDOVER if is_mixed(problem) else SHORTEN
    refresh_all(problem, work, state)
    neighbourhood, gained = ARC_MOVE, False
    while neighbourhood <= last and not spent(work):
        again = False
        for slot in range(plan.status[0].open):
            if plan.routes[slot].size > 0:
                again |= _improve(problem, work, state, neighbourhood, slot)
        if again:
            gained = True
        else:
            neighbourhood = ARC_MOVE if gained and neighbourhood > ARC_MOVE else neighbourhood + 1
            gained = False
