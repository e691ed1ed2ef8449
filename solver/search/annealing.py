"""Ruin, recreate, and accept or undo, at one temperature."""

import math

import numpy as np

from solver.chance import below, uniform
from solver.evaluate import ROUNDING, evaluate, overload_penalty
from solver.kernels import entry, inlined, kernel
from solver.plan import copy
from solver.problem import Desk, Problem, count, spent
from solver.search.directions import best_directions
from solver.search.recreate import recreate
from solver.search.relink import relink
from solver.search.ruin import ruin
from solver.search.slack import describe
from solver.search.yard import BEFORE, BEST, NOW, Yard, copy_route

REPRICE_EVERY = 128


@kernel
def _settle(problem: Problem, desk: Desk, yard: Yard, slot: int) -> None:
    """Give a changed route its best directions, and its price."""
    tasks, route, rules = yard.tasks[NOW, slot], yard.routes[NOW, slot], problem.rules[0]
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


@inlined
def _reprice(problem: Problem, desk: Desk, yard: Yard) -> None:
    """Move the price of overload so that the plan is lawful for a set share of the time."""
    status, rules = yard.status[0], problem.rules[0]
    share, status.lawful_iterations = status.lawful_iterations / REPRICE_EVERY, 0
    price = rules.overload_price * (1 + status.k[18] * (status.k[16] - share))
    price = min(max(price, rules.nothing), 1e3 * rules.fine / rules.capacity)
    for route in yard.routes[NOW, : status.open]:
        if route.load - rules.capacity > ROUNDING:
            route.value += (price - rules.overload_price) * (
                route.load - rules.capacity + status.k[20]
            )
    rules.overload_price = price
    rules.overload_fine = price * status.k[20]
    _take_stock(problem, desk, yard)


@entry
def anneal(problem: Problem, desk: Desk, yard: Yard, temperature: float, fresh: bool) -> None:
    """Iterate until the desk's limit. A `fresh` plan is first priced, and given what it lacks."""
    status, meter = yard.status[0], desk.meter
    everywhere = status.members <= status.k[19]
    if fresh:
        status.touched = 0
        status.iterations += 1
        price = problem.rules[0].overload_price
        problem.rules[0].overload_price = problem.rules[0].fine
        for slot in range(status.open):
            describe(problem, desk, yard, slot)
        recreate(problem, desk, yard, everywhere)
        problem.rules[0].overload_price = price
        for slot in range(status.open):
            describe(problem, desk, yard, slot)
            _settle(problem, desk, yard, slot)
    _take_stock(problem, desk, yard)
    while status.members > 0 and not spent(desk):
        status.touched = 0
        status.iterations += 1
        centre = yard.streets[below(meter, status.members)].member
        if uniform(meter) < status.k[5]:
            relink(problem, desk, yard, centre, status.k[6])
        ruin(problem, desk, yard, centre)
        recreate(problem, desk, yard, everywhere)
        change = 0.0
        for index in range(status.touched):
            slot = yard.slots[index].touched
            _settle(problem, desk, yard, slot)
            change += yard.routes[NOW, slot].value - yard.routes[BEFORE, slot].value
        if change <= -temperature * math.log(1 - uniform(meter)):
            _take_stock(problem, desk, yard)
        else:
            for index in range(status.touched):
                copy_route(yard, yard.slots[index].touched, BEFORE, NOW)
                describe(problem, desk, yard, yard.slots[index].touched)
        status.lawful_iterations += status.unlawful == 0
        if status.iterations % REPRICE_EVERY == 0:
            _reprice(problem, desk, yard)
        count(desk, 10)
