"""Ruin, recreate, and accept or undo."""

import math

import numpy as np

from solver.gritting.encode.plan import copy
from solver.gritting.encode.problem import ROUNDING, Desk, Problem, count, spent
from solver.gritting.search.directions import best_directions
from solver.gritting.search.recreate import recreate
from solver.gritting.search.refills import change_trips, restock
from solver.gritting.search.relink import relink
from solver.gritting.search.ruin import ruin
from solver.gritting.search.slack import describe
from solver.gritting.search.yard import BEFORE, BEST, NOW, Yard, copy_route, undo
from solver.gritting.timing.evaluate import evaluate, overload_penalty
from solver.jit.kernels import entry, kernel
from solver.jit.rng import below, uniform

CHANGE_TRIPS = 0.15
RELINK_DETOUR = 1.5
DIRECTIONS_HOPE = 0.2
"""What choosing directions afresh might gain, in typical streets."""
LAWFUL_SHARE = 0.45
REPRICE_EVERY = 64
REPRICE_BY = 0.05


@kernel
def _settle(problem: Problem, desk: Desk, yard: Yard, slot: int) -> None:
    """Give a changed route its best directions, and its price."""
    tasks, route, rules = yard.tasks[NOW, slot], yard.routes[NOW, slot], problem.rules[0]
    if rules.refills:
        restock(problem, desk, yard, slot)
    if rules.timed and not yard.status[0].two_way:
        return
    travel, turned = best_directions(problem, tasks, route.size, yard.draft)
    count(desk, 2 + route.size // 2)
    if turned and rules.timed:
        turned = evaluate(problem, desk, yard.draft, route.size).value < route.value
    if turned:
        copy(yard.draft, 0, route.size + 2, tasks, 0)
        describe(problem, desk, yard, slot)
    if not rules.timed:
        route.value = travel + overload_penalty(rules, route.load)
        route.value += rules.fixed_cost if route.size > 0 and tasks[0] == rules.depot else 0.0
        route.lawful = travel < rules.far and route.load - rules.capacity <= ROUNDING


@kernel
def _take_stock(problem: Problem, desk: Desk, yard: Yard) -> None:
    """Add up the plan, and keep it if it is the best."""
    status = yard.status[0]
    status.value, status.unlawful = 0.0, 0
    for route in yard.routes[NOW, : status.open]:
        status.value += route.value
        status.unlawful += not route.lawful
    if status.unlawful == 0 and status.value < status.best - problem.rules[0].nothing:
        status.best, status.best_open = status.value, status.open
        for slot in range(status.open):
            copy_route(yard, slot, NOW, BEST)
        count(desk, status.members // 16)
    count(desk, status.open // 8)


@kernel
def _reprice(problem: Problem, desk: Desk, yard: Yard) -> None:
    """Move the price of overload so that the plan is lawful for a set share of the time."""
    status, rules = yard.status[0], problem.rules[0]
    share, status.lawful_iterations = status.lawful_iterations / REPRICE_EVERY, 0
    price = rules.overload_price * (1 + REPRICE_BY * (LAWFUL_SHARE - share))
    price = min(max(price, rules.nothing), 1e3 * rules.fine / rules.tank)
    for route in yard.routes[NOW, : status.open]:
        if route.load - rules.capacity > ROUNDING:
            route.value += (price - rules.overload_price) * (route.load - rules.capacity)
    rules.overload_price = price
    for slot in range(status.open if rules.refills else 0):
        if not yard.routes[NOW, slot].lawful:
            describe(problem, desk, yard, slot)


@kernel
def _complete(problem: Problem, desk: Desk, yard: Yard) -> None:
    """Insert the streets that a new plan lacks, with no overload if that can be helped."""
    status, rules = yard.status[0], problem.rules[0]
    status.touched = 0
    status.iterations += 1
    rules.overload_fine = rules.fine
    for slot in range(status.open):
        describe(problem, desk, yard, slot)
    recreate(problem, desk, yard, np.inf)
    for slot in range(status.open if rules.refills else 0):
        restock(problem, desk, yard, slot)
    rules.overload_fine = 0.0
    for slot in range(status.open):
        describe(problem, desk, yard, slot)
        _settle(problem, desk, yard, slot)


@kernel
def _iterate(problem: Problem, desk: Desk, yard: Yard, temperature: float) -> None:
    status, meter, refills = yard.status[0], desk.meter, problem.rules[0].refills
    habits, status.touched = status.habits, 0
    status.iterations += 1
    centre = yard.streets[below(meter, status.members)].member
    if uniform(meter) < habits.relink:
        relink(problem, desk, yard, centre, RELINK_DETOUR * status.scale)
    elif refills and uniform(meter) < CHANGE_TRIPS:
        change_trips(problem, desk, yard, centre)
    if not (status.touched > 0 and uniform(meter) < habits.relink_alone):
        ruin(problem, desk, yard, centre)
    allowed = -temperature * math.log(1 - uniform(meter))
    if recreate(
        problem, desk, yard, np.inf if refills else allowed + DIRECTIONS_HOPE * status.scale
    ):
        for index in range(status.touched):
            slot = yard.slots[index].touched
            _settle(problem, desk, yard, slot)
            allowed -= yard.routes[NOW, slot].value - yard.routes[BEFORE, slot].value
        if allowed >= 0:
            _take_stock(problem, desk, yard)
            return
    for index in range(status.touched):
        undo(problem, desk, yard, yard.slots[index].touched)


# Its parts are not inlined: one function of their joint size takes LLVM minutes to emit.
@entry
def anneal(problem: Problem, desk: Desk, yard: Yard, hot: float, cold: float, fresh: bool) -> None:
    """Cool from `hot` to `cold` by the desk's limit. A `fresh` plan is completed first."""
    status, meter = yard.status[0], desk.meter[0]
    if fresh:
        _complete(problem, desk, yard)
    _take_stock(problem, desk, yard)
    temperature, began = hot, meter.steps
    while status.members > 0 and not spent(desk):
        _iterate(problem, desk, yard, temperature)
        count(desk, 30)
        status.lawful_iterations += status.unlawful == 0
        if status.iterations % REPRICE_EVERY == 0 and not spent(desk):
            _reprice(problem, desk, yard)
            temperature = hot + (cold - hot) * (meter.steps - began) / (meter.limit - began)
