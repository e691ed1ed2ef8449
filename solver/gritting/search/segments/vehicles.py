"""Give a whole route to a vehicle of another type, which may give its own in return."""

from solver.gritting.encode.problem import Problem, Workspace, count
from solver.gritting.search.segments.change import try_change
from solver.gritting.search.segments.draft import Draft, add_segment
from solver.gritting.search.segments.links import NearLinks
from solver.gritting.search.segments.state import State
from solver.jit.kernels import kernel
from solver.jit.meter import below


@kernel
def change_vehicle(
    problem: Problem, work: Workspace, state: State, links: NearLinks, draft: Draft, allowed: float
) -> None:
    """Try it for the route of the draft's first cut."""
    status, slot, other = draft.status[0], draft.cuts[0].slot, below(work.meter, len(state.routes))
    one, two = state.routes[slot], state.routes[other]
    count(work, 2)
    if one.kind == two.kind or two.thread != status.thread:
        return
    add_segment(draft, 0, slot, 0, 0, 0)
    add_segment(draft, 1, other, 1, two.size + 1, 0)
    add_segment(draft, 2, other, 0, 0, 0)
    add_segment(draft, 3, slot, 1, one.size + 1, 0)
    # The number of vehicles stays the same, so their fixed costs can count at any temperature.
    free_fleet, status.free_fleet, status.thorough = status.free_fleet, True, True
    allowed += state.stops[slot, 0].cost + state.stops[other, 0].cost
    try_change(problem, work, state, links, draft, 4, allowed)
    status.free_fleet, status.thorough = free_fleet, False
