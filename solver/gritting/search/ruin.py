"""Take strings of services out of the routes around a street.

After Christiaens and Vanden Berghe's string removals.
"""

from solver.gritting.encode.plan import copy
from solver.gritting.encode.problem import Desk, Problem, count
from solver.gritting.search.yard import NOW, NOWHERE, Yard, set_gap, touch
from solver.gritting.timing.trips import is_refill
from solver.jit.kernels import inlined, kernel
from solver.jit.rng import below, uniform

LONGEST_KEPT = 8


@inlined
def position_of(yard: Yard, street: int) -> int:
    tasks, position = yard.tasks[NOW, yard.streets[street].slot], 1
    while tasks[position] >> 1 != street:
        position += 1
    return position


@inlined
def remove(problem: Problem, yard: Yard, slot: int, first: int, size: int) -> None:
    touch(yard, slot)
    tasks, route, gaps = yard.tasks[NOW, slot], yard.routes[NOW, slot], yard.gaps[slot]
    status = yard.status[0]
    for position in range(first, first + size):
        if is_refill(problem, tasks[position]):
            continue
        street = tasks[position] >> 1
        yard.streets[street].slot = NOWHERE
        yard.streets[status.removed].removed = street
        status.removed += 1
        route.load -= problem.tasks[tasks[position]].demand
    copy(tasks, first + size, route.size + 2 - first - size, tasks, first)
    route.size -= size
    for position in range(first, route.size + 1):
        gaps[position] = gaps[position + size]
    set_gap(problem, gaps[first - 1], tasks[first - 1], tasks[first])


@kernel
def ruin(problem: Problem, desk: Desk, yard: Yard, centre: int) -> None:
    meter, status, habits = desk.meter, yard.status[0], yard.status[0].habits
    strings = 1 + below(meter, habits.strings)
    again = uniform(meter) < habits.same_route_again
    status.stamp += 1
    for street in yard.near[centre]:
        slot = yard.streets[street].slot
        if slot == NOWHERE or (yard.slots[slot].seen == status.stamp and not again):
            continue
        yard.slots[slot].seen = status.stamp
        served = yard.routes[NOW, slot].size
        size = 1 + below(meter, min(habits.longest, served))
        kept = 0
        if size > 1 and size < served and uniform(meter) < habits.split:
            kept = 1 + below(meter, min(served - size, LONGEST_KEPT))
        position = position_of(yard, street)
        lowest = max(1, position - size - kept + 1)
        first = lowest + below(meter, min(position, served - size - kept + 1) - lowest + 1)
        head = 1 + below(meter, size - 1) if kept else size
        if kept:
            remove(problem, yard, slot, first + head + kept, size - head)
        remove(problem, yard, slot, first, head)
        count(desk, 8 + served // 4)
        strings -= 1
        if strings == 0:
            return
