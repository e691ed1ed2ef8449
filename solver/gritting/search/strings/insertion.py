"""Find the cheapest place for one street."""

import numpy as np

from solver.gritting.encode.problem import Problem, Workspace, count, is_mixed
from solver.gritting.search.strings.fleet import may_serve, scan_types
from solver.gritting.search.strings.gaps import scan, scan_in_time
from solver.gritting.search.strings.state import (
    NOW,
    NOWHERE,
    Place,
    State,
    is_touched,
    is_unused,
    typed,
)
from solver.jit.kernels import inlined, kernel
from solver.model import ROUNDING

GOOD_ENOUGH = 0.7
"""With a detour this short, in typical streets, no untouched route is tried."""


@inlined
def _offer(
    problem: Problem, work: Workspace, state: State, street: int, slot: int, best: Place
) -> Place:
    own = typed(problem, state, slot)
    if is_mixed(problem) and is_unused(problem, state, slot):
        return scan_types(problem, work, state, street, slot, best)
    if is_mixed(problem) and not may_serve(own, street):
        return best
    return scan(own, work, state, street, slot, best)


@inlined
def _offer_in_time(
    problem: Problem, work: Workspace, state: State, street: int, slot: int, best: Place
) -> Place:
    own = typed(problem, state, slot)
    if is_mixed(problem) and is_unused(problem, state, slot):
        return scan_types(problem, work, state, street, slot, best)
    if is_mixed(problem) and not may_serve(own, street):
        return best
    return scan_in_time(own, work, state, street, slot, best)


@inlined
def _other_routes(
    problem: Problem, work: Workspace, state: State, street: int, most: float, everywhere: bool
) -> int:
    """List the untouched routes that could take a street for less than `most`."""
    status, routes, rules = state.status[0], state.routes[NOW], problem.rules[0]
    slots, own, listed = state.slots, problem.tasks[2 * street], 0
    excess = (most + own.drive) / rules.overload_price
    heaviest = rules.capacity + ROUNDING + excess - own.demand if excess < own.demand else np.inf
    if not everywhere:
        status.stamp += 1
        for other in state.near[street, : status.params.reach]:
            slots[state.streets[other].slot].seen = status.stamp
        count(work, 4)
    for slot in range(status.open):
        route = routes[slot]
        if is_mixed(problem) and excess < own.demand:
            capacity = typed(problem, state, slot).rules[0].capacity
            heaviest = capacity + ROUNDING + excess - own.demand
        fits = (route.load <= heaviest) & (route.changed != status.iterations)
        wanted = (route.size > 0) & (everywhere | (slots[slot].seen == status.stamp))
        slots[listed].listed = slot
        listed += fits & (wanted | ((route.size == 0) & (slot < status.underway)))
    for slot in range(status.underway, status.open):
        if routes[slot].size == 0:
            slots[listed].listed = slot
            listed += not is_touched(state, slot)
            break
    count(work, 2 + status.open // 4)
    return listed


@inlined
def untimed_place(
    problem: Problem, work: Workspace, state: State, street: int, everywhere: bool
) -> Place:
    """The routes that just lost streets go first: their price rules out most of the others."""
    best = Place(np.inf, NOWHERE, 0, 0)
    for index in range(state.status[0].touched):
        best = _offer(problem, work, state, street, state.slots[index].touched, best)
    if best.cost + problem.tasks[2 * street].drive > GOOD_ENOUGH * state.status[0].scale:
        for index in range(_other_routes(problem, work, state, street, best.cost, everywhere)):
            best = _offer(problem, work, state, street, state.slots[index].listed, best)
    return best


@kernel
def timed_place(
    problem: Problem, work: Workspace, state: State, street: int, everywhere: bool
) -> Place:
    best = Place(np.inf, NOWHERE, 0, 0)
    for index in range(state.status[0].touched):
        best = _offer_in_time(problem, work, state, street, state.slots[index].touched, best)
    for index in range(_other_routes(problem, work, state, street, best.cost, everywhere)):
        best = _offer_in_time(problem, work, state, street, state.slots[index].listed, best)
    return best
