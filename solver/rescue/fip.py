"""`fip`: keep the plan, and let each new request displace a visit or go at the end."""

import math

from solver.jit.kernels import Array, entry, kernel
from solver.rescue.problem import DEPOT, Plan, Problem, arrival, is_late, spent
from solver.rescue.routes import keeps_deadlines, retime, take, unload_if_full


@kernel
def _lowest_score(problem: Problem, plan: Plan, need: int, ceiling: float) -> tuple[int, int]:
    """The visit with the lowest score under `ceiling`, by the paper's equation 11, or -1."""
    best, lowest = (-1, -1), ceiling
    for unit in range(len(problem.units)):
        behind = 0.0
        for position in range(plan.routes[unit].size - 1, 0, -1):
            before, stop = plan.stops[unit, position - 1], plan.stops[unit, position]
            arrive = arrival(problem, unit, before.place, before.leave, need)
            priority = problem.needs[stop.need].priority
            score = problem.needs[need].priority * arrive - priority * stop.arrive
            score += behind * (arrive - stop.arrive)
            behind += priority
            problem.meter[0].steps += 1
            if stop.need == DEPOT or stop.need == need or stop.locked or score >= lowest:
                continue
            if keeps_deadlines(problem, plan, unit, need, arrive, position + 1):
                best, lowest = (unit, position), score
    return best


@kernel
def _soonest_at_end(problem: Problem, plan: Plan, need: int) -> tuple[int, float]:
    best, soonest = 0, math.inf
    for unit in range(len(problem.units)):
        unload_if_full(problem, plan, unit)
        last = plan.stops[unit, plan.routes[unit].size - 1]
        arrive = arrival(problem, unit, last.place, last.leave, need)
        if arrive < soonest:
            best, soonest = unit, arrive
    return best, soonest


@kernel
def _displace(problem: Problem, plan: Plan, unit: int, position: int, need: int) -> None:
    stop = plan.stops[unit, position]
    others = plan.stops[unit, position - 1].aboard + stop.onward - stop.people
    problem.needs[stop.need].pending += stop.people
    people = min(problem.needs[need].pending, problem.units[unit].capacity - others)
    problem.needs[need].pending -= people
    # Locked for this computation, or requests could displace each other for ever.
    stop.need, stop.people, stop.locked = need, people, 1
    retime(problem, plan, unit)


@entry
def phase_out(problem: Problem, plan: Plan, queue: Array) -> bool:
    """False if the plan's rows are too short."""
    turn = 0
    while turn < len(queue):
        need, turn = queue[turn], turn + 1
        while problem.needs[need].pending and not spent(problem):
            last_unit, arrive = _soonest_at_end(problem, plan, need)
            unit, position = _lowest_score(problem, plan, need, 0.0)
            if unit < 0 and is_late(problem, need, arrive):
                unit, position = _lowest_score(problem, plan, need, math.inf)
            if unit >= 0:
                _displace(problem, plan, unit, position, need)
                turn = 0
            elif plan.routes[last_unit].size + 4 > plan.stops.shape[1]:
                return False
            else:
                take(problem, plan, last_unit, plan.routes[last_unit].size, need)
    return True
