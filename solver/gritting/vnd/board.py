"""The plan that a descent works on, and the drafts of routes that might replace its own."""

from typing import NamedTuple

import numpy as np

from solver.gritting.encode.plan import Plan, Routes, Shape, copy, keep_one_spare, new_plan
from solver.gritting.encode.problem import Desk, Problem, count, link_cost, link_time
from solver.gritting.timing.evaluate import evaluate
from solver.gritting.vnd.stretch import SUMS, Stretch, stretch
from solver.jit.kernels import Array, inlined, kernel

LONGEST_CROSS = 5
ARC_MOVE, BLOCKS, SHORTEN = 0, LONGEST_CROSS + 1, LONGEST_CROSS + 2
"""The neighbourhoods. Those between the first two are the cross exchanges of that length."""


class Board(NamedTuple):
    plan: Plan
    sums: Array
    drafts: Array
    checked: Array
    """The clock when a neighbourhood last began to look at a route."""


def new_board(problem: Problem, shape: Shape, routes: Routes = ()) -> Board:
    return Board(
        new_plan(problem, shape, routes),
        np.zeros((shape.slots, shape.width), SUMS),
        np.zeros((2, 2 * shape.width), np.int64),
        np.zeros((SHORTEN + 1, shape.slots), np.int64),
    )


@kernel
def refresh(problem: Problem, desk: Desk, board: Board, slot: int) -> None:
    """Price a route that has changed, and add up its sums."""
    plan, rules = board.plan, problem.rules[0]
    tasks, route, sums = plan.tasks[slot], plan.routes[slot], board.sums[slot]
    route.value, route.timing, route.load, route.lawful = evaluate(problem, desk, tasks, route.size)
    plan.state[0].clock += 1
    route.changed = plan.state[0].clock
    keep_one_spare(plan, slot)
    sums[0].load = problem.tasks[tasks[0]].demand
    for position in range(1, route.size + 2):
        before, task = tasks[position - 1], problem.tasks[tasks[position]]
        sums[position] = sums[position - 1]
        total = sums[position]
        total.travel += link_cost(problem, before, tasks[position])
        total.offset += problem.tasks[before].duration + link_time(problem, before, tasks[position])
        total.load += task.demand
        if rules.timed and position <= route.size:
            link = desk.chain[position - 1]
            if link.shift > link.closes:
                total.late += task.late
                total.lateness += task.late * (total.offset - task.closes)
            elif link.shift <= link.opens:
                total.early += task.early
                total.earliness += task.early * (task.opens - total.offset)
    count(desk, route.size)


@inlined
def piece(problem: Problem, board: Board, slot: int, first: int, last: int) -> Stretch:
    return stretch(problem, board.plan.tasks[slot], board.sums[slot], first, last)


@inlined
def rest(problem: Problem, board: Board, slot: int, first: int) -> Stretch:
    """From a position to the depot."""
    return piece(problem, board, slot, first, board.plan.routes[slot].size + 1)


@inlined
def to_beat(problem: Problem, value: float) -> float:
    """What a change must cost less than. Penalties are large, and so is their rounding error."""
    target: float = value * (1 - 1e-12) - problem.rules[0].nothing
    return target


@inlined
def splice(
    board: Board, draft: int, slot: int, first: int, size: int, source: Array, at: int, added: int
) -> int:
    """Draft a route with `size` services from `first` replaced by `added` of `source`."""
    tasks, target = board.plan.tasks[slot], board.drafts[draft]
    end = copy(source, at, added, target, copy(tasks, 0, first, target, 0))
    return (
        copy(tasks, first + size, board.plan.routes[slot].size + 2 - first - size, target, end) - 2
    )


@kernel
def adopt(problem: Problem, desk: Desk, board: Board, draft: int, size: int, slot: int) -> None:
    copy(board.drafts[draft], 0, size + 2, board.plan.tasks[slot], 0)
    board.plan.routes[slot].size = size
    refresh(problem, desk, board, slot)


@kernel
def adopt_if_better(
    problem: Problem, desk: Desk, board: Board, slot: int, size: int, other: int, other_size: int
) -> bool:
    """Price the drafts for two routes in full, or for one if both slots are the same."""
    routes = board.plan.routes
    if max(size, other_size) + 2 > board.plan.tasks.shape[1]:
        return False
    target = to_beat(problem, routes[slot].value + (routes[other].value if other != slot else 0))
    value = evaluate(problem, desk, board.drafts[0], size).value
    if other != slot and value < target:
        value += evaluate(problem, desk, board.drafts[1], other_size).value
    if value >= target:
        return False
    adopt(problem, desk, board, 0, size, slot)
    if other != slot:
        adopt(problem, desk, board, 1, other_size, other)
    return True
