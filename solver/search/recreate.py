"""Put the removed streets back, one at a time, each in its cheapest place."""

from solver.chance import uniform
from solver.kernels import inlined, kernel
from solver.problem import Desk, Problem, count, link_cost
from solver.search.placing import Place, timed_place, untimed_place
from solver.search.slack import describe, time_route
from solver.search.yard import NOW, NOWHERE, Yard, set_gap, touch


@inlined
def _sort(problem: Problem, desk: Desk, yard: Yard) -> None:
    """At random, or the largest first, or the farthest from the depot, or the nearest."""
    streets, order, depot = yard.streets, uniform(desk.meter), problem.rules[0].depot
    k = yard.status[0].k
    for index in range(yard.status[0].removed):
        street = streets[index].removed
        key = uniform(desk.meter)
        if order < k[12]:
            key = -problem.tasks[2 * street].demand * (1 + key * k[15])
        elif order < k[12] + k[13]:
            key = -link_cost(problem, depot, 2 * street) * (1 + key * k[15])
        elif order < k[12] + k[13] + k[14]:
            key = link_cost(problem, depot, 2 * street)
        while index > 0 and streets[index - 1].key > key:
            streets[index].key = streets[index - 1].key
            streets[index].removed = streets[index - 1].removed
            index -= 1
        streets[index].key, streets[index].removed = key, street


@inlined
def _insert(problem: Problem, yard: Yard, place: Place) -> None:
    _, slot, gap, task = place
    touch(yard, slot)
    tasks, route, gaps = yard.tasks[NOW, slot], yard.routes[NOW, slot], yard.gaps[slot]
    for position in range(route.size, gap - 1, -1):
        tasks[position + 2] = tasks[position + 1]
        gaps[position + 1] = gaps[position]
    tasks[gap + 1] = task
    set_gap(problem, gaps[gap], tasks[gap], task)
    set_gap(problem, gaps[gap + 1], task, tasks[gap + 2])
    route.size += 1
    route.load += problem.tasks[task].demand
    yard.streets[task >> 1].slot = slot


@kernel
def recreate(problem: Problem, desk: Desk, yard: Yard, everywhere: bool) -> None:
    status, timed = yard.status[0], problem.rules[0].timed
    _sort(problem, desk, yard)
    for index in range(status.touched if timed else 0):
        time_route(problem, desk, yard, yard.slots[index].touched)
    for index in range(status.removed):
        street, place = yard.streets[index].removed, Place(0.0, NOWHERE, 0, 0)
        anywhere = everywhere
        while place.slot == NOWHERE:
            if timed:
                place = timed_place(problem, desk, yard, street, anywhere)
            else:
                place = untimed_place(problem, desk, yard, street, anywhere)
            anywhere = True
        _insert(problem, yard, place)
        count(desk, 4 + yard.routes[NOW, place.slot].size // 16)
        if timed:
            time_route(problem, desk, yard, place.slot)
        if place.slot + 1 == status.open < status.slots:
            describe(problem, desk, yard, status.open)
            status.open += 1
    status.removed = 0
