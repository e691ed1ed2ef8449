"""Take strings of services out of the routes around a street.

After Christiaens and Vanden Berghe's string removals.
"""

from solver.gritting.encode.plan import copy, find
from solver.gritting.encode.problem import Problem, Workspace, count
from solver.gritting.search.strings.state import (
    NOW,
    NOWHERE,
    State,
    is_unused,
    set_gap,
    touch,
    typed,
)
from solver.gritting.timing.trips import is_refill
from solver.jit.kernels import inlined, kernel
from solver.jit.meter import below, uniform

LONGEST_KEPT = 8
"""The most streets that a split string leaves in place."""


@inlined
def position_of(state: State, street: int) -> int:
    return find(state.tasks[NOW, state.streets[street].slot], street)


@inlined
def remove(problem: Problem, state: State, slot: int, first: int, size: int) -> None:
    touch(state, slot)
    tasks, route, gaps = state.tasks[NOW, slot], state.routes[NOW, slot], state.gaps[slot]
    status = state.status[0]
    for position in range(first, first + size):
        if is_refill(problem, tasks[position]):
            continue
        street = tasks[position] >> 1
        state.streets[street].slot = NOWHERE
        state.streets[status.removed].removed = street
        status.removed += 1
        route.load -= problem.tasks[tasks[position]].demand
    copy(tasks, first + size, route.size + 2 - first - size, tasks, first)
    route.size -= size
    for position in range(first, route.size + 1):
        gaps[position] = gaps[position + size]
    set_gap(problem, gaps[first - 1], tasks[first - 1], tasks[first])
    if is_unused(problem, state, slot):
        gaps[0].cost = 0.0


@kernel
def ruin(problem: Problem, work: Workspace, state: State, centre: int) -> None:
    meter, status, params = work.meter, state.status[0], state.status[0].params
    strings = 1 + below(meter, params.strings)
    again = uniform(meter) < params.same_route_again
    status.stamp += 1
    for street in state.near[centre]:
        slot = state.streets[street].slot
        if slot == NOWHERE or (state.slots[slot].seen == status.stamp and not again):
            continue
        state.slots[slot].seen = status.stamp
        served = state.routes[NOW, slot].size
        size = 1 + below(meter, min(params.longest, served))
        kept = 0
        if size > 1 and size < served and uniform(meter) < params.split:
            kept = 1 + below(meter, min(served - size, LONGEST_KEPT))
        position = position_of(state, street)
        lowest = max(1, position - size - kept + 1)
        first = lowest + below(meter, min(position, served - size - kept + 1) - lowest + 1)
        head = 1 + below(meter, size - 1) if kept else size
        own = typed(problem, state, slot)
        if kept:
            remove(own, state, slot, first + head + kept, size - head)
        remove(own, state, slot, first, head)
        count(work, 8 + served // 4)
        strings -= 1
        if strings == 0:
            return
