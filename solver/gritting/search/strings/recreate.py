"""Put the removed streets back, one at a time, each in its cheapest place."""

from solver.gritting.encode.problem import (
    Problem,
    Workspace,
    count,
    is_mixed,
    link_cost,
    of_type,
    type_count,
)
from solver.gritting.search.strings.fleet import last_resort
from solver.gritting.search.strings.insertion import timed_place, untimed_place
from solver.gritting.search.strings.slack import open_spare, time_route
from solver.gritting.search.strings.state import (
    BEFORE,
    NOW,
    NOWHERE,
    Place,
    State,
    set_gap,
    touch,
    typed,
)
from solver.gritting.timing.evaluate import overload_penalty
from solver.jit.kernels import inlined, kernel
from solver.jit.meter import uniform


@inlined
def _from_depot(problem: Problem, street: int) -> float:
    depot = problem.rules[0].depot
    least = link_cost(problem, depot, 2 * street)
    for kind in range(1, type_count(problem)):
        least = min(least, link_cost(of_type(problem, kind), depot, 2 * street))
    return least


@inlined
def _sort(problem: Problem, work: Workspace, state: State) -> None:
    """The largest first, or the farthest from the depot, or the nearest, or at random."""
    streets, order = state.streets, uniform(work.meter)
    for index in range(state.status[0].removed):
        street = streets[index].removed
        key = uniform(work.meter)
        if order < 0.45:
            key = -problem.tasks[2 * street].demand
        elif order < 0.65:
            key = -_from_depot(problem, street)
        elif order < 0.7:
            key = _from_depot(problem, street)
        while index > 0 and streets[index - 1].key > key:
            streets[index].key = streets[index - 1].key
            streets[index].removed = streets[index - 1].removed
            index -= 1
        streets[index].key, streets[index].removed = key, street


@inlined
def insert(problem: Problem, state: State, place: Place) -> None:
    _, slot, gap, task = place
    touch(state, slot)
    tasks, route, gaps = state.tasks[NOW, slot], state.routes[NOW, slot], state.gaps[slot]
    for position in range(route.size, gap - 1, -1):
        tasks[position + 2] = tasks[position + 1]
        gaps[position + 1] = gaps[position]
    tasks[gap + 1] = task
    set_gap(problem, gaps[gap], tasks[gap], task)
    set_gap(problem, gaps[gap + 1], task, tasks[gap + 2])
    route.size += 1
    route.load += problem.tasks[task].demand
    state.streets[task >> 1].slot = slot


@inlined
def _saved(problem: Problem, work: Workspace, state: State, slot: int) -> float:
    """How much less a ruined route costs than it did."""
    route, rules = state.routes[NOW, slot], problem.rules[0]
    if rules.timed:
        time_route(problem, work, state, slot)
        value = route.value - route.timing * state.status[0].params.timing_hope
    else:
        value = overload_penalty(rules, route.load)
        if route.size > 0 and state.tasks[NOW, slot, 0] == rules.depot:
            value += rules.fixed_cost
        for gap in state.gaps[slot, : route.size + 1]:
            value += gap.cost
    saved: float = state.routes[BEFORE, slot].value - value
    return saved


@kernel
def recreate(problem: Problem, work: Workspace, state: State, allowed: float) -> bool:
    """Give up, and return False, once the plan is all but sure to rise by more than `allowed`.

    An insertion may save some of the cost of driving its street, if the route did so before.
    """
    status, timed = state.status[0], problem.rules[0].timed
    _sort(problem, work, state)
    for index in range(status.touched):
        slot = state.slots[index].touched
        allowed += _saved(typed(problem, state, slot), work, state, slot)
    removed, status.removed = state.streets[: status.removed], 0
    credit = status.params.drive_credit
    for entry in removed:
        allowed += credit * problem.tasks[2 * entry.removed].drive
    for entry in removed:
        place, everywhere = Place(0.0, NOWHERE, 0, 0), status.params.reach == 0
        while place.slot == NOWHERE:
            if timed:
                place = timed_place(problem, work, state, entry.removed, everywhere)
            else:
                place = untimed_place(problem, work, state, entry.removed, everywhere)
            if is_mixed(problem) and everywhere and place.slot == NOWHERE:
                place = last_resort(problem, work, state, entry.removed)
            everywhere = True
        own = typed(problem, state, place.slot)
        route, before = state.routes[NOW, place.slot], state.routes[NOW, place.slot].value
        allowed -= credit * problem.tasks[place.task].drive + (0.0 if timed else place.cost)
        if allowed < 0:
            return False
        insert(own, state, place)
        count(work, 4 + route.size // 16)
        if timed:
            time_route(own, work, state, place.slot)
            allowed -= route.value - before
        open_spare(own, work, state, place.slot)
    return True
