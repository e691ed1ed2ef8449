"""The generalised LOX and OX crossovers of Lacomme, Prins and Ramdane-Chérif."""

from typing import NamedTuple

import numpy as np

from solver.jit.kernels import Array, entry, inlined, kernel
from solver.periodic.problem import STOP, Problem, Week


class Workspace(NamedTuple):
    """Scratch space: the child's stops in the order of copying, and each street's days so far."""

    stops: Array
    masks: Array


def new_workspace(week: Week) -> Workspace:
    return Workspace(np.zeros(len(week.stops), STOP), np.zeros(len(week.options), np.int64))


@kernel
def _option_with(problem: Problem, street: int, mask: int) -> int:
    """The first option that has all these days, or -1."""
    for option in range(problem.streets[street].first, problem.streets[street].end):
        if problem.masks[option] & mask == mask:
            return option
    return -1


@inlined
def _day_for(problem: Problem, street: int, mask: int, wanted: int) -> int:
    """The day wanted if it goes with the street's others, or else the first that does, or -1."""
    for attempt in range(-1, problem.rules[0].days):
        day = wanted if attempt < 0 else attempt
        if not (mask >> day) & 1 and _option_with(problem, street, mask | 1 << day) >= 0:
            return day
    return -1


@entry
def cross(
    problem: Problem,
    parents: tuple[Week, Week],
    sites: tuple[int, int],
    cyclic: bool,
    workspace: Workspace,
    child: Week,
) -> None:
    """The first parent gives its stops from one site to the other, and the second the rest.

    LOX reads the second from its start. OX, for a `cyclic` horizon, reads round from the last site.
    """
    (first, last), total, copied = sites, len(child.stops), 0
    for street in range(len(workspace.masks)):
        workspace.masks[street] = 0
    for index in range(first - last - 1, total):
        if index < 0:
            stop = parents[0].stops[last + 1 + index]
        else:
            stop = parents[1].stops[(last + 1 + index) % total if cyclic else index]
        street = stop.task >> 1
        day = _day_for(problem, street, workspace.masks[street], stop.day)
        if day >= 0:
            workspace.masks[street] |= 1 << day
            workspace.stops[copied].task, workspace.stops[copied].day = stop.task, day
            copied += 1
    for street in range(len(workspace.masks)):
        child.options[street] = _option_with(problem, street, workspace.masks[street])
    copied = 0
    for day in range(problem.rules[0].days):
        for index in range(total):
            if workspace.stops[index].day == day:
                child.stops[copied] = workspace.stops[index]
                copied += 1
