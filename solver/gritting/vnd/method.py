"""`vnd`: descend from the current plan, or from both savings and sequential insertion."""

from collections.abc import Collection

import numpy as np

from solver.budget import Stopwatch
from solver.gritting.encode.encoding import Answer, Encoded
from solver.gritting.encode.plan import Routes, routes_of
from solver.gritting.encode.problem import Workspace, is_mixed
from solver.gritting.vnd.descent import descend
from solver.gritting.vnd.insertion import insert
from solver.gritting.vnd.mixed import MixedStarts
from solver.gritting.vnd.savings import savings
from solver.gritting.vnd.state import new_state
from solver.jit.meter import supervise


def _descend_from(
    encoded: Encoded, work: Workspace, routes: Routes, in_sequence: bool = False
) -> tuple[float, Routes] | None:
    state = new_state(encoded.problem, encoded.shape, routes, encoded.kinds)
    left = np.zeros(encoded.streets, np.bool_)
    left[encoded.missing(routes)] = True
    allowed = (view.problem.tasks["allowed"][: len(view.ways)] for view in encoded.views)
    choices = np.sum([ways[::2] | ways[1::2] for ways in allowed], axis=0)
    for count in np.unique(choices[left]):  # First the streets that fewest types may serve.
        group = left & (choices == count)
        insert(encoded.problem, work, state, group, in_sequence)
        if group.any():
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
        if is_mixed(encoded.problem):
            mixed = MixedStarts(encoded, work)
            builds = {"savings": mixed.by_savings, "insertion": mixed.by_insertion}
            return [_descend_from(encoded, work, builds[start]()) for start in starts]
        plans = []
        if "savings" in starts:
            merged = savings(encoded, work, np.arange(encoded.streets), encoded.shape.slots)
            plans.append(_descend_from(encoded, work, merged))
        if "insertion" in starts:
            plans.append(_descend_from(encoded, work, (), True))
        return plans

    found = [plan for plan in supervise(watch, work.meter, descents) if plan is not None]
    steps, limit = int(work.meter["steps"][0]), int(work.meter["limit"][0])
    best = min(found, key=lambda plan: plan[0])[1] if found else None
    return Answer(best, steps, finished=steps < limit)
