"""Propose changes at random, at one temperature."""

import math

from solver.gritting.encode.problem import Problem, Workspace, count, is_mixed, of_type, spent
from solver.gritting.search.segments.draft import Draft, penalties
from solver.gritting.search.segments.exchange import exchange
from solver.gritting.search.segments.links import NearLinks
from solver.gritting.search.segments.sharing import borders_another
from solver.gritting.search.segments.state import State, retime
from solver.gritting.search.segments.trips import change_refill, split_route
from solver.gritting.search.segments.vehicles import change_vehicle
from solver.jit.kernels import Array, entry, inlined
from solver.jit.meter import below, uniform

RETIME_EVERY = 25
"""After a route has been retimed, this many times that work goes into changes before the next."""
RETYPE_EVERY = 30
"""Likewise, after a route has been tried with another type of vehicle."""


@inlined
def _find_spare(problem: Problem, work: Workspace, state: State, draft: Draft) -> None:
    status = draft.status[0]
    for step in range(len(state.routes)):
        slot = (status.spare + 1 + step) % len(state.routes)
        route = state.routes[slot]
        if (
            route.thread == status.thread
            and route.size == 0
            and state.stops[slot, 0].task == problem.rules[0].depot
        ):
            status.spare = slot
            count(work, step // 8)
            return
    status.spare = -1
    count(work, len(state.routes) // 8)


@inlined
def _ill_timed(work: Workspace, state: State, slot: int) -> int:
    """A position of a route, drawn in proportion to its timing cost."""
    route, low = state.routes[slot], 1
    high, target = route.size, uniform(work.meter) * route.timing
    while low < high:
        middle = (low + high) >> 1
        low, high = (
            (middle + 1, high) if state.stops[slot, middle].timing <= target else (low, middle)
        )
    count(work, 4)
    return low


@entry
def anneal(
    problem: Problem, work: Workspace, state: State, links: NearLinks, draft: Draft, focus: Array
) -> None:
    """Work until the meter's limit, on changes that start at the streets in `focus`."""
    status, meter, rules = draft.status[0], work.meter, problem.rules[0]
    next_retime, cut, moves = meter[0].steps, draft.cuts[0], status.moves
    next_retype = meter[0].steps
    _find_spare(problem, work, state, draft)
    while len(focus) > 0 and not spent(work):
        end = below(meter, 2 * len(focus))
        street, side = state.streets[focus[end >> 1]], end & 1
        cut.slot, cut.gap = street.slot, street.position - side
        route = state.routes[cut.slot]
        count(work, 2)
        mistimed = at_border = False
        if status.sharing_price > 0 and uniform(meter) < moves.border_start:
            at_border = borders_another(state, focus[end >> 1])
            count(work, 1)
        if state.stops[cut.slot, cut.gap].cost == 0 and not at_border:
            draw = uniform(meter)
            if draw >= moves.idle_start + moves.mistimed:
                continue
            mistimed = draw >= moves.idle_start
        if mistimed:
            if route.timing == 0:
                continue
            cut.gap = _ill_timed(work, state, cut.slot) - side
        if rules.timed and not route.retimed and meter[0].steps >= next_retime:
            began = meter[0].steps
            retime(of_type(problem, route.kind), work, state, cut.slot)
            next_retime = meter[0].steps + RETIME_EVERY * (meter[0].steps - began)
        if status.spare >= 0 and state.routes[status.spare].size > 0:
            _find_spare(problem, work, state, draft)
        allowed = -status.temperature * math.log(1 - uniform(meter))
        if is_mixed(problem) and meter[0].steps >= next_retype:
            began = meter[0].steps
            change_vehicle(problem, work, state, links, draft, allowed)
            _find_spare(problem, work, state, draft)  # The next, so that each type has its turn.
            next_retype = meter[0].steps + RETYPE_EVERY * (meter[0].steps - began)
            continue
        if rules.refills and uniform(meter) < moves.refill:
            change_refill(problem, work, state, links, draft, allowed)
            continue
        draw, most = uniform(meter), penalties(status, route)
        if mistimed:
            hope = min(most, moves.mistimed_hope * status.scale * draw)
        else:  # Mostly little, and now and then all that the route could save.
            hope = min(most, moves.hope * status.scale * draw**3 / (1.01 - draw))
        if at_border:
            hope += moves.border_hope * status.sharing_price * draw
        breach = status.overload_price * route.excess + status.overrun_price * route.overrun
        if breach > 0 and uniform(meter) < moves.relieve:
            if status.free_fleet and status.spare >= 0 and uniform(meter) < moves.split:
                split_route(problem, work, state, links, draft, allowed)
                continue
            hope = breach * draw
        exchange(problem, work, state, links, draft, side, allowed, hope)
        count(work, 3)
