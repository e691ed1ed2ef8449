"""Change where a trip ends: add, drop or move a refill, or split a route in two."""

from solver.gritting.encode.problem import Problem, Workspace
from solver.gritting.search.segments.change import try_change
from solver.gritting.search.segments.draft import Draft, add_segment
from solver.gritting.search.segments.links import NearLinks
from solver.gritting.search.segments.state import State
from solver.jit.kernels import kernel
from solver.jit.meter import below, uniform

REFILL_COST = 0.1
"""What a refill counts for, in typical streets, so that none is kept for nothing."""
NEARBY = 0.6
"""The chance that a refill moves only a few streets, and not to the gap that was drawn."""


@kernel
def change_refill(
    problem: Problem, work: Workspace, state: State, links: NearLinks, draft: Draft, allowed: float
) -> None:
    """Work at the draft's first cut, and on the refill nearest to it."""
    status, meter, slot, gap = draft.status[0], work.meter, draft.cuts[0].slot, draft.cuts[0].gap
    row, home, old = state.stops[slot], state.routes[slot].size + 1, 0
    position = row[0].next_refill
    while position < home:
        if old == 0 or abs(position - gap) < abs(old - gap):
            old = position
        position = row[position + 1].next_refill
    move = below(meter, 4) if old else 0
    adding, dropping = move != 1, move != 0
    if adding and dropping:
        if uniform(meter) < NEARBY:
            gap = old + below(meter, 2 * status.moves.longest_hop) - status.moves.longest_hop
        gap -= gap == old
        if not 0 <= gap < home:
            return
    allowed += REFILL_COST * status.scale * (dropping - adding)
    stores = (len(problem.tasks) - problem.rules[0].first_refill) // 2
    size = first = 0
    for turn in range(2):
        if adding and (turn == 0) == (not dropping or gap < old):
            if first <= gap:
                size = add_segment(draft, size, slot, first, gap, 0)
            store = 1 + below(meter, stores)
            size, first = add_segment(draft, size, len(state.routes), store, store, 0), gap + 1
            allowed += 0.0 if dropping and gap == old - 1 else row[gap].cost
        elif dropping:
            if first < old:
                size = add_segment(draft, size, slot, first, old - 1, 0)
            allowed, first = allowed + row[old - 1].cost + row[old].cost, old + 1
            if not adding:
                break
    size = add_segment(draft, size, slot, first, home, 0)
    try_change(problem, work, state, links, draft, size, allowed)


@kernel
def split_route(
    problem: Problem, work: Workspace, state: State, links: NearLinks, draft: Draft, allowed: float
) -> None:
    """Give all that follows the draft's first cut to a spare vehicle."""
    slot, gap, spare = draft.cuts[0].slot, draft.cuts[0].gap, draft.status[0].spare
    home = state.routes[slot].size + 1
    add_segment(draft, 0, slot, 0, gap, 0)
    add_segment(draft, 1, spare, 1, 1, 0)
    add_segment(draft, 2, spare, 0, 0, 0)
    add_segment(draft, 3, slot, gap + 1, home, 0)
    try_change(problem, work, state, links, draft, 4, allowed + state.stops[slot, gap].cost)
