"""The moves that change whole stretches: swap the ends of routes, turn one round, move refills.

Removing and inserting single streets almost never does this to long routes.
"""

import numpy as np

from solver.gritting.encode.plan import copy, turn_round
from solver.gritting.encode.problem import Problem, Workspace, count, is_mixed, link_cost
from solver.gritting.search.strings.fleet import call_out
from solver.gritting.search.strings.ruin import position_of
from solver.gritting.search.strings.slack import describe, open_spare
from solver.gritting.search.strings.state import NOW, NOWHERE, State, index_route, touch, typed
from solver.gritting.timing.evaluate import evaluate
from solver.gritting.timing.trips import is_refill, place_refills
from solver.jit.kernels import inlined, kernel
from solver.jit.meter import below, uniform

PARTNERS = 10
"""How many of the nearest streets are tried."""
HEAVIEST = 1.1
"""A route may be left this full, for the ruin that follows to relieve."""
FORK = 0.15
"""The chance of giving a route's tail to an unused vehicle."""


@kernel
def _load_of(
    problem: Problem, state: State, slot: int, first: int, last: int
) -> tuple[float, bool]:
    """The load of some positions of a route, and whether they can be driven backwards."""
    load, two_way = 0.0, True
    for task in state.tasks[NOW, slot, first : last + 1]:
        load += problem.tasks[task].demand
        two_way &= task >= problem.rules[0].depot or problem.tasks[task ^ 1].allowed
    return load, two_way


@inlined
def _reversed(problem: Problem, task: int) -> int:
    depot: int = problem.rules[0].depot
    return task ^ 1 if task < depot or is_refill(problem, task) else depot


@kernel
def _reverse(
    problem: Problem,
    work: Workspace,
    state: State,
    slot: int,
    cut: int,
    other: int,
    allowance: float,
) -> bool:
    """Drive the services between two gaps of a route backwards."""
    tasks, gaps = state.tasks[NOW, slot], state.gaps[slot]
    first, last = min(cut, other) + 1, max(cut, other)
    if last - first < 1:
        return False
    added = link_cost(problem, tasks[first - 1], tasks[last] ^ 1) - gaps[cut].cost
    added += link_cost(problem, tasks[first] ^ 1, tasks[last + 1]) - gaps[other].cost
    if added > allowance or not _load_of(problem, state, slot, first, last)[1]:
        return False
    touch(state, slot)
    turn_round(tasks, first, last)
    index_route(problem, work, state, slot)
    return True


