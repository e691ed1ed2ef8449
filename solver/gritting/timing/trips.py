"""Routes of several trips: their overload, and the best places to refill.

A refill is a task like any other, so the moves that carry streets from route to route carry
refills too. With refills, `rules.capacity` is infinite, as it limits a route's whole load, and
`rules.trip_capacity` limits each trip's.
"""

import numpy as np

from solver.gritting.encode.problem import Problem, Workspace, count, link_cost
from solver.jit.kernels import Array, inlined, kernel
from solver.model import ROUNDING


@inlined
def is_refill(problem: Problem, task: int) -> bool:
    return bool(task >= problem.rules[0].first_refill)


@inlined
def trip_penalty(rules: Array, load: float) -> float:
    excess = load - rules.trip_capacity
    return rules.overload_base + rules.overload_price * excess if excess > ROUNDING else 0.0


@kernel
def trips_penalty(problem: Problem, route: Array, size: int) -> float:
    """What a route pays for those of its trips that are overloaded."""
    penalty = load = 0.0
    for position in range(size + 2):
        load += problem.tasks[route[position]].demand
        if position == size + 1 or is_refill(problem, route[position]):
            penalty += trip_penalty(problem.rules[0], load)
            load = 0.0
    return penalty


@inlined
def nearest_refill(problem: Problem, before: int, after: int) -> tuple[float, int]:
    """The least detour for a refill between two tasks, and that refill."""
    least, chosen = np.inf, -1
    for refill in range(problem.rules[0].first_refill, len(problem.tasks), 2):
        through = link_cost(problem, before, refill) + link_cost(problem, refill, after)
        if through < least:
            least, chosen = through, refill
    return least - link_cost(problem, before, after), chosen


@kernel
def place_refills(problem: Problem, work: Workspace, route: Array, size: int, draft: Array) -> int:
    """Draft a route's services with the refills that add least driving. Returns the new size.

    It is a shortest path over the places where a trip can begin.
    """
    rules, tasks, starts = problem.rules[0], problem.tasks, work.breakpoints
    served = 0
    draft[0] = route[0]
    for task in route[1 : size + 1]:
        if not is_refill(problem, task):
            served += 1
            draft[served] = task
    # The trip that begins at each position: its cost so far, and where the one before it began.
    starts[0].weight = 0.0
    for begin in range(1, served + 2):
        least, before, load = 0.0 if begin == 1 else np.inf, 0, 0.0
        for first in range(begin - 1, -1, -1):
            load += tasks[draft[first]].demand
            if load > rules.trip_capacity + ROUNDING:
                break
            if starts[first].weight <= least:
                least, before = starts[first].weight, first
        if begin <= served:
            least += max(nearest_refill(problem, draft[begin - 1], draft[begin])[0], 0.0)
        starts[begin].weight, starts[begin].time = least + rules.min_gain, before
        count(work, 2 + (begin - before) // 8)

    size, begin = served, int(starts[served + 1].time)
    while begin > 0:
        size, begin = size + 1, int(starts[begin].time)
    draft[size + 1] = rules.depot
    place, begin = size, int(starts[served + 1].time)
    for position in range(served, 0, -1):
        draft[place] = draft[position]
        place -= 1
        if position == begin:
            draft[place] = nearest_refill(problem, draft[position - 1], draft[place + 1])[1]
            place, begin = place - 1, int(starts[begin].time)
    return size
