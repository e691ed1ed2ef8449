"""Choose again where a route refills."""

from solver.gritting.encode.problem import Problem, Workspace, spent
from solver.gritting.timing.trips import is_refill, place_refills
from solver.gritting.vnd.arc_move import draft_inserted
from solver.gritting.vnd.state import State, adopt_if_better, splice
from solver.jit.kernels import kernel


@kernel
def choose_refills(problem: Problem, work: Workspace, state: State, slot: int) -> bool:
    """Try the refills with the least driving. Then drop or add one, which may time it better."""
    tasks, route = state.plan.tasks[slot], state.plan.routes[slot]
    size = place_refills(problem, work, tasks, route.size, state.drafts[0])
    gained, position = adopt_if_better(problem, work, state, slot, size, slot, size), 1
    while position <= route.size and not spent(work):
        if is_refill(problem, tasks[position]):
            size = splice(state, 0, slot, position, 1, tasks, 0, 0)
            gained |= adopt_if_better(problem, work, state, slot, size, slot, size)
        elif route.timing > 0:
            for refill in range(problem.rules[0].first_refill, len(problem.tasks), 2):
                if problem.tasks[refill].allowed:
                    size = draft_inserted(state, 0, slot, position - 1, refill)
                    gained |= adopt_if_better(problem, work, state, slot, size, slot, size)
        position += 1
    return gained
