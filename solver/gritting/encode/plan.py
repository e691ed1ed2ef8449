"""A set of routes as arrays, with a slot for each vehicle that might be used."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from solver.gritting.encode.problem import Problem
from solver.jit.kernels import Array, inlined, record

Routes: TypeAlias = Sequence[Sequence[int]]
"""The tasks that each slot serves. Slots that are left out are empty."""

ROUTE = record(size="i8", value="f8", timing="f8", load="f8", changed="i8", feasible="?", kind="i4")
"""`kind` is the number of the type of vehicle that drives it."""
STATUS = record(open="i8", clock="i8")


class Shape(NamedTuple):
    """The room that a problem's plans need. Vehicles on the road have the first slots."""

    slots: int
    width: int
    underway: int


class Plan(NamedTuple):
    """Slots from `status.open` on are empty, and so is one before that if the fleet allows."""

    tasks: Array
    routes: Array
    status: Array


def new_plan(problem: Problem, shape: Shape, routes: Routes = ()) -> Plan:
    """A plan with these routes, not yet priced."""
    depot = problem.rules[0]["depot"]
    tasks = np.zeros((shape.slots, shape.width), np.int64)
    plan = Plan(tasks, np.zeros(shape.slots, ROUTE), np.zeros(1, STATUS))
    tasks[:, :2] = depot
    tasks[: shape.underway, 0] += 1 + np.arange(shape.underway)
    for slot, route in enumerate(routes):
        tasks[slot, 1 : len(route) + 2] = [*route, depot]
        plan.routes["size"][slot] = len(route)
    plan.routes["feasible"] = True
    plan.status["open"] = min(shape.slots, max(len(routes), shape.underway) + 1)
    return plan


def routes_of(plan: Plan) -> list[list[int]]:
    sizes = plan.routes["size"][: plan.status["open"][0]].tolist()
    return [plan.tasks[slot, 1 : size + 1].tolist() for slot, size in enumerate(sizes)]


@inlined
def unused(problem: Problem, plan: Plan, slot: int) -> bool:
    return bool(plan.routes[slot].size == 0 and plan.tasks[slot, 0] == problem.rules[0].depot)


@inlined
def first_unused(problem: Problem, plan: Plan) -> int:
    """Vehicles at the depot are all alike, so only this one is worth trying. -1 for none."""
    for slot in range(plan.status[0].open):
        if unused(problem, plan, slot):
            return slot
    return -1


@inlined
def keep_one_spare(plan: Plan, filled: int) -> None:
    status = plan.status[0]
    if plan.routes[filled].size > 0:
        status.open = max(status.open, min(filled + 2, len(plan.routes)))


@inlined
def find(route: Array, street: int) -> int:
    position = 1
    while route[position] >> 1 != street:
        position += 1
    return position


@inlined
def copy(source: Array, first: int, size: int, target: Array, at: int) -> int:
    """Copy tasks between arrays, or leftwards within one. Returns the place after them."""
    for index in range(size):
        target[at + index] = source[first + index]
    return at + size


@inlined
def turn_round(route: Array, first: int, last: int) -> None:
    """Drive a stretch of two-way streets backwards."""
    while first <= last:
        route[first], route[last] = route[last] ^ 1, route[first] ^ 1
        first, last = first + 1, last - 1