@kernel
def swap_ends(
    problem: Problem,
    work: Workspace,
    state: State,
    cuts: tuple[int, int, int, int],
    backwards: bool,
    allowance: float,
) -> bool:
    """Give the first route the second's tail, or its head backwards."""
    slot, cut, other, other_cut = cuts
    mine, theirs, rules = state.tasks[NOW, slot], state.tasks[NOW, other], problem.rules[0]
    one, two = state.routes[NOW, slot], state.routes[NOW, other]
    me, them = typed(problem, state, slot), typed(problem, state, other)
    added = -state.gaps[slot, cut].cost - state.gaps[other, other_cut].cost
    if backwards:
        added += link_cost(me, mine[cut], _reversed(problem, theirs[other_cut]))
        added += link_cost(them, _reversed(problem, mine[cut + 1]), theirs[other_cut + 1])
    else:
        added += link_cost(me, mine[cut], theirs[other_cut + 1])
        added += link_cost(them, theirs[other_cut], mine[cut + 1])
    taken = other_cut if backwards else two.size - other_cut
    given = one.size - cut
    if added > allowance or max(cut + taken, two.size - taken + given) + 2 > len(mine):
        return False
    count(work, (given + taken) // 4)
    first = 1 if backwards else other_cut + 1
    given_load, given_turns = _load_of(me, state, slot, cut + 1, one.size)
    taken_load, taken_turns = _load_of(them, state, other, first, first + taken - 1)
    if one.load - given_load + taken_load > me.rules[0].capacity * HEAVIEST:
        return False
    if two.load - taken_load + given_load > them.rules[0].capacity * HEAVIEST:
        return False
    if backwards and not (given_turns and taken_turns):
        return False
    touch(state, slot)
    touch(state, other)
    copy(mine, cut + 1, given, state.draft, 0)
    kept = two.size + 2 - first - taken
    copy(theirs, first + taken, kept, state.draft, given)
    mine[copy(theirs, first, taken, mine, cut + 1)] = rules.depot
    copy(state.draft, 0, given + kept, theirs, first)
    if backwards:
        turn_round(mine, cut + 1, cut + taken)
        turn_round(theirs, 1, given)
    one.size, two.size = cut + taken, two.size - taken + given
    index_route(me, work, state, slot)
    index_route(them, work, state, other)
    open_spare(them, work, state, other)
    return True


@kernel
def relink(problem: Problem, work: Workspace, state: State, centre: int, allowance: float) -> bool:
    """Reverse a stretch or swap two ends near a street, adding at most `allowance` of driving."""
    meter, slot = work.meter, state.streets[centre].slot
    cut = position_of(state, centre) - below(meter, 2)
    status = state.status[0]
    if uniform(meter) < FORK:
        for spare in range(status.underway, status.open):
            if state.routes[NOW, spare].size == 0 and cut > 0:
                if is_mixed(problem):
                    call_out(problem, work, state, spare)
                return swap_ends(problem, work, state, (slot, cut, spare, 0), False, np.inf)
    for street in state.near[centre, 1:PARTNERS]:
        other = state.streets[street].slot
        if other == NOWHERE:
            continue
        other_cut = position_of(state, street) - below(meter, 2)
        count(work, 4 + other_cut // 8)
        if other == slot:
            if _reverse(typed(problem, state, slot), work, state, slot, cut, other_cut, allowance):
                return True
            continue
        backwards = state.status[0].two_way and uniform(meter) < 0.5
        if swap_ends(problem, work, state, (slot, cut, other, other_cut), backwards, allowance):
            return True
    return False


@kernel
def choose_refills(problem: Problem, work: Workspace, state: State, slot: int) -> None:
    """Take the refills with the least driving, if they cost no more than the route's own."""
    tasks, route = state.tasks[NOW, slot], state.routes[NOW, slot]
    refills = 0
    for task in tasks[1 : route.size + 1]:
        refills += is_refill(problem, task)
    size = place_refills(problem, work, tasks, route.size, state.draft)
    # A route has room for one a street, and for the one more that a kick may have tried.
    spare = state.status[0].params.kick > 0 and refills < route.size
    too_many = 2 * refills > route.size + spare
    if too_many or evaluate(problem, work, state.draft, size).value < route.value:
        copy(state.draft, 0, size + 2, tasks, 0)
        route.size = size
        describe(problem, work, state, slot)


@kernel
def _trip_start(problem: Problem, state: State, slot: int, position: int) -> int:
    while position > 0 and not is_refill(problem, state.tasks[NOW, slot, position]):
        position -= 1
    return position


@kernel
def change_trips(problem: Problem, work: Workspace, state: State, centre: int) -> None:
    """Add or change a refill beside a street, if only to wait; or hand on the later trips."""
    meter, status, slot = work.meter, state.status[0], state.streets[centre].slot
    tasks, route = state.tasks[NOW, slot], state.routes[NOW, slot]
    position, other = position_of(state, centre), below(meter, status.open)
    if other == slot or uniform(meter) < 0.4:
        touch(state, slot)
        place, first = position + below(meter, 2), problem.rules[0].first_refill
        if is_refill(problem, tasks[place - 1]):
            place -= 1
        elif not is_refill(problem, tasks[place]):
            for index in range(route.size + 1, place - 1, -1):
                tasks[index + 1] = tasks[index]
            route.size += 1
        tasks[place] = first + below(meter, len(problem.tasks) - first)
        describe(typed(problem, state, slot), work, state, slot)
        return
    other_cut = state.routes[NOW, other].size
    if uniform(meter) < 0.5:
        other_cut = _trip_start(problem, state, other, below(meter, other_cut + 1))
    cut = max(_trip_start(problem, state, slot, position) - below(meter, 2), 0)
    if is_mixed(problem):
        call_out(problem, work, state, other)
    if swap_ends(problem, work, state, (slot, cut, other, other_cut), False, np.inf):
        for changed in (slot, other):
            describe(typed(problem, state, changed), work, state, changed)
            choose_refills(typed(problem, state, changed), work, state, changed)
