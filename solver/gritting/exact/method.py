"""`exact`: start from the plan that `search` finds, then prove it optimal or find a better one."""

import math
from contextlib import suppress
from dataclasses import replace

from solver.budget import SECONDS_PER_STEP, search_steps
from solver.gritting.encode.encoding import Answer, Posed
from solver.gritting.exact.meter import Meter, StoppedError
from solver.gritting.exact.tree import Tree
from solver.gritting.search.method import search
from solver.jit.stopwatch import Stopwatch

MOST_STREETS = 1_000
"""Beyond this the graph alone would break the memory cap, so no proof is tried."""
SEARCH_EFFORT = 2


def exact(posed: Posed, watch: Stopwatch) -> Answer:
    budget = watch.budget
    if posed.streets > MOST_STREETS:
        return search(posed, watch)._replace(lower_bound=posed.base_cost)
    first = search(posed, _for_search(posed, watch))
    meter = Meter(watch, first.steps)
    tree = Tree(posed, meter)
    if first.routes is not None:
        tree.best.offer_routes(first.routes)

    def report() -> None:
        if budget.on_bound and tree.bound < math.inf:
            budget.on_bound(posed.base_cost + tree.bound)
        if budget.progress:
            budget.progress(meter.share(), posed.base_cost + tree.best.cost)

    meter.listener = report
    with suppress(StoppedError):
        tree.explore()
    report()
    routes, settled = tree.best.routes(), tree.bound == tree.best.cost
    # Finishing with no routes says that there is no plan, which takes a proof.
    finished = not watch.cancelled and (settled or routes is not None)
    return Answer(routes, meter.steps, finished, posed.base_cost + tree.bound, settled)


def _for_search(posed: Posed, watch: Stopwatch) -> Stopwatch:
    """At most about half of the budget."""
    budget, effort = watch.budget, SEARCH_EFFORT * watch.budget.effort
    seconds = None if budget.seconds is None else max(budget.seconds - watch.seconds, 0) * 0.7
    if effort == math.inf:
        assert seconds is not None
        usual = search_steps(posed.streets, 1, afresh=True) * SECONDS_PER_STEP
        # The larger the problem, the less likely a proof, and the more the first plan matters.
        share = min((posed.streets / 200) ** 4, 0.4)
        effort = min(max(share * seconds / usual, SEARCH_EFFORT), 50 * SEARCH_EFFORT)
    steps = None if budget.steps is None else budget.steps // 2
    progress = budget.progress and (lambda _, cost: budget.progress and budget.progress(0, cost))
    return Stopwatch(
        replace(budget, effort=effort, steps=steps, seconds=seconds, progress=progress)
    )
