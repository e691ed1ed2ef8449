"""Taking visits, and returns to the depot, out of a plan."""

from solver.jit.kernels import kernel
from solver.jit.rng import below, uniform
from solver.rescue.problem import DEPOT, Plan, Problem
from solver.rescue.routes import retime

_MOST_NEEDS, _LONGEST_STRING = 5, 6
"""The most requests, or stops in a row, that one ruin removes."""


@kernel
def _release(problem: Problem, plan: Plan, unit: int, position: int) -> None:
    stop = plan.stops[unit, position]
    problem.needs[stop.need].pending += stop.people
    stop.people = 0
    plan.routes[unit].touched = 1


@kernel
def _release_need(problem: Problem, plan: Plan, need: int) -> None:
    for unit in range(len(problem.units)):
        problem.meter[0].steps += 1 + plan.routes[unit].size // 8
        for position in range(1, plan.routes[unit].size):
            if plan.stops[unit, position].need == need:
                _release(problem, plan, unit, position)


@kernel
def _release_strings(problem: Problem, plan: Plan) -> None:
    """Stops in a row from a few routes, at about the same time."""
    moment = -1.0
    for _ in range(1 + below(problem.meter, 3)):
        unit = below(problem.meter, len(problem.units))
        size = plan.routes[unit].size
        middle = 1 + below(problem.meter, size - 1)
        if size > 1 and (moment < 0 or uniform(problem.meter) < 0.3):
            moment = plan.stops[unit, middle].arrive
        else:
            middle = 1
            while middle < size - 1 and plan.stops[unit, middle].leave < moment:
                middle += 1
        length = 1 + below(problem.meter, _LONGEST_STRING)
        first = max(1, middle - below(problem.meter, length))
        for position in range(first, min(first + length, size)):
            _release(problem, plan, unit, position)


@kernel
def _close_up(problem: Problem, plan: Plan, unit: int, merge: float) -> None:
    """Drop emptied visits and idle returns and, with chance `merge`, any needless return."""
    retime(problem, plan, unit)
    size, aboard = 1, problem.units[unit].aboard
    for position in range(1, plan.routes[unit].size):
        stop = plan.stops[unit, position]
        if stop.need == DEPOT:
            after = plan.stops[unit, position + 1]
            fits = aboard + after.onward <= problem.units[unit].capacity
            if not aboard or not after.onward or (fits and uniform(problem.meter) < merge):
                continue
            aboard = 0
        elif not stop.people:
            continue
        aboard += stop.people
        plan.stops[unit, size].need, plan.stops[unit, size].people = stop.need, stop.people
        size += 1
    plan.routes[unit].size = size
    retime(problem, plan, unit)


@kernel
def ruin(problem: Problem, plan: Plan) -> None:
    if uniform(problem.meter) < 0.5:
        _release_strings(problem, plan)
    else:
        for _ in range(1 + below(problem.meter, _MOST_NEEDS)):
            _release_need(problem, plan, 1 + below(problem.meter, len(problem.needs) - 1))
    merge = below(problem.meter, 3) / 2
    for unit in range(len(problem.units)):
        if plan.routes[unit].touched:
            _close_up(problem, plan, unit, merge)
