"""One thread's plan, with all that it needs to change it, undo the change and keep the best.

A *slot* holds one vehicle's route. Slots from `status.open` on are not in use yet.
"""

from typing import NamedTuple

import numpy as np

from solver.gritting.encode.plan import ROUTE, Shape, copy
from solver.gritting.encode.problem import Problem, Workspace, count, of_type, type_count
from solver.gritting.search.strings.params import PARAMS
from solver.jit.kernels import Array, inlined, kernel, record

GAP = record(row="u4", column="u4", cost="f8")
"""The drive after a position of a route: where a street can be inserted."""

SLACK = record(free="f8", due="f8", room="f8", hurry="f8", delay="f8", time_left="f8", trip="f8")
"""A gap in time. The vehicle is `free` after the service before it, and `due` at the next.

`hurry` is the cost of a time unit of being free sooner, which is possible for `room` units.
`delay` is the cost of a unit of coming later. `time_left` is how much longer the route could take
without that drive. `trip` is the load of the trip that it belongs to, if vehicles refill.
"""

STREET = record(slot="i8", removed="i8", key="f8", member="i8")
"""Each street's `slot` (its route); and lists of the streets `removed` and open to ruin."""

SLOT = record(touched="i8", seen="i8", listed="i8")
"""Lists of the slots that were changed and that are worth trying; and when each was last `seen`."""

STATUS = record(
    **dict.fromkeys(("underway", "open", "slots", "members", "removed", "touched", "stamp"), "i8"),
    **dict.fromkeys(("iterations", "feasible_iterations", "infeasible", "best_open"), "i8"),
    value="f8",
    best="f8",
    scale="f8",  # the cost of a typical street
    delay_step="f8",  # the time that a typical insertion adds
    in_full="i8",  # an insertion in a route shorter than this is not estimated
    params=PARAMS,
    two_way="?",
)
NOW, BEFORE, BEST = 0, 1, 2
NOWHERE = -1
JITTERS = 1024


class Place(NamedTuple):
    """Where a street could be inserted, as which task, and for how much."""

    cost: float
    slot: int
    gap: int
    task: int


class State(NamedTuple):
    """`tasks` and `routes` have a layer for now, for before this iteration, and for the best."""

    tasks: Array
    routes: Array
    gaps: Array
    slack: Array
    old_gaps: Array
    old_slack: Array
    streets: Array
    slots: Array
    near: Array
    jitter: Array
    draft: Array
    vehicles: Array
    """How many routes each type may drive from its depot."""
    status: Array


def new_state(problem: Problem, shape: Shape, near: Array) -> State:
    cells = (shape.slots, shape.width)
    timed = cells if problem.rules[0]["timed"] else (0, 0)
    return State(
        np.zeros((3, *cells), np.int64),
        np.zeros((3, shape.slots), ROUTE),
        np.zeros(cells, GAP),
        np.zeros(timed, SLACK),
        np.zeros(timed, GAP),
        np.zeros(timed, SLACK),
        np.zeros(len(problem.tasks) // 2, STREET),
        np.zeros(shape.slots + 1, SLOT),
        near,
        np.zeros(JITTERS + shape.width),
        np.zeros(2 * shape.width, np.int64),
        np.zeros(type_count(problem), np.int64),
        np.zeros(1, STATUS),
    )


@inlined
def typed(problem: Problem, state: State, slot: int) -> Problem:
    """The problem as a slot's vehicle sees it, which is what a kernel for one route is given."""
    return of_type(problem, state.routes[NOW, slot].kind)


@inlined
def is_unused(problem: Problem, state: State, slot: int) -> bool:
    at_depot = state.tasks[NOW, slot, 0] == problem.rules[0].depot
    return bool(state.routes[NOW, slot].size == 0 and at_depot)


@inlined
def copy_route(state: State, slot: int, source: int, target: int) -> None:
    state.routes[target, slot] = state.routes[source, slot]
    size = state.routes[source, slot].size + 2
    copy(state.tasks[source, slot], 0, size, state.tasks[target, slot], 0)


@inlined
def is_touched(state: State, slot: int) -> bool:
    return bool(state.routes[NOW, slot].changed == state.status[0].iterations)


@inlined
def touch(state: State, slot: int) -> None:
    """Call before changing a route, so that the change can be undone."""
    status = state.status[0]
    if not is_touched(state, slot):
        copy_route(state, slot, NOW, BEFORE)
        for gap in range(state.routes[NOW, slot].size + 1 if len(state.slack) else 0):
            state.old_gaps[slot, gap] = state.gaps[slot, gap]
            state.old_slack[slot, gap] = state.slack[slot, gap]
        state.routes[NOW, slot].changed = status.iterations
        state.slots[status.touched].touched = slot
        status.touched += 1


@inlined
def set_gap(problem: Problem, gap: Array, before: int, after: int) -> None:
    gap.row, gap.column = problem.tasks[before].row, problem.tasks[after].column
    gap.cost = problem.cost[gap.row, gap.column]


@kernel
def index_route(problem: Problem, work: Workspace, state: State, slot: int) -> None:
    """Work out a route's gaps and load, and note that its streets are in it."""
    tasks, route, gaps = state.tasks[NOW, slot], state.routes[NOW, slot], state.gaps[slot]
    load = problem.tasks[tasks[0]].demand
    for position in range(1, route.size + 1):
        set_gap(problem, gaps[position - 1], tasks[position - 1], tasks[position])
        load += problem.tasks[tasks[position]].demand
        state.streets[tasks[position] >> 1].slot = slot
    set_gap(problem, gaps[route.size], tasks[route.size], tasks[route.size + 1])
    if is_unused(problem, state, slot):
        gaps[0].cost = 0.0  # It stays at its depot, even if it could not finish there.
    route.load = load
    count(work, 1 + route.size // 4)


@inlined
def undo(problem: Problem, work: Workspace, state: State, slot: int) -> None:
    """Put a touched route back. Copying its times is far quicker than working them out again."""
    copy_route(state, slot, BEFORE, NOW)
    if not problem.rules[0].timed:
        index_route(typed(problem, state, slot), work, state, slot)
        return
    tasks, size = state.tasks[NOW, slot], state.routes[NOW, slot].size
    for gap in range(size + 1):
        state.gaps[slot, gap] = state.old_gaps[slot, gap]
        state.slack[slot, gap] = state.old_slack[slot, gap]
        state.streets[tasks[gap] >> 1].slot = slot
    count(work, 2 + size // 2)
