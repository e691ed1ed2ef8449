"""The driving of a drafted change: its segments in pieces, and the links between those.

A segment is priced whole if it keeps its direction and its vehicle drives as the last one did. Any
other is taken apart into single stops, whose links are looked up again.
"""

import numpy as np

from solver.gritting.encode.problem import Problem, Workspace, count, is_mixed, of_type
from solver.gritting.search.segments.draft import Draft
from solver.gritting.search.segments.links import NearLinks, link, links_of
from solver.gritting.search.segments.state import State
from solver.jit.kernels import Array, inlined
from solver.jit.meter import uniform
from solver.roads.landmarks import UNKNOWN


@inlined
def _is_foreign(problem: Problem, state: State, segment: Array, route: Array) -> bool:
    """Whether a segment comes from a vehicle that drives, refills or waits in another way."""
    if not is_mixed(problem) or segment.slot == len(state.routes):
        return False
    return bool(state.routes[segment.slot].build != route.build)


@inlined
def _cost_factor(links: NearLinks, route: Array) -> float:
    return float(links_of(links, route.kind).units[0].cost_factor)


@inlined
def _dearness(links: NearLinks, state: State, segment: Array, route: Array) -> float:
    """How many times dearer it is for a route's vehicle to drive than for the segment's own."""
    old = _cost_factor(links, state.routes[segment.slot])
    return _cost_factor(links, route) / old if old > 0 else 1.0


@inlined
def saved_by_types(
    problem: Problem, work: Workspace, state: State, links: NearLinks, draft: Draft, size: int
) -> float:
    """What the cost factors of their new vehicles save the segments, if they keep their paths.

    It is minus infinity if one may not go there. A long one is slow to price, and seldom tried.
    """
    saved, route, status = 0.0, state.routes[0], draft.status[0]
    for segment in draft.segments[:size]:
        if segment.first == 0:
            route = state.routes[segment.slot]
        elif _is_foreign(problem, state, segment, route):
            length, usual = segment.last - segment.first, status.moves.foreign_length
            if length > usual and not status.thorough and uniform(work.meter) * length > usual:
                return -np.inf
            count(work, 2 + length // 3)
            own, row, service = of_type(problem, route.kind), state.stops[segment.slot], 0.0
            for stop in row[segment.first : segment.last + 1]:
                if stop.task < own.rules[0].depot:
                    if not own.tasks[stop.task ^ segment.backward].allowed:
                        return -np.inf
                    service += state.service_costs[stop.task >> 1]
            dearness = _dearness(links, state, segment, route)
            old = state.routes[segment.slot]
            saved += service * (_cost_factor(links, old) - _cost_factor(links, route))
            for stop in row[segment.first : segment.last]:
                saved += stop.cost * (1 - dearness)
    return saved


@inlined
def _can_turn_round(problem: Problem, state: State, draft: Draft, size: int) -> bool:
    kind, longest = 0, draft.status[0].moves.longest_reversal
    for segment in draft.segments[:size]:
        if is_mixed(problem) and segment.first == 0:
            kind = state.routes[segment.slot].kind
        if segment.backward:
            if segment.last - segment.first >= longest:
                return False
            own, row = of_type(problem, kind), state.stops[segment.slot]
            for position in range(segment.first, segment.last + 1):
                task = row[position].task
                if task >= own.rules[0].depot or not own.tasks[task ^ 1].allowed:
                    return False
    return True


@inlined
def fill_pieces(
    problem: Problem,
    work: Workspace,
    state: State,
    links: NearLinks,
    draft: Draft,
    size: int,
    most: float,
    exact: bool,
) -> tuple[float, int, bool]:
    """Returns what is left of `most`, the number of pieces, and whether any link is a guess."""
    if not _can_turn_round(problem, state, draft, size):
        return -np.inf, 0, False
    guessed, pieces, before, lag, route = False, 0, 0, 0.0, state.routes[0]
    for segment in draft.segments[:size]:
        row, backward = state.stops[segment.slot], segment.backward
        if is_mixed(problem) and segment.first == 0:
            route = state.routes[segment.slot]
        own, foreign = links_of(links, route.kind), _is_foreign(problem, state, segment, route)
        dearness = _dearness(links, state, segment, route) if foreign else 1.0
        parts = segment.last - segment.first + 1 if backward or foreign else 1
        # Another type may finish elsewhere, so the way home is a piece of its own.
        homeward = is_mixed(problem) and parts == 1 and 0 < segment.first < segment.last
        homeward = homeward and segment.last > state.routes[segment.slot].size
        homeward = homeward and state.routes[segment.slot].kind != route.kind
        for step in range(parts + homeward):
            piece = draft.pieces[pieces]
            piece.slot, piece.backward, pieces = segment.slot, backward, pieces + 1
            piece.first = segment.last - step if backward else segment.first
            piece.last = piece.first if backward else segment.last
            if homeward:
                piece.first, piece.last = (
                    segment.last if step else segment.first,
                    piece.last - 1 + step,
                )
            elif foreign and not backward:
                piece.first = piece.last = segment.first + step
            if step > 0:
                most += row[piece.first - 1 + backward].cost * dearness
            if piece.first > 0:
                after = row[piece.first].task ^ backward
                piece.cost, piece.time = link(own, work.meter, before, after, most, exact)
                if piece.time == UNKNOWN:
                    piece.time, guessed = piece.cost * own.units[0].pace, True
                most -= piece.cost
                count(work, 2)
                if most < 0:
                    return most, 0, False
            last = row[piece.last]
            before = last.task ^ backward
            if is_mixed(problem):
                piece.lag = lag if piece.first > 0 else 0.0
                lag = of_type(problem, route.kind).tasks[before].duration - (last.end - last.start)
    return most, pieces, guessed
