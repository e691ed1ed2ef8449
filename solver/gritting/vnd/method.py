"""`vnd`: descend from the current plan, or from both savings and sequential insertion."""

from collections.abc import Collection

import numpy as np

from solver.budget import Stopwatch
from solver.gritting.encode.encoding import Answer, Encoded
from solver.gritting.encode.plan import Routes, routes_of
from solver.gritting.encode.problem import Workspace
from solver.gritting.vnd.descent import descend
from solver.gritting.vnd.insertion import insert
from solver.gritting.vnd.savings import chain, savings
from solver.gritting.vnd.state import new_state
from solver.jit.meter import supervise


def _descend_from(
    encoded: Encoded, work: Workspace, routes: Routes, in_sequence: bool = False
) -> tuple[float, Routes] | None:
    state = new_state(encoded.problem, encoded.shape, routes)
    left = np.zeros(encoded.streets, np.bool_)
    left[encoded.missing(routes)] = True
    if left.any():
        insert(encoded.problem, work, state, left, in_sequence)
        if left.any():
            return None
    descend(encoded.problem, work, state)
    return sum(state.plan.routes["value"].tolist()), routes_of(state.plan)


def vnd(
    encoded: Encoded, watch: Stopwatch, starts: Collection[str] = ("savings", "insertion")
) -> Answer:
    work = encoded.workspace()

    def descents() -> list[tuple[float, Routes] | None]:
        if encoded.current:
            return [_descend_from(encoded, work, encoded.current)]
        plans = []
        if "savings" in starts:
            merged = savings(encoded.problem, work, encoded.shape)
            merged = (
                chain(encoded, work, merged) if encoded.refills else merged[: encoded.shape.slots]
            )
            plans.append(_descend_from(encoded, work, merged))
        if "insertion" in starts:
            plans.append(_descend_from(encoded, work, (), True))
        return plans

    found = [plan for plan in supervise(watch, work.meter, descents) if plan is not None]
    steps, limit = int(work.meter["steps"][0]), int(work.meter["limit"][0])
    best = min(found, key=lambda plan: plan[0])[1] if found else None
    return Answer(best, steps, finished=steps < limit)
