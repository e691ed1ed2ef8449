"""`edf`: the earliest deadline first, on the first unit that is free."""

import math

from solver.jit.kernels import Array, entry
from solver.rescue.problem import Plan, Problem, spent
from solver.rescue.routes import take, unload_if_full


@entry
def earliest_deadline_first(problem: Problem, plan: Plan, queue: Array) -> None:
    for unit in range(len(problem.units)):
        unload_if_full(problem, plan, unit)
    for need in queue:
        while problem.needs[need].pending and not spent(problem):
            first, soonest = 0, math.inf
            for unit in range(len(problem.units)):
                free = plan.stops[unit, plan.routes[unit].size - 1].leave
                if free < soonest:
                    first, soonest = unit, free
            take(problem, plan, first, plan.routes[first].size, need)
            unload_if_full(problem, plan, first)
