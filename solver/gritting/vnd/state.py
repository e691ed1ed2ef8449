"""The plan that a descent works on, and the drafts of routes that might replace its own."""

from typing import NamedTuple

import numpy as np

from solver.gritting.encode.plan import Plan, Routes, Shape, copy, keep_one_spare, new_plan
from solver.gritting.encode.problem import Problem, Workspace, count, link_cost, link_time
from solver.gritting.timing.evaluate import evaluate
from solver.gritting.vnd.segment import SUMS, Segment, segment
from solver.jit.kernels import Array, inlined, kernel

LONGEST_CROSS = 5
"""The most services that a cross exchange takes from each route."""
ARC_MOVE, BLOCKS, SHORTEN = 0, LONGEST_CROSS + 1, LONGEST_CROSS + 2
"""The neighbourhoods. Those between the first two are the cross exchanges of that length."""


class State(NamedTuple):
    plan: Plan
    sums: Array
    drafts: Array
    checked: Array
    """The clock when a neighbourhood last began to look at a route."""


def new_state(problem: Problem, shape: Shape, routes: Routes = ()) -> State:
    return State(
        new_plan(problem, shape, routes),
        np.zeros((shape.slots, shape.width), SUMS),
        np.zeros((2, 2 * shape.width), np.int64),
        np.zeros((SHORTEN + 1, shape.slots), np.int64),
    )


@kernel
def refresh(problem: Problem, work: Workspace, state: State, slot: int) -> None:
    """Price a route that has changed, and add up its sums."""
    plan, rules = state.plan, problem.rules[0]
    tasks, route, sums = plan.tasks[slot], plan.routes[slot], state.sums[slot]
    route.value, route.timing, route.load, route.feasible = evaluate(
        problem, work, tasks, route.size
    )
    plan.status[0].clock += 1
    route.changed = plan.status[0].clock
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
            link = work.chain[position - 1]
            if link.shift > link.closes:
                total.late += task.late
                total.lateness += task.late * (total.offset - task.closes)
            elif link.shift <= link.opens:
                total.early += task.early
                total.earliness += task.early * (task.opens - total.offset)
    count(work, route.size)


@inlined
def piece(problem: Problem, state: State, slot: int, first: int, last: int) -> Segment:
    return segment(problem, state.plan.tasks[slot], state.sums[slot], first, last)


@inlined
def rest(problem: Problem, state: State, slot: int, first: int) -> Segment:
    """From a position to the depot."""
    return piece(problem, state, slot, first, state.plan.routes[slot].size + 1)


@inlined
def to_beat(problem: Problem, value: float) -> float:
    """What a change must cost less than. Penalties are large, and so is their rounding error."""
    target: float = value * (1 - 1e-12) - problem.rules[0].min_gain
    return target


@inlined
def splice(
    state: State, draft: int, slot: int, first: int, size: int, source: Array, at: int, added: int
) -> int:
    """Draft a route with `size` services from `first` replaced by `added` of `source`."""
    tasks, target = state.plan.tasks[slot], state.drafts[draft]
    end = copy(source, at, added, target, copy(tasks, 0, first, target, 0))
    return (
        copy(tasks, first + size, state.plan.routes[slot].size + 2 - first - size, target, end) - 2
    )


@kernel
def adopt(
    problem: Problem, work: Workspace, state: State, draft: int, size: int, slot: int
) -> None:
    copy(state.drafts[draft], 0, size + 2, state.plan.tasks[slot], 0)
    state.plan.routes[slot].size = size
    refresh(problem, work, state, slot)


@kernel
def adopt_if_better(
    problem: Problem,
    work: Workspace,
    state: State,
    slot: int,
    size: int,
    other: int,
    other_size: int,
) -> bool:
    """Price the drafts for two routes in full, or for one if both slots are the same."""
    routes = state.plan.routes
    if max(size, other_size) + 2 > state.plan.tasks.shape[1]:
        return False
    target = to_beat(problem, routes[slot].value + (routes[other].value if other != slot else 0))
    value = evaluate(problem, work, state.drafts[0], size).value
    if other != slot and value < target:
        value += evaluate(problem, work, state.drafts[1], other_size).value
    if value >= target:
        return False
    adopt(problem, work, state, 0, size, slot)
    if other != slot:
        adopt(problem, work, state, 1, other_size, other)
    return True
