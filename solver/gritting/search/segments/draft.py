"""One thread's settings, and the change that it is drafting.

A change is a list of *segments* of the present routes, which make up the new ones. Each new route
begins with the start of its own slot.
"""

from typing import NamedTuple

import numpy as np

from solver.gritting.encode.problem import Problem, is_mixed
from solver.gritting.search.segments.params import MOVES, WITHOUT_WINDOWS, Moves
from solver.gritting.search.segments.state import STOP
from solver.jit.kernels import Array, inlined, record

MOST_CUTS = 8
SEGMENT = record(
    slot="i8",
    first="i8",
    last="i8",
    backward="i8",
    cost="f8",  # of the link that leads to it
    time="f8",  # likewise; but for the start of a route, its departure
    hold="f8",  # of its first stop
    lag="f8",  # how much longer the stop before it takes, now that another type makes it
)
CUT = record(
    slot="i8",
    gap="i8",
    later="i8",  # the next cut along the same route, if any
    earlier="i8",
    traced="i8",  # whether a new route drives the segment that follows it
)
MARK = record(chain="i4", cost="f4")
"""For a task near the end that a chain must come back to, the cost of closing the chain there."""
STATUS = record(
    moves=MOVES,
    thread="i8",
    spare="i8",  # an empty slot that may be used, or -1
    free_fleet="?",  # whether vehicles may be added, and their fixed costs saved
    thorough="?",  # whether a segment of any length may go to a type that drives in another way
    scale="f8",  # the cost of a typical street
    tick="f8",  # timing costs are summed in whole multiples of this
    temperature="f8",
    weight="f8",  # of timing costs
    overload_price="f8",
    overrun_price="f8",
    handover_price="f8",  # for each street that is not with the vehicle it was promised to
    sharing_price="f8",  # for each vehicle beyond the first that serves streets at a junction
    chains="i8",  # the number of the present chain, which its marks carry
    improving="f8",  # a chain that closes with more than this left has saved driving
)


class Draft(NamedTuple):
    """One thread's settings, and its space for a change."""

    status: Array
    cuts: Array
    mates: Array
    """For each end of a cut, the end that it is joined to."""
    marks: Array
    segments: Array
    pieces: Array
    """The segments again, with some of them taken apart into single stops."""
    stops: Array
    """Room to copy the stops that move."""


def has_windows(problem: Problem) -> bool:
    """Whether it matters when any street is served."""
    tasks = problem.tasks
    return bool((tasks["early"] + tasks["late"] + tasks["curve_to"]).any())


def new_draft(problem: Problem, width: int, scale: float) -> Draft:
    """For routes of up to `width` stops, in a town whose typical street costs `scale`."""
    status, moves = np.zeros(1, STATUS), Moves() if has_windows(problem) else WITHOUT_WINDOWS
    status[0]["moves"], status["scale"], status["tick"] = moves, scale, 1e-4 * scale
    return Draft(
        status,
        np.zeros(MOST_CUTS, CUT),
        np.zeros(2 * MOST_CUTS, np.int64),
        np.zeros(len(problem.tasks), MARK),
        np.zeros(2 * MOST_CUTS, SEGMENT),
        np.zeros(
            MOST_CUTS * (2 + (width if is_mixed(problem) else moves.longest_reversal)), SEGMENT
        ),
        np.zeros(MOST_CUTS * width, STOP),
    )


@inlined
def penalties(status: Array, route: Array) -> float:
    """What a route pays beyond its driving and its fixed cost."""
    breach = status.overload_price * route.excess + status.overrun_price * route.overrun
    return float(status.weight * route.timing + breach)


@inlined
def add_segment(draft: Draft, index: int, slot: int, first: int, last: int, backward: int) -> int:
    segment = draft.segments[index]
    segment.slot, segment.first, segment.last, segment.backward = slot, first, last, backward
    return index + 1
