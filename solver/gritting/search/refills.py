"""The search's moves for vehicles that refill."""

import numpy as np

from solver.gritting.encode.plan import copy
from solver.gritting.encode.problem import Problem, Workspace
from solver.gritting.search.relink import swap_ends
from solver.gritting.search.ruin import position_of
from solver.gritting.search.slack import describe
from solver.gritting.search.state import NOW, State, touch
from solver.gritting.timing.evaluate import evaluate
from solver.gritting.timing.trips import is_refill, place_refills
from solver.jit.kernels import kernel
from solver.jit.rng import below, uniform


@kernel
def choose_refills(problem: Problem, work: Workspace, state: State, slot: int) -> None:
    """Take the refills with the least driving, if they cost no more than the route's own."""
    tasks, route = state.tasks[NOW, slot], state.routes[NOW, slot]
    refills = 0
    for task in tasks[1 : route.size + 1]:
        refills += is_refill(problem, task)
    size = place_refills(problem, work, tasks, route.size, state.draft)
    too_many = 2 * refills > route.size  # A route has room for one a street.
    if too_many or evaluate(problem, work, state.draft, size).value < route.value:
        copy(state.draft, 0, size + 2, tasks, 0)
        route.size = size
        describe(problem, work, state, slot)


@kernel
def _trip_start(problem: Problem, state: State, slot: int, position: int) -> int:
    while position > 0 and not is_refill(problem, state.tasks[NOW, slot, position]):
        position -= 1
    return position


@kernel
def change_trips(problem: Problem, work: Workspace, state: State, centre: int) -> None:
    """Add or change a refill beside a street, if only to wait; or hand on the later trips."""
    meter, status, slot = work.meter, state.status[0], state.streets[centre].slot
    tasks, route = state.tasks[NOW, slot], state.routes[NOW, slot]
    position, other = position_of(state, centre), below(meter, status.open)
    if other == slot or uniform(meter) < 0.4:
        touch(state, slot)
        place, first = position + below(meter, 2), problem.rules[0].first_refill
        if is_refill(problem, tasks[place - 1]):
            place -= 1
        elif not is_refill(problem, tasks[place]):
            for index in range(route.size + 1, place - 1, -1):
                tasks[index + 1] = tasks[index]
            route.size += 1
        tasks[place] = first + below(meter, len(problem.tasks) - first)
        describe(problem, work, state, slot)
        return
    other_cut = state.routes[NOW, other].size
    if uniform(meter) < 0.5:
        other_cut = _trip_start(problem, state, other, below(meter, other_cut + 1))
    cut = max(_trip_start(problem, state, slot, position) - below(meter, 2), 0)
    if swap_ends(problem, work, state, (slot, cut, other, other_cut), False, np.inf):
        for changed in (slot, other):
            describe(problem, work, state, changed)
            choose_refills(problem, work, state, changed)
