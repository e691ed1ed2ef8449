"""Cut a few links and join their ends in another way, as Lin and Kernighan do for a tour.

A chain cuts one link, joins one of its ends to a near street, cuts the link that was there, and so
on, until the last loose end is joined to the first. It goes on only while it has saved more than
it has added. That one rule moves and swaps segments of any length, within a route or between
routes, exchanges tails and reverses streets. Where it would cut a loop off, a second short chain
enters the loop at another point.
"""

from solver.gritting.encode.problem import Problem, Workspace, count
from solver.gritting.search.segments.chain import NONE, aim, extend, is_new, joining
from solver.gritting.search.segments.change import try_change
from solver.gritting.search.segments.draft import MOST_CUTS, Draft, add_segment
from solver.gritting.search.segments.links import NearLinks
from solver.gritting.search.segments.state import State
from solver.jit.kernels import inlined, kernel
from solver.jit.meter import below, uniform

LOOP = -2
"""What tracing gives in place of a number of segments when the routes leave a loop out."""


@inlined
def _trace(state: State, draft: Draft, cuts: int) -> int:
    """Follow each route, listing its segments. Returns how many, `NONE` or `LOOP`."""
    table = draft.cuts
    for index in range(cuts):
        cut = table[index]
        cut.later = cut.earlier = NONE
        cut.traced, after, before = 0, 2**30, -1
        for other in range(cuts):
            gap = table[other].gap
            if table[other].slot == cut.slot:
                if cut.gap < gap < after:
                    cut.later, after = other, gap
                if before < gap < cut.gap:
                    cut.earlier, before = other, gap
    size = traced = 0
    for index in range(cuts):
        if table[index].earlier != NONE:
            continue
        size, end = add_segment(draft, size, table[index].slot, 0, table[index].gap, 0), 2 * index
        while True:
            end, traced = draft.mates[end], traced + 1
            cut = table[end >> 1]
            if end & 1:
                cut.traced = 1
                if cut.later == NONE:
                    size = add_segment(
                        draft, size, cut.slot, cut.gap + 1, state.routes[cut.slot].size + 1, 0
                    )
                    break
                size = add_segment(draft, size, cut.slot, cut.gap + 1, table[cut.later].gap, 0)
                end = 2 * cut.later
            elif cut.earlier == NONE:
                return NONE
            else:
                table[cut.earlier].traced = 1
                size = add_segment(draft, size, cut.slot, table[cut.earlier].gap + 1, cut.gap, 1)
                end = 2 * cut.earlier + 1
    return size if traced == cuts else LOOP


@kernel
def _try_cuts(
    problem: Problem,
    work: Workspace,
    state: State,
    links: NearLinks,
    draft: Draft,
    cuts: int,
    allowed: float,
) -> int:
    """Make the change if it adds at most `allowed`. Returns 1 if so, or 0, `NONE` or `LOOP`."""
    size = _trace(state, draft, cuts)
    count(work, 2 * cuts)
    if size < 0:
        return size
    for cut in draft.cuts[:cuts]:
        allowed += state.stops[cut.slot, cut.gap].cost
    return int(try_change(problem, work, state, links, draft, size, allowed))


@inlined
def _longest_left_out(draft: Draft, cuts: int) -> tuple[int, int]:
    """The longest segment that no route reached: the cut before it, and its length."""
    found, longest = NONE, 0
    for index in range(cuts):
        cut = draft.cuts[index]
        if not cut.traced and cut.later != NONE and draft.cuts[cut.later].gap - cut.gap > longest:
            found, longest = index, draft.cuts[cut.later].gap - cut.gap
    return found, longest


@inlined
def _second_start(work: Workspace, draft: Draft, cuts: int, loop: int, length: int) -> None:
    """Cut at random in the segment that follows the cut `loop`, or with none, near any cut."""
    cut, reach = draft.cuts[cuts], draft.status[0].moves.reach
    if loop == NONE:
        old = draft.cuts[below(work.meter, cuts)]
        cut.gap = old.gap + below(work.meter, 2 * reach + 1) - reach
    else:
        old = draft.cuts[loop]
        cut.gap = old.gap + 1 + below(work.meter, length - 1)
    cut.slot = old.slot


@kernel
def exchange(
    problem: Problem,
    work: Workspace,
    state: State,
    links: NearLinks,
    draft: Draft,
    loose: int,
    allowed: float,
    hope: float,
) -> None:
    """Follow a chain from an end of the draft's first cut, and make the first change that will do.

    A change may add `allowed` to the cost. Its driving may add `hope` more, to be won back.
    """
    moves, first, mates = draft.status[0].moves, draft.cuts[0], draft.mates
    anchor, most = loose ^ 1, allowed + hope + state.stops[first.slot, first.gap].cost
    aim(work, state, links, draft, anchor, allowed + hope)
    for cuts in range(2, min(moves.depth + 1, MOST_CUTS - 2) + 1):
        loose, most = extend(problem, work, state, links, draft, cuts - 1, loose, most)
        if loose == NONE:
            return
        left = most - joining(problem, work, state, links, draft, loose, anchor, most)
        if left < 0:
            continue
        mates[loose], mates[anchor] = anchor, loose
        outcome = _try_cuts(problem, work, state, links, draft, cuts, allowed)
        if outcome == 1:
            return
        if outcome != LOOP and uniform(work.meter) >= moves.mend:
            continue
        loop, length = _longest_left_out(draft, cuts) if outcome == LOOP else (NONE, 0)
        draft.status[0].chains += 1  # The second chain has no marks.
        for _ in range(moves.patches if left > allowed + hope + 1e-9 else moves.idle_patches):
            _second_start(work, draft, cuts, loop, length)
            if not is_new(state, draft, cuts):
                continue
            cut, start = draft.cuts[cuts], 2 * cuts + below(work.meter, 2)
            slack = left + state.stops[cut.slot, cut.gap].cost
            end, slack = extend(problem, work, state, links, draft, cuts + 1, start, slack)
            if (
                end != NONE
                and joining(problem, work, state, links, draft, end, start ^ 1, slack) <= slack
            ):
                mates[end], mates[start ^ 1] = start ^ 1, end
                if _try_cuts(problem, work, state, links, draft, cuts + 2, allowed) == 1:
                    return
        draft.status[0].chains -= 1
