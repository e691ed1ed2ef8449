"""`exact`: start from the plan that `search` finds, then prove it optimal or find a better one."""

import math
from contextlib import suppress
from dataclasses import replace

from solver.budget import SECONDS_PER_STEP, WINDOW_SHARE, Stopwatch, search_steps
from solver.gritting.encode.encoding import Answer, Encoded
from solver.gritting.exact.meter import Meter, StoppedError
from solver.gritting.exact.tree import Tree
from solver.gritting.search.method import search

MOST_STREETS = 1_000
"""Beyond this the graph alone would break the memory cap, so no proof is tried."""
SEARCH_EFFORT = 2
"""How much harder than usual `search` works on the first plan: a good one shortens the proof."""


def exact(encoded: Encoded, watch: Stopwatch) -> Answer:
    budget = watch.budget
    if encoded.streets > MOST_STREETS:
        return search(encoded, watch)._replace(lower_bound=encoded.base_cost)
    first = search(encoded, _for_search(encoded, watch))
    meter = Meter(watch, first.steps)
    tree = Tree(encoded, meter)
    if first.routes is not None:
        tree.best.offer_routes(first.routes)

    def report() -> None:
        if budget.on_bound and tree.bound < math.inf:
            budget.on_bound(encoded.base_cost + tree.bound)
        if budget.progress:
            budget.progress(meter.share(), encoded.base_cost + tree.best.cost)

    meter.listener = report
    with suppress(StoppedError):
        tree.explore()
    report()
    routes, settled = tree.best.routes(), tree.bound == tree.best.cost
    # Finishing with no routes says that there is no plan, which takes a proof.
    finished = not watch.cancelled and (settled or routes is not None)
    return Answer(routes, meter.steps, finished, encoded.base_cost + tree.bound, settled)


def _for_search(encoded: Encoded, watch: Stopwatch) -> Stopwatch:
    """The budget of the first plan: at most about half of the whole."""
    budget, effort = watch.budget, SEARCH_EFFORT * watch.budget.effort
    seconds = None if budget.seconds is None else max(watch.seconds_left, 0) * WINDOW_SHARE
    if effort == math.inf:
        assert seconds is not None
        usual = search_steps(encoded.streets, 1, afresh=True) * SECONDS_PER_STEP
        # The larger the problem, the less likely a proof, and the more the first plan matters.
        share = min((encoded.streets / 200) ** 4, 0.4)
        effort = min(max(share * seconds / usual, SEARCH_EFFORT), 50 * SEARCH_EFFORT)
    steps = None if budget.steps is None else budget.steps // 2
    progress = budget.progress and (lambda _, cost: budget.progress and budget.progress(0, cost))
    return Stopwatch(
        replace(budget, effort=effort, steps=steps, seconds=seconds, progress=progress)
    )
