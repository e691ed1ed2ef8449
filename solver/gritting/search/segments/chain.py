"""One step of a chain of exchanges: where to cut next, and what joining two ends costs.

Cut `c` has two *ends*: `2c` leaves the stop before its gap, and `2c + 1` enters the stop after it.
"""

import numpy as np

from solver.gritting.encode.problem import Problem, Workspace, count, of_type
from solver.gritting.search.segments.draft import Draft
from solver.gritting.search.segments.links import NearLinks, link, links_of
from solver.gritting.search.segments.state import State
from solver.jit.kernels import inlined, kernel
from solver.jit.meter import below, random_bits, uniform
from solver.roads.landmarks import lower_bound

NONE = -1
SHUFFLE = np.uint64(0xD1342543DE82EF95)
"""Multiplying by this draws a new random byte from the same bits."""


@inlined
def _task(state: State, draft: Draft, end: int) -> int:
    cut = draft.cuts[end >> 1]
    task: int = state.stops[cut.slot, cut.gap + (end & 1)].task
    return task


@inlined
def _kind(state: State, draft: Draft, end: int) -> int:
    """The type of an end's route. A chain is steered by its links, and priced in full later."""
    kind: int = state.routes[draft.cuts[end >> 1].slot].kind
    return kind


@inlined
def _is_cut(draft: Draft, cuts: int, slot: int, gap: int) -> bool:
    found = False
    for index in range(cuts):
        found |= (draft.cuts[index].slot == slot) & (draft.cuts[index].gap == gap)
    return found


@inlined
def is_new(state: State, draft: Draft, cuts: int) -> bool:
    """Whether the cut that follows so many others is at a gap that exists and is still whole."""
    cut = draft.cuts[cuts]
    exists = 0 <= cut.gap <= state.routes[cut.slot].size
    return exists and not _is_cut(draft, cuts, cut.slot, cut.gap)


@inlined
def _can_reverse(problem: Problem, task: int) -> bool:
    return bool(task < problem.rules[0].depot and problem.tasks[task ^ 1].allowed)


@kernel
def joining(
    problem: Problem,
    work: Workspace,
    state: State,
    links: NearLinks,
    draft: Draft,
    one: int,
    two: int,
    most: float,
) -> float:
    """The cost of joining two ends. If both leave or both enter, one street is turned round."""
    first, second = _task(state, draft, one), _task(state, draft, two)
    count(work, 2)
    kind = _kind(state, draft, two if one & 1 else one)
    own = links_of(links, kind)
    if (one ^ two) & 1:
        before, after = (second, first) if one & 1 else (first, second)
        return link(own, work.meter, before, after, most, False)[0]
    least = np.inf
    for _ in range(2):
        if _can_reverse(of_type(problem, kind), second):
            before, after = (second ^ 1, first) if one & 1 else (first, second ^ 1)
            least = min(least, link(own, work.meter, before, after, most, False)[0])
            if least <= most:
                break
        first, second = second, first
    return least


@inlined
def _neighbour(
    work: Workspace,
    state: State,
    links: NearLinks,
    draft: Draft,
    cuts: int,
    loose: int,
    most: float,
) -> tuple[int, float]:
    """Cut beside a street near a loose end. Returns the new cut's side, and the link's cost."""
    status, own = draft.status[0], links_of(links, _kind(state, draft, loose))
    near = own.near[loose & 1, _task(state, draft, loose)]
    best, chosen, cost, cut = -np.inf, NONE, 0.0, draft.cuts[cuts]
    noise, draws, looked = status.moves.noise * status.scale / 256, random_bits(work.meter), 0
    for index in range(status.moves.breadth):
        option = near[index]
        if option.cost > most:
            break
        street, looked, draws = state.streets[option.item >> 1], looked + 1, draws * SHUFFLE
        slot, side = street.slot, (loose & 1) ^ (option.item == street.task)
        if state.routes[slot].thread != status.thread:
            continue
        gap = street.position - side
        saving = state.stops[slot, gap].cost - option.cost
        score = min(saving, status.moves.most_saving * status.scale)
        score += noise * np.int64(draws >> np.uint64(56))
        mark = draft.marks[state.stops[slot, gap + 1 - side].task ^ side ^ 1]
        if mark.chain == status.chains and most + saving - mark.cost > status.improving:
            score += status.moves.bonus * status.scale
        if score > best and not _is_cut(draft, cuts, slot, gap):
            best, chosen, cost, cut.slot, cut.gap = score, side, option.cost, slot, gap
    count(work, 2 + looked)
    return chosen, cost


