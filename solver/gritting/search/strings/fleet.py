"""Which types of vehicle are still at their depots, and what calling one out would cost.

An unused slot is no vehicle in particular, so its type may be set without touching it.
"""

from solver.gritting.encode.problem import Problem, Workspace, count, of_type, type_count
from solver.gritting.search.strings.state import JITTERS, NOW, Place, State, is_unused
from solver.gritting.timing.evaluate import evaluate
from solver.jit.kernels import inlined, kernel
from solver.jit.meter import below


@inlined
def may_serve(problem: Problem, street: int) -> bool:
    return bool(problem.tasks[2 * street].allowed or problem.tasks[2 * street + 1].allowed)


@kernel
def has_spare(work: Workspace, state: State, kind: int) -> bool:
    """Whether a type has a vehicle with no route. Counting afresh leaves nothing to undo."""
    status, left = state.status[0], state.vehicles[kind]
    if left <= status.open:
        for route in state.routes[NOW, status.underway : status.open]:
            left -= route.size > 0 and route.kind == kind
        count(work, status.open // 8)
    return bool(left > 0)


@kernel
def call_out(problem: Problem, work: Workspace, state: State, slot: int) -> None:
    """If a slot is unused, give it any type that has a vehicle to spare."""
    if not is_unused(problem, state, slot):
        return
    types = type_count(problem)
    first = below(work.meter, types)
    for step in range(types):
        if has_spare(work, state, (first + step) % types):
            state.routes[NOW, slot].kind = (first + step) % types
            return


@kernel
def scan_types(
    problem: Problem, work: Workspace, state: State, street: int, slot: int, best: Place
) -> Place:
    """The better of `best` and a new route for a street, in an unused slot, of any type."""
    draft = state.draft
    draft[0] = draft[2] = problem.rules[0].depot
    for kind in range(type_count(problem)):
        own = of_type(problem, kind)
        if own.rules[0].fixed_cost >= best.cost or not has_spare(work, state, kind):
            continue
        jitter = state.jitter[below(work.meter, JITTERS)]
        for task in range(2 * street, 2 * street + 2):
            if own.tasks[task].allowed:
                draft[1] = task
                cost = evaluate(own, work, draft, 1).value + jitter
                if cost < best.cost:
                    best, state.routes[NOW, slot].kind = Place(cost, slot, 0, task), kind
    count(work, type_count(problem) // 2)
    return best


@kernel
def last_resort(problem: Problem, work: Workspace, state: State, street: int) -> Place:
    """A place that breaks the rules, for a street that no vehicle with room may serve."""
    task, slot = 2 * street, 0
    for kind in range(type_count(problem)):
        if of_type(problem, kind).tasks[2 * street + 1].allowed:
            task = 2 * street + 1
    while state.routes[NOW, slot].size + 2 == state.tasks.shape[2]:
        slot += 1
    call_out(problem, work, state, slot)
    return Place(problem.rules[0].unreachable, slot, 0, task)
