"""The likeliest place for each position of a trace, given those before it and after it."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stormroute.scoring.matching import params
from stormroute.scoring.matching.drives import Drives
from stormroute.scoring.matching.fixes import Fix, Spot

STAYS, DRIVES, TURNS = range(3)
"""How a truck comes to a spot: along the same way, by junctions, or by turning in the street."""


class State(NamedTuple):
    penalty: float
    fix: Fix
    spot: Spot
    how: int = STAYS
    before: "State | None" = None


def likeliest(fixes: Sequence[Fix], drives: Drives, noise: float) -> Iterator[list[State]]:
    """The states of each part of a trace. A part ends where no drive leads on."""
    states: list[State] = []
    for fix in fixes:
        if not fix.spots:
            continue
        onward = _onward(states, fix, drives, noise)
        if not onward:
            yield from [_unwound(states)] if states else []
            states = [State(s.penalty + drives.wrong[s.way], fix, s) for s in fix.spots]
            continue
        best = min(state.penalty for state in onward)
        # Only a position that fits badly is tried as an outlier, since that doubles the work.
        if best > min(state.penalty for state in states) + params.OUTLIER / 2:
            onward += [s._replace(penalty=s.penalty + params.OUTLIER) for s in states]
            best = min(state.penalty for state in onward)
        states = [state for state in onward if state.penalty < best + params.BEAM]
    yield from [_unwound(states)] if states else []


def _onward(states: Sequence[State], fix: Fix, drives: Drives, noise: float) -> list[State]:
    """For each spot of a fix, the best of the ways to come to it."""
    spots, best = fix.spots, min((state.penalty for state in states), default=0.0)
    least = [math.inf] * len(spots)
    came: list[tuple[int, State] | None] = [None] * len(spots)
    for state in sorted(states, key=lambda state: state.penalty):
        so_far, last, (way, offset, _), _, _ = state
        straight = math.hypot(fix.x - last.x, fix.y - last.y)
        scale = max(noise, params.LEAST_SCALE) + params.WINDING * straight
        rest = drives.lengths[way] - offset
        hope = 1 - (so_far - best) / params.BEAM
        detour = min(params.DETOUR + 2 * straight, params.MOST_DETOUR)
        near = drives.within(way, straight + hope**2 * detour + 2 * scale - rest)
        for index, (goal, ahead, _) in enumerate(spots):
            if so_far >= least[index]:
                continue
            how, extra = DRIVES, math.inf
            if drive := near.get(goal):
                extra = abs(rest + drive[0] + ahead - straight) / scale + drive[1]
            if goal == way:
                if (staying := abs(ahead - offset - straight) / scale) <= extra:
                    how, extra = STAYS, staying
            elif goal == way ^ 1:
                turning = abs(abs(rest - ahead) - straight) / scale + params.BROKEN_RULE
                if turning + drives.wrong[goal] < extra:
                    how, extra = TURNS, turning + drives.wrong[goal]
            if so_far + extra < least[index]:
                least[index], came[index] = so_far + extra, (how, state)
    return [
        State(total + spot.penalty, fix, spot, *origin)
        for total, spot, origin in zip(least, spots, came, strict=True)
        if origin
    ]


def _unwound(states: Sequence[State]) -> list[State]:
    state: State | None = min(states, key=lambda state: state.penalty)
    path = []
    while state:
        path.append(state._replace(before=None))
        state = state.before
    return path[::-1]
