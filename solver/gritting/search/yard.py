"""One thread's plan, with all that it needs to change it, undo the change and keep the best."""

from typing import NamedTuple

import numpy as np

from solver.gritting.encode.plan import ROUTE, Shape, copy
from solver.gritting.encode.problem import Desk, Problem, count
from solver.gritting.search.habits import HABITS
from solver.jit.kernels import Array, inlined, kernel

GAP = np.dtype([("row", "u4"), ("column", "u4"), ("cost", "f8")], align=True)
"""The drive after a position of a route: where a street can be inserted."""

SLACK = np.dtype(
    [(name, "f8") for name in ("free", "due", "room", "hurry", "delay", "time_left", "trip")],
    align=True,
)
"""A gap in time. The vehicle is `free` after the service before it, and `due` at the next.

`hurry` is the cost of a time unit of being free sooner, which is possible for `room` units.
`delay` is the cost of a unit of coming later. `time_left` is how much longer the route could take
without that drive. `trip` is the load of the trip that it belongs to, if vehicles refill.
"""

STREET = np.dtype([("slot", "i8"), ("removed", "i8"), ("key", "f8"), ("member", "i8")], align=True)
"""`slot` is indexed by street. The other fields are lists."""

SLOT = np.dtype([("touched", "i8"), ("seen", "i8"), ("listed", "i8")], align=True)
"""`touched` and `listed` are lists of slots. `seen` is indexed by slot."""

STATUS = np.dtype(
    [
        *(
            (name, "i8")
            for name in ("underway", "open", "slots", "members", "removed", "touched", "stamp")
        ),
        *((name, "i8") for name in ("iterations", "lawful_iterations", "unlawful", "best_open")),
        *((name, "f8") for name in ("value", "best")),
        ("scale", "f8"),  # the cost of a typical street
        ("nudge", "f8"),  # the time that a typical insertion adds
        ("in_full", "i8"),  # an insertion in a route shorter than this is not estimated
        ("habits", HABITS),
        ("two_way", "?"),
    ],
    align=True,
)
NOW, BEFORE, BEST = 0, 1, 2
NOWHERE = -1
JITTERS = 1024


class Yard(NamedTuple):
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
    status: Array


def new_yard(problem: Problem, shape: Shape, near: Array) -> Yard:
    cells = (shape.slots, shape.width)
    timed = cells if problem.rules[0]["timed"] else (0, 0)
    return Yard(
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
        np.zeros(1, STATUS),
    )


@inlined
def copy_route(yard: Yard, slot: int, source: int, target: int) -> None:
    yard.routes[target, slot] = yard.routes[source, slot]
    size = yard.routes[source, slot].size + 2
    copy(yard.tasks[source, slot], 0, size, yard.tasks[target, slot], 0)


@inlined
def is_touched(yard: Yard, slot: int) -> bool:
    return bool(yard.routes[NOW, slot].changed == yard.status[0].iterations)


@inlined
def touch(yard: Yard, slot: int) -> None:
    """Call before changing a route, so that the change can be undone."""
    status = yard.status[0]
    if not is_touched(yard, slot):
        copy_route(yard, slot, NOW, BEFORE)
        for gap in range(yard.routes[NOW, slot].size + 1 if len(yard.slack) else 0):
            yard.old_gaps[slot, gap] = yard.gaps[slot, gap]
            yard.old_slack[slot, gap] = yard.slack[slot, gap]
        yard.routes[NOW, slot].changed = status.iterations
        yard.slots[status.touched].touched = slot
        status.touched += 1


@inlined
def set_gap(problem: Problem, gap: Array, before: int, after: int) -> None:
    gap.row, gap.column = problem.tasks[before].row, problem.tasks[after].column
    gap.cost = problem.cost[gap.row, gap.column]


@kernel
def index_route(problem: Problem, desk: Desk, yard: Yard, slot: int) -> None:
    """Work out a route's gaps and load, and note that its streets are in it."""
    tasks, route, gaps = yard.tasks[NOW, slot], yard.routes[NOW, slot], yard.gaps[slot]
    load = problem.tasks[tasks[0]].demand
    for position in range(1, route.size + 1):
        set_gap(problem, gaps[position - 1], tasks[position - 1], tasks[position])
        load += problem.tasks[tasks[position]].demand
        yard.streets[tasks[position] >> 1].slot = slot
    set_gap(problem, gaps[route.size], tasks[route.size], tasks[route.size + 1])
    route.load = load
    count(desk, 1 + route.size // 4)


@inlined
def undo(problem: Problem, desk: Desk, yard: Yard, slot: int) -> None:
    """Put a touched route back. Copying its times is far quicker than working them out again."""
    copy_route(yard, slot, BEFORE, NOW)
    if not problem.rules[0].timed:
        index_route(problem, desk, yard, slot)
        return
    tasks, size = yard.tasks[NOW, slot], yard.routes[NOW, slot].size
    for gap in range(size + 1):
        yard.gaps[slot, gap] = yard.old_gaps[slot, gap]
        yard.slack[slot, gap] = yard.old_slack[slot, gap]
        yard.streets[tasks[gap] >> 1].slot = slot
    count(desk, 2 + size // 2)
