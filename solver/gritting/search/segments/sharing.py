"""The junctions at which more than one vehicle serves streets. Fewer of them make territories.

The *sharing* of a plan is the number of vehicles beyond the first, summed over the junctions.
Street `s` has the ends `2s` and `2s + 1`, and the ends that meet at a junction form a ring.
A thread may see another's streets change hands, but never to or from a route of its own.
"""

from solver.gritting.encode.problem import Problem, Workspace, count
from solver.gritting.search.segments.draft import Draft
from solver.gritting.search.segments.state import State
from solver.jit.kernels import inlined, kernel


@inlined
def borders_another(state: State, street: int) -> bool:
    """Whether another vehicle serves a street at either end of this one."""
    slot, found = state.streets[street].slot, False
    for end in range(2 * street, 2 * street + 2):
        other = state.next_end[end]
        while other != end:
            found |= state.streets[other >> 1].slot != slot
            other = state.next_end[other]
    return found


@inlined
def _hand_over(state: State, street: int, new: int) -> int:
    """Put a street down to another slot. Returns what that adds to the sharing."""
    old, added = state.streets[street].slot, 0
    for end in range(2 * street, 2 * street + 2):
        other, old_stays, new_is_there = state.next_end[end], False, False
        while other != end:
            slot = state.streets[other >> 1].slot
            old_stays, new_is_there = old_stays | (slot == old), new_is_there | (slot == new)
            other = state.next_end[other]
        added += int(old_stays) - int(new_is_there)
    state.streets[street].slot = new
    return added


@inlined
def streets_moved(state: State, draft: Draft, size: int) -> int:
    """About how many streets the draft gives to other vehicles."""
    moved = slot = 0
    for segment in draft.segments[:size]:
        if segment.first == 0:
            slot = segment.slot
        elif segment.slot != slot and segment.slot < len(state.routes):
            moved += segment.last - segment.first + 1
    return moved


@kernel
def added_sharing(problem: Problem, work: Workspace, state: State, draft: Draft, size: int) -> int:
    """What the draft would add. Its streets are handed over one by one, and then handed back."""
    added = slot = 0
    for undoing in range(2):
        for segment in draft.segments[:size]:
            if segment.first == 0:
                slot = segment.slot
            elif segment.slot != slot:
                for stop in state.stops[segment.slot, segment.first : segment.last + 1]:
                    if stop.task >= problem.rules[0].depot:
                        continue
                    if undoing:
                        state.streets[stop.task >> 1].slot = segment.slot
                    else:
                        added += _hand_over(state, stop.task >> 1, slot)
                        count(work, 2)
    return added
