"""`vnd`: descend from the current plan, or from both savings and sequential insertion."""

from collections.abc import Collection

import numpy as np

from solver.gritting.encode.encoding import Answer, Posed
from solver.gritting.encode.plan import Routes, routes_of
from solver.gritting.encode.problem import Desk
from solver.gritting.vnd.board import new_board
from solver.gritting.vnd.chaining import chain
from solver.gritting.vnd.descent import descend
from solver.gritting.vnd.insertion import insert
from solver.gritting.vnd.savings import savings
from solver.jit.stopwatch import Stopwatch


def _descend_from(
    posed: Posed, desk: Desk, routes: Routes, in_sequence: bool = False
) -> tuple[float, Routes] | None:
    board = new_board(posed.problem, posed.shape, routes)
    left = np.zeros(posed.streets, np.bool_)
    left[posed.missing(routes)] = True
    if left.any():
        insert(posed.problem, desk, board, left, in_sequence)
        if left.any():
            return None
    descend(posed.problem, desk, board)
    return sum(board.plan.routes["value"].tolist()), routes_of(board.plan)


def vnd(
    posed: Posed, watch: Stopwatch, starts: Collection[str] = ("savings", "insertion")
) -> Answer:
    desk = posed.desk()

    def work() -> list[tuple[float, Routes] | None]:
        if posed.current:
            return [_descend_from(posed, desk, posed.current)]
        plans = []
        if "savings" in starts:
            merged = savings(posed.problem, desk, posed.shape)
            merged = chain(posed, desk, merged) if posed.refills else merged[: posed.shape.slots]
            plans.append(_descend_from(posed, desk, merged))
        if "insertion" in starts:
            plans.append(_descend_from(posed, desk, (), True))
        return plans

    found = [plan for plan in watch.supervise(work, desk) if plan is not None]
    steps, limit = int(desk.meter["steps"][0]), int(desk.meter["limit"][0])
    best = min(found, key=lambda plan: plan[0])[1] if found else None
    return Answer(best, steps, finished=steps < limit)
