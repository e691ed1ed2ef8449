"""Changing a route, and timing it."""

import math

from solver.jit.kernels import entry, kernel
from solver.rescue.problem import DEPOT, Plan, Problem, arrival, charge, is_late


@entry
def retime(problem: Problem, plan: Plan, unit: int) -> None:
    """Work out all else from each stop's need and people."""
    route, start, first = plan.routes[unit], problem.units[unit], plan.stops[unit, 0]
    first.place, first.leave, first.aboard = start.place, start.ready, start.aboard
    route.cost, route.late = 0.0, 0
    for position in range(1, route.size):
        before, stop = plan.stops[unit, position - 1], plan.stops[unit, position]
        need = problem.needs[stop.need]
        stop.place, stop.waits = need.place, need.release > before.leave
        stop.arrive = arrival(problem, unit, before.place, before.leave, stop.need)
        stop.leave = stop.arrive + need.stay
        stop.aboard = 0 if stop.need == DEPOT else before.aboard + stop.people
        route.cost += charge(problem, stop.need, stop.people, stop.arrive)
        route.late += is_late(problem, stop.need, stop.arrive)
    end = plan.stops[unit, route.size]
    end.onward, end.waits, end.weight, end.slack = 0, 0, 0.0, math.inf
    for position in range(route.size - 1, 0, -1):
        stop, after = plan.stops[unit, position], plan.stops[unit, position + 1]
        need = problem.needs[stop.need]
        stop.onward = 0 if stop.need == DEPOT else after.onward + stop.people
        stop.waits |= after.waits
        stop.weight = after.weight + need.priority * stop.people
        stop.slack = after.slack
        if not is_late(problem, stop.need, stop.arrive):
            stop.slack = min(after.slack, need.safe - stop.arrive)
    problem.meter[0].steps += 4 + 2 * route.size


@kernel
def insert(plan: Plan, unit: int, position: int, need: int, people: int) -> None:
    """The route must be retimed afterwards."""
    for index in range(plan.routes[unit].size, position, -1):
        stop, source = plan.stops[unit, index], plan.stops[unit, index - 1]
        stop.need, stop.people, stop.locked = source.need, source.people, source.locked
    stop = plan.stops[unit, position]
    stop.need, stop.people, stop.locked = need, people, 0
    plan.routes[unit].size += 1


@kernel
def unload_if_full(problem: Problem, plan: Plan, unit: int) -> None:
    """End the last tour, if it has no room left."""
    size = plan.routes[unit].size
    if plan.stops[unit, size - 1].aboard == problem.units[unit].capacity:
        insert(plan, unit, size, DEPOT, 0)
        retime(problem, plan, unit)


@kernel
def room_at_end(problem: Problem, plan: Plan, unit: int) -> int:
    return int(problem.units[unit].capacity - plan.stops[unit, plan.routes[unit].size - 1].aboard)


@kernel
def take(problem: Problem, plan: Plan, unit: int, position: int, need: int) -> None:
    """Put as many of a need's people as fit into a unit's last tour."""
    people = min(problem.needs[need].pending, room_at_end(problem, plan, unit))
    insert(plan, unit, position, need, people)
    problem.needs[need].pending -= people
    retime(problem, plan, unit)


@kernel
def keeps_deadlines(
    problem: Problem, plan: Plan, unit: int, need: int, arrive: float, onward: int
) -> bool:
    """Whether a visit is in time, and makes none of the stops from `onward` newly late."""
    if is_late(problem, need, arrive):
        return False
    for position in range(onward, plan.routes[unit].size):
        stop, last = plan.stops[unit, position], problem.needs[need]
        need, arrive = stop.need, arrival(problem, unit, last.place, arrive + last.stay, stop.need)
        problem.meter[0].steps += 1
        if is_late(problem, need, arrive) and not is_late(problem, need, stop.arrive):
            return False
    return True
