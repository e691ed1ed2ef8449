"""Move a street to a place drawn at random, for problems so small that chance can try them all.

The cheapest insertion never picks a place that pays only with a second change: another pass beside
it, or a refill at which to wait or to escape a dear turn.
"""

from solver.gritting.encode.problem import Problem, Workspace, count, is_mixed
from solver.gritting.search.strings.fleet import call_out, may_serve
from solver.gritting.search.strings.recreate import insert
from solver.gritting.search.strings.ruin import position_of, remove
from solver.gritting.search.strings.slack import open_spare
from solver.gritting.search.strings.state import NOW, Place, State, typed
from solver.gritting.timing.trips import is_refill
from solver.jit.kernels import kernel
from solver.jit.meter import below, uniform

WITH_REFILL = 0.3
"""The chance of a refill on each side of the street, and that one beside its old place goes."""
AGAIN = 0.4
"""The chance that one more street is moved, to the same route."""


@kernel
def _take_out(problem: Problem, work: Workspace, state: State, street: int) -> None:
    slot = state.streets[street].slot
    tasks, first = state.tasks[NOW, slot], position_of(state, street)
    last = first + (is_refill(problem, tasks[first + 1]) and uniform(work.meter) < WITH_REFILL)
    first -= is_refill(problem, tasks[first - 1]) and uniform(work.meter) < WITH_REFILL
    remove(typed(problem, state, slot), state, slot, first, last - first + 1)


@kernel
def _put_in(problem: Problem, work: Workspace, state: State, street: int, slot: int) -> None:
    """Insert the street that was taken out last, with no regard to the cost."""
    meter, route, rules = work.meter, state.routes[NOW, slot], problem.rules[0]
    gap, task = below(meter, route.size + 1), 2 * street + below(meter, 2)
    insert(problem, state, Place(0.0, slot, gap, task ^ (not problem.tasks[task].allowed)))
    state.status[0].removed -= 1
    for beside in range(gap + 1, gap - 1, -1):
        if rules.refills and uniform(meter) < WITH_REFILL:
            task = rules.first_refill + below(meter, len(problem.tasks) - rules.first_refill)
            if problem.tasks[task].allowed and route.size + 2 < state.tasks.shape[2]:
                insert(problem, state, Place(0.0, slot, beside, task))
    open_spare(problem, work, state, slot)


@kernel
def kick(problem: Problem, work: Workspace, state: State, street: int) -> None:
    """A street that its new route cannot take is left among the removed."""
    status, meter = state.status[0], work.meter
    slot = below(meter, status.open) if uniform(meter) < 0.3 else state.streets[street].slot
    if uniform(meter) < 0.5:
        slot = state.streets[state.streets[below(meter, status.members)].member].slot
    while True:
        _take_out(problem, work, state, street)
        if is_mixed(problem):
            call_out(problem, work, state, slot)
        own = typed(problem, state, slot)
        count(work, 12)
        if state.routes[NOW, slot].size + 2 == state.tasks.shape[2] or not may_serve(own, street):
            return
        _put_in(own, work, state, street, slot)
        if uniform(meter) >= AGAIN:
            return
        street = state.streets[below(meter, status.members)].member
