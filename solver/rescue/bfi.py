"""`bfi` and `bfioq`: best flow-time insertion, without and with order questioning."""

import math

from solver.jit.kernels import Array, entry, kernel
from solver.rescue.ordering import Workspace, reorder
from solver.rescue.problem import DEPOT, Plan, Problem, arrival, spent
from solver.rescue.routes import keeps_deadlines, room_at_end, take, unload_if_full


@kernel
def _tour_start(plan: Plan, unit: int) -> int:
    position: int = plan.routes[unit].size
    while position > 1 and plan.stops[unit, position - 1].need != DEPOT:
        position -= 1
    return position


@kernel
def _lowest_score(problem: Problem, plan: Plan, need: int) -> tuple[int, int]:
    """The unit and the place in its current tour, by the paper's equation 10, or -1."""
    best, lowest = (-1, -1), math.inf
    for unit in range(len(problem.units)):
        people = min(problem.needs[need].pending, room_at_end(problem, plan, unit))
        for position in range(_tour_start(plan, unit), plan.routes[unit].size + 1):
            before = plan.stops[unit, position - 1]
            arrive = arrival(problem, unit, before.place, before.leave, need)
            score = problem.needs[need].priority * arrive / people
            problem.meter[0].steps += 1
            if score < lowest and keeps_deadlines(problem, plan, unit, need, arrive, position):
                best, lowest = (unit, position), score
    return best


@entry
def best_insertion(
    problem: Problem, plan: Plan, queue: Array, work: Workspace, question_order: bool
) -> bool:
    """False as soon as a deadline cannot be met."""
    for unit in range(len(problem.units)):
        unload_if_full(problem, plan, unit)
    for need in queue:
        while problem.needs[need].pending and not spent(problem):
            unit, position = _lowest_score(problem, plan, need)
            if unit < 0:
                return False
            take(problem, plan, unit, position, need)
            if question_order:
                reorder(problem, plan, unit, _tour_start(plan, unit), work)
            unload_if_full(problem, plan, unit)
    return True
