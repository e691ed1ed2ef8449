"""Ruin, recreate, and accept or undo."""

import math

import numpy as np

from solver.gritting.encode.plan import copy
from solver.gritting.encode.problem import (
    Problem,
    Workspace,
    count,
    is_mixed,
    of_type,
    spent,
    type_count,
)
from solver.gritting.search.strings.directions import best_directions
from solver.gritting.search.strings.kick import kick
from solver.gritting.search.strings.recreate import recreate
from solver.gritting.search.strings.relink import change_trips, choose_refills, relink
from solver.gritting.search.strings.retype import change_type, choose_type
from solver.gritting.search.strings.ruin import ruin
from solver.gritting.search.strings.slack import describe
from solver.gritting.search.strings.state import (
    BEFORE,
    BEST,
    NOW,
    State,
    copy_route,
    is_unused,
    typed,
    undo,
)
from solver.gritting.timing.evaluate import evaluate, overload_penalty
from solver.jit.kernels import entry, kernel
from solver.jit.meter import below, uniform
from solver.model import ROUNDING

CHANGE_TRIPS = 0.15
"""The chance that an iteration which does not relink changes the refills."""
KICK_ALONE = 0.7
"""The chance that no strings are removed after a kick."""
RELINK_DETOUR = 1.5
"""The most driving that a relinking may add, in typical streets."""
DIRECTIONS_HOPE = 0.2
"""What choosing directions afresh might gain, in typical streets."""
FEASIBLE_SHARE = 0.45
"""The share of iterations that should end feasible. The price of overload is steered to it."""
REPRICE_BY, REPRICE_EVERY = 0.05, 64
"""How strongly that price moves, every so many iterations."""


@kernel
def _settle(problem: Problem, work: Workspace, state: State, slot: int) -> None:
    """Give a changed route its best directions, and its price."""
    tasks, route, rules = state.tasks[NOW, slot], state.routes[NOW, slot], problem.rules[0]
    if rules.refills:
        choose_refills(problem, work, state, slot)
    if rules.timed and not state.status[0].two_way:
        return
    travel, turned = best_directions(problem, tasks, route.size, state.draft)
    count(work, 2 + route.size // 2)
    if turned and rules.timed:
        turned = evaluate(problem, work, state.draft, route.size).value < route.value
    if turned:
        copy(state.draft, 0, route.size + 2, tasks, 0)
        describe(problem, work, state, slot)
    if not rules.timed:
        travel = 0.0 if is_unused(problem, state, slot) else travel
        route.value = travel + overload_penalty(rules, route.load)
        route.value += rules.fixed_cost if route.size > 0 and tasks[0] == rules.depot else 0.0
        route.feasible = travel < rules.unreachable and route.load - rules.capacity <= ROUNDING


@kernel
def _take_stock(problem: Problem, work: Workspace, state: State) -> None:
    """Add up the plan, and keep it if it is the best."""
    status = state.status[0]
    status.value, status.infeasible = 0.0, 0
    for route in state.routes[NOW, : status.open]:
        status.value += route.value
        status.infeasible += not route.feasible
    if status.infeasible == 0 and status.value < status.best - problem.rules[0].min_gain:
        status.best, status.best_open = status.value, status.open
        for slot in range(status.open):
            copy_route(state, slot, NOW, BEST)
        count(work, status.members // 16)
    count(work, status.open // 8)


@kernel
def _reprice(problem: Problem, work: Workspace, state: State) -> None:
    """Move the price of overload so that the plan is feasible for a set share of the time."""
    status, rules = state.status[0], problem.rules[0]
    share, status.feasible_iterations = status.feasible_iterations / REPRICE_EVERY, 0
    price = rules.overload_price * (1 + REPRICE_BY * (FEASIBLE_SHARE - share))
    price = min(max(price, rules.min_gain), 1e3 * rules.penalty / rules.trip_capacity)
    for route in state.routes[NOW, : status.open]:
        excess = route.load - of_type(problem, route.kind).rules[0].capacity
        if excess > ROUNDING:
            route.value += (price - rules.overload_price) * excess
    for kind in range(type_count(problem)):
        of_type(problem, kind).rules[0].overload_price = price
    for slot in range(status.open if rules.refills else 0):
        if not state.routes[NOW, slot].feasible:
            describe(typed(problem, state, slot), work, state, slot)


@kernel
def _complete(problem: Problem, work: Workspace, state: State) -> None:
    """Insert the streets that a new plan lacks, with no overload if that can be helped."""
    status, rules = state.status[0], problem.rules[0]
    status.touched = 0
    status.iterations += 1
    for kind in range(type_count(problem)):
        of_type(problem, kind).rules[0].overload_base = rules.penalty
    for slot in range(status.open):
        describe(typed(problem, state, slot), work, state, slot)
    recreate(problem, work, state, np.inf)
    for slot in range(status.open if rules.refills else 0):
        choose_refills(typed(problem, state, slot), work, state, slot)
    for kind in range(type_count(problem)):
        of_type(problem, kind).rules[0].overload_base = 0.0
    for slot in range(status.open):
        describe(typed(problem, state, slot), work, state, slot)
        _settle(typed(problem, state, slot), work, state, slot)


@kernel
def _iterate(problem: Problem, work: Workspace, state: State, temperature: float) -> None:
    """Relink, ruin, recreate, and then accept or undo."""
    status, meter, refills = state.status[0], work.meter, problem.rules[0].refills
    params, status.touched = status.params, 0
    status.iterations += 1
    centre = state.streets[below(meter, status.members)].member
    kicked = params.kick > 0 and uniform(meter) < params.kick
    if kicked:
        kick(problem, work, state, centre)
    elif is_mixed(problem) and uniform(meter) < params.change_type:
        change_type(problem, work, state, centre)
    elif uniform(meter) < params.relink:
        relink(problem, work, state, centre, RELINK_DETOUR * status.scale)
    elif refills and uniform(meter) < CHANGE_TRIPS:
        change_trips(problem, work, state, centre)
    if not (
        status.touched > 0 and uniform(meter) < (KICK_ALONE if kicked else params.relink_alone)
    ):
        ruin(problem, work, state, centre)
    allowed = -temperature * math.log(1 - uniform(meter))
    if recreate(
        problem, work, state, np.inf if refills else allowed + DIRECTIONS_HOPE * status.scale
    ):
        for index in range(status.touched):
            slot = state.slots[index].touched
            if is_mixed(problem):
                choose_type(problem, work, state, slot)
            _settle(typed(problem, state, slot), work, state, slot)
            allowed -= state.routes[NOW, slot].value - state.routes[BEFORE, slot].value
        if allowed >= 0:
            _take_stock(problem, work, state)
            return
    for index in range(status.touched):
        undo(problem, work, state, state.slots[index].touched)


# Its parts are not inlined: one function of their joint size takes LLVM minutes to emit.
@entry
def anneal(
    problem: Problem, work: Workspace, state: State, hot: float, cold: float, fresh: bool
) -> None:
    """Cool from `hot` to `cold` by the workspace's limit. A `fresh` plan is completed first."""
    status, meter = state.status[0], work.meter[0]
    if fresh:
        _complete(problem, work, state)
    _take_stock(problem, work, state)
    temperature, began = hot, meter.steps
    while status.members > 0 and not spent(work):
        _iterate(problem, work, state, temperature)
        count(work, 30)
        status.feasible_iterations += status.infeasible == 0
        if status.iterations % REPRICE_EVERY == 0 and not spent(work):
            _reprice(problem, work, state)
            temperature = hot + (cold - hot) * (meter.steps - began) / (meter.limit - began)
