"""Price a drafted change, and make it if it is cheap enough.

The cheapest tests come first: load, driving, then timing.
"""

import numpy as np

from solver.gritting.encode.problem import Problem, Workspace, count, is_mixed, of_type
from solver.gritting.search.segments.draft import Draft, penalties
from solver.gritting.search.segments.driving import fill_pieces, saved_by_types
from solver.gritting.search.segments.links import NearLinks
from solver.gritting.search.segments.sharing import added_sharing, streets_moved
from solver.gritting.search.segments.state import State, overload, refresh
from solver.gritting.search.segments.times import after_timing, set_holds
from solver.jit.kernels import Array, inlined, kernel
from solver.jit.meter import uniform

KEEP_TIMES = 0.75
"""The chance that a vehicle leaves, and waits, so that its segments keep their times."""


@inlined
def _loading(problem: Problem, state: State, draft: Draft, size: int) -> float:
    """The new routes' overload and fixed costs, less all that the old ones pay but driving."""
    status, refills, added, index = draft.status[0], problem.rules[0].refills, 0.0, 0
    while index < size:
        route, load, excess, stops = state.routes[draft.segments[index].slot], 0.0, 0.0, 0
        while stops == 0 or (index < size and draft.segments[index].first > 0):
            segment = draft.segments[index]
            row, position = state.stops[segment.slot], segment.first
            load -= row[position - 1].load if position > 0 else 0.0
            while refills and row[position].next_refill <= segment.last:
                position = row[position].next_refill
                excess += overload(route, load + row[position].load)
                load, position = -row[position].load, position + 1
            load += row[segment.last].load
            stops, index = stops + segment.last - segment.first + 1, index + 1
        if stops > state.stops.shape[1]:
            return np.inf
        added += status.overload_price * (excess + overload(route, load)) - penalties(status, route)
        if status.free_fleet:
            added += route.fixed_cost * ((stops > 2) - (route.size > 0))
    return added


@inlined
def _handovers(problem: Problem, work: Workspace, state: State, draft: Draft, size: int) -> int:
    """How many more streets would be away from the vehicles that they were promised to."""
    more = slot = 0
    for segment in draft.segments[:size]:
        if segment.first == 0:
            slot = segment.slot
        elif segment.slot != slot:
            for stop in state.stops[segment.slot, segment.first : segment.last + 1]:
                if stop.task < problem.rules[0].depot:
                    promised = state.streets[stop.task >> 1].promised
                    more += (promised == segment.slot) - (promised == slot)
            count(work, (segment.last - segment.first) // 6)
    return more


@inlined
def _route_end(pieces: Array, first: int, size: int) -> int:
    end = first + 1
    while end < size and pieces[end].first > 0:
        end += 1
    return end


@kernel
def _make(problem: Problem, work: Workspace, state: State, draft: Draft, size: int) -> None:
    """Copy out what follows each route's first piece, and only then write it all back."""
    status, pieces, copied = draft.status[0], draft.pieces, 0
    for index in range(size):
        piece = pieces[index]
        if piece.first > 0:
            for stop in state.stops[piece.slot, piece.first : piece.last + 1]:
                new = draft.stops[copied]
                new.task, new.cost, new.time = stop.task ^ piece.backward, stop.cost, stop.time
                new.hold, copied = stop.hold, copied + 1
    first = copied = 0
    while first < size:
        end, slot, kept = _route_end(pieces, first, size), pieces[first].slot, pieces[first].last
        row, route, position = state.stops[slot], state.routes[slot], kept
        for piece in pieces[first + 1 : end]:
            row[position].cost, row[position].time = piece.cost, piece.time
            for _ in range(piece.last - piece.first + 1):
                position += 1
                stop, new = row[position], draft.stops[copied]
                stop.task, stop.cost, stop.time, stop.hold = new.task, new.cost, new.time, new.hold
                copied += 1
            if problem.rules[0].timed:
                row[position - piece.last + piece.first].hold = piece.hold
        route.size = position - 1
        if problem.rules[0].timed and pieces[first].time != row[0].hold:
            row[0].hold, kept = pieces[first].time, 0
        refresh(of_type(problem, route.kind), work, state, slot, kept + 1)
        if route.size == 0 and row[0].task == problem.rules[0].depot:
            status.spare = slot
        first = end
    count(work, 4 + copied // 5)


@kernel
def try_change(
    problem: Problem,
    work: Workspace,
    state: State,
    links: NearLinks,
    draft: Draft,
    size: int,
    most: float,
) -> bool:
    """Make the draft's change, unless its new links and added penalties come to over `most`."""
    status = draft.status[0]
    count(work, 2 + size)
    most -= _loading(problem, state, draft, size)
    if most >= 0 and status.handover_price > 0:
        most -= status.handover_price * _handovers(problem, work, state, draft, size)
    if is_mixed(problem) and most > -np.inf:
        most += saved_by_types(problem, work, state, links, draft, size)
    # Sharing is slow to count for a long segment, which goes on with a credit in its place.
    credit, moved = 0.0, streets_moved(state, draft, size) if status.sharing_price > 0 else 0
    if moved > 0:
        credit = status.sharing_price * status.moves.most_unshared
        most += credit
        if most >= 0 and moved <= status.moves.few_moved:
            most -= credit + status.sharing_price * added_sharing(problem, work, state, draft, size)
            credit = 0.0
    if most < 0:
        return False
    # Searching for a far link is dear, so the change must first pass with bounds in their place.
    keep_times = uniform(work.meter) < KEEP_TIMES
    for attempt in range(2):
        left, filled, guessed = fill_pieces(
            problem, work, state, links, draft, size, most, attempt == 1
        )
        first, again = 0, False
        while first < filled and left >= 0 and problem.rules[0].timed:
            pieces = draft.pieces[first : _route_end(draft.pieces, first, filled)]
            own = of_type(problem, state.routes[pieces[0].slot].kind)
            if not again:
                set_holds(own, state, pieces, keep_times, is_mixed(problem))
            left = after_timing(own, work, state, status, pieces, left, is_mixed(problem), again)
            first += len(pieces)
            if first == filled and problem.rules[0].hedged and not again:
                first, again = 0, True
        if credit > 0 and left >= 0:
            owed = credit + status.sharing_price * added_sharing(problem, work, state, draft, size)
            left, most, credit = left - owed, most - owed, 0.0
        if left < 0:
            return False
        if not guessed:
            _make(problem, work, state, draft, filled)
            return True
    return False