@inlined
def aim(
    work: Workspace, state: State, links: NearLinks, draft: Draft, anchor: int, slack: float
) -> None:
    """Mark the ends near the one that a chain must come back to, with the cost of joining them."""
    status, own = draft.status[0], links_of(links, _kind(state, draft, anchor))
    near = own.near[anchor & 1, _task(state, draft, anchor)]
    status.chains += 1
    status.improving = slack + 1e-3 * status.scale
    for index in range(status.moves.marks):
        if near[index].item >= 0:
            mark = draft.marks[near[index].item ^ (anchor & 1) ^ 1]
            mark.chain, mark.cost = status.chains, near[index].cost
    count(work, 2)


@inlined
def _timely_gap(problem: Problem, work: Workspace, state: State, task: int, slot: int) -> int:
    """The gap that a route drives at some time within a task's window."""
    own, low, high = problem.tasks[task], 0, state.routes[slot].size
    time = own.opens + uniform(work.meter) * (own.closes - own.opens)
    while low < high:
        middle = (low + high + 1) >> 1
        low, high = (middle, high) if state.stops[slot, middle].start <= time else (low, middle - 1)
    count(work, 4)
    return low


@inlined
def _by_the_wayside(work: Workspace, state: State, links: NearLinks, draft: Draft) -> int:
    """A street that the first cut's drive may pass, however far from its ends, or `NONE`."""
    status, first, own = draft.status[0], draft.cuts[0], links_of(links, _kind(state, draft, 0))
    cost, moves = state.stops[first.slot, first.gap].cost, status.moves
    if cost < moves.long_drive * status.scale or uniform(work.meter) >= moves.wayside:
        return NONE
    source, goal = own.ends[0, _task(state, draft, 0)], own.ends[1, _task(state, draft, 1)]
    most, potentials = (cost + status.temperature) / own.units[0].per_unit, own.finder.potentials
    for _ in range(moves.wayside_tries):
        street = below(work.meter, len(state.streets))
        count(work, 3)
        if state.routes[state.streets[street].slot].thread != status.thread:
            continue
        via = own.ends[1, state.streets[street].task]
        if lower_bound(potentials, source, via) + lower_bound(potentials, via, goal) <= most:
            return street
    return NONE


@kernel
def extend(
    problem: Problem,
    work: Workspace,
    state: State,
    links: NearLinks,
    draft: Draft,
    cuts: int,
    loose: int,
    most: float,
) -> tuple[int, float]:
    """Join a loose end to a new cut. Returns the end left loose, and what is left of `most`."""
    status, cut, draw = draft.status[0], draft.cuts[cuts], uniform(work.meter)
    wayside = NONE
    if status.moves.wayside > 0 and cuts == 1:
        wayside = _by_the_wayside(work, state, links, draft)
    if wayside == NONE and draw >= status.moves.hop + status.moves.far:
        side, cost = _neighbour(work, state, links, draft, cuts, loose, most)
        if side == NONE:
            return NONE, most
    else:
        side = (loose & 1) ^ 1
        if wayside != NONE:
            cut.slot, cut.gap = state.streets[wayside].slot, state.streets[wayside].position - side
        elif draw < status.moves.hop:
            length = 1 + below(work.meter, status.moves.longest_hop)
            last = draft.cuts[loose >> 1]
            cut.slot, cut.gap = last.slot, last.gap + (length if side else -length)
        else:
            cut.slot = below(work.meter, len(state.routes))
            if status.free_fleet and status.spare >= 0 and uniform(work.meter) < 0.5:
                cut.slot = status.spare
            route = state.routes[cut.slot]
            if route.thread != status.thread:
                return NONE, most
            if route.size == 0 and route.fixed_cost > 0 and not status.free_fleet:
                return NONE, most
            cut.gap = route.size if side else 0
            if problem.rules[0].timed and uniform(work.meter) < status.moves.timely:
                cut.gap = _timely_gap(problem, work, state, _task(state, draft, loose), cut.slot)
        if not is_new(state, draft, cuts):
            return NONE, most
        cost = joining(problem, work, state, links, draft, loose, 2 * cuts + side, most)
        if cost > most:
            return NONE, most
    draft.mates[loose], draft.mates[2 * cuts + side] = 2 * cuts + side, loose
    return 2 * cuts + (side ^ 1), most - cost + state.stops[cut.slot, cut.gap].cost
