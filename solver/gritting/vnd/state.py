"""The plan that a descent works on, and the drafts of routes that might replace its own."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.gritting.encode.plan import (
    Plan,
    Routes,
    Shape,
    copy,
    first_unused,
    keep_one_spare,
    new_plan,
    unused,
)
from solver.gritting.encode.problem import (
    Problem,
    Workspace,
    count,
    is_mixed,
    link_cost,
    link_time,
    of_type,
)
from solver.gritting.timing.evaluate import evaluate
from solver.gritting.vnd.segment import SUMS, Segment, segment
from solver.jit.kernels import Array, inlined, kernel

LONGEST_CROSS = 5
"""The most services that a cross exchange takes from each route."""
ARC_MOVE = 0
BLOCKS, SHORTEN, HANDOVER = range(LONGEST_CROSS + 1, LONGEST_CROSS + 4)
"""The neighbourhoods. Those between the first two are the cross exchanges of that length."""


class State(NamedTuple):
    plan: Plan
    sums: Array
    drafts: Array
    checked: Array
    """The clock when a neighbourhood last began to look at a route."""
    spares: Array
    """For each type, the one unused slot that is worth trying, or -1."""


def new_state(
    problem: Problem, shape: Shape, routes: Routes = (), kinds: Sequence[int] = ()
) -> State:
    """With several types, `kinds` has that of each slot."""
    plan = new_plan(of_type(problem, 0), shape, routes)
    if is_mixed(problem):
        # The next spare of a type may be anywhere, so no slot can be left for later.
        plan.routes["kind"], plan.status["open"] = kinds, shape.slots
    return State(
        plan,
        np.zeros((shape.slots, shape.width), SUMS),
        np.zeros((3, 2 * shape.width), np.int64),
        np.zeros((HANDOVER + 1, shape.slots), np.int64),
        np.zeros(1 + plan.routes["kind"].max(initial=0), np.int64),
    )


@inlined
def driven_by(problem: Problem, state: State, slot: int) -> Problem:
    """The problem as a slot's type of vehicle sees it."""
    return of_type(problem, state.plan.routes[slot].kind)


@inlined
def alike(problem: Problem, state: State, slot: int, other: int) -> bool:
    """Whether two slots are of one type, so that the sums of each hold for the other."""
    return not is_mixed(problem) or state.plan.routes[slot].kind == state.plan.routes[other].kind


@inlined
def find_spares(problem: Problem, state: State) -> None:
    plan, shared = state.plan, of_type(problem, 0)
    if not is_mixed(problem):
        state.spares[0] = first_unused(shared, plan)
        return
    for kind in range(len(state.spares)):
        state.spares[kind] = -1
    for slot in range(plan.status[0].open - 1, -1, -1):
        if unused(shared, plan, slot):
            state.spares[plan.routes[slot].kind] = slot


@inlined
def worth_trying(problem: Problem, state: State, slot: int) -> bool:
    """Whether a slot is in use, or was its type's spare when they were last found."""
    is_spare = slot == state.spares[state.plan.routes[slot].kind]
    return is_spare or not unused(of_type(problem, 0), state.plan, slot)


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
def refresh_all(problem: Problem, work: Workspace, state: State) -> None:
    for slot in range(state.plan.status[0].open):
        refresh(driven_by(problem, state, slot), work, state, slot)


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
    mine, theirs = driven_by(problem, state, slot), driven_by(problem, state, other)
    target = to_beat(mine, routes[slot].value + (routes[other].value if other != slot else 0))
    value = evaluate(mine, work, state.drafts[0], size).value
    if other != slot and value < target:
        value += evaluate(theirs, work, state.drafts[1], other_size).value
    if value >= target:
        return False
    adopt(mine, work, state, 0, size, slot)
    if other != slot:
        adopt(theirs, work, state, 1, other_size, other)
    return True
