"""The moves that give a whole route to another type of vehicle, and so to another depot."""

from solver.gritting.encode.plan import copy
from solver.gritting.encode.problem import (
    Problem,
    Workspace,
    count,
    link_cost,
    of_type,
    type_count,
)
from solver.gritting.search.strings.fleet import has_spare, may_serve
from solver.gritting.search.strings.relink import choose_refills
from solver.gritting.search.strings.ruin import remove
from solver.gritting.search.strings.slack import describe
from solver.gritting.search.strings.state import NOW, NOWHERE, State, touch, typed
from solver.gritting.timing.evaluate import evaluate
from solver.jit.kernels import kernel
from solver.jit.meter import below, uniform
from solver.model import ROUNDING

ABSORB = 0.5
"""The chance that a route's new vehicle is offered all the streets of a route nearby."""


@kernel
def _begin_near_depot(problem: Problem, work: Workspace, state: State, slot: int) -> None:
    """Take a route as a ring, and cut it where the drives from and to the depot add least."""
    tasks, size = state.tasks[NOW, slot], state.routes[NOW, slot].size
    depot, least, cut = problem.rules[0].depot, 0.0, 0
    for gap in range(size):
        before, after = tasks[gap if gap else size], tasks[gap + 1]
        added = link_cost(problem, before, depot) + link_cost(problem, depot, after)
        added -= link_cost(problem, before, after)
        if gap == 0 or added < least:
            least, cut = added, gap
    copy(tasks, 1, cut, state.draft, 0)
    copy(state.draft, 0, cut, tasks, copy(tasks, cut + 1, size - cut, tasks, 1))
    count(work, 2 + size)


@kernel
def _hand_over(problem: Problem, work: Workspace, state: State, slot: int, kind: int) -> None:
    """Give a route to a type, less the streets that it may not serve or has no room for."""
    touch(state, slot)
    own, tasks, route = of_type(problem, kind), state.tasks[NOW, slot], state.routes[NOW, slot]
    route.kind, rules = kind, own.rules[0]
    for position in range(route.size, 0, -1):
        if not may_serve(own, tasks[position] >> 1):
            remove(own, state, slot, position, 1)
    position = 1 + below(work.meter, max(route.size, 1))
    while route.load - rules.capacity > ROUNDING and route.size > 0:
        remove(own, state, slot, min(position, route.size), 1)
        count(work, 2 + route.size // 4)
    if not rules.timed or uniform(work.meter) < 0.5:
        _begin_near_depot(own, work, state, slot)
    describe(own, work, state, slot)
    if rules.refills:
        choose_refills(own, work, state, slot)


@kernel
def _route_of_type(work: Workspace, state: State, kind: int) -> int:
    """Any route that a type drives from its depot."""
    status = state.status[0]
    slots = status.open - status.underway
    first = below(work.meter, slots)
    for step in range(slots):
        slot: int = status.underway + (first + step) % slots
        if state.routes[NOW, slot].size > 0 and state.routes[NOW, slot].kind == kind:
            return slot
    return NOWHERE


@kernel
def change_type(problem: Problem, work: Workspace, state: State, centre: int) -> None:
    """Give a street's route to another type. If that has none to spare, two routes swap types."""
    slot, types = state.streets[centre].slot, type_count(problem)
    if slot < state.status[0].underway:
        return
    was = state.routes[NOW, slot].kind
    kind = (was + 1 + below(work.meter, types - 1)) % types
    if not has_spare(work, state, kind):
        other = _route_of_type(work, state, kind)
        if other == NOWHERE:
            return
        _hand_over(problem, work, state, other, was)
    _hand_over(problem, work, state, slot, kind)
    if uniform(work.meter) < ABSORB:
        own = of_type(problem, kind)
        room = own.rules[0].capacity - state.routes[NOW, slot].load
        for street in state.near[centre]:
            other = state.streets[street].slot
            if other not in (NOWHERE, slot) and state.routes[NOW, other].load < 2 * room:
                remove(typed(problem, state, other), state, other, 1, state.routes[NOW, other].size)
                return


@kernel
def choose_type(problem: Problem, work: Workspace, state: State, slot: int) -> None:
    """Give a touched route, as it stands, to the type that drives it for least."""
    tasks, route = state.tasks[NOW, slot], state.routes[NOW, slot]
    if slot < state.status[0].underway or route.size == 0:
        return
    was = route.kind
    least, chosen = evaluate(of_type(problem, was), work, tasks, route.size).value, was
    for kind in range(type_count(problem)):
        if kind != was and has_spare(work, state, kind):
            value = evaluate(of_type(problem, kind), work, tasks, route.size).value
            if value < least - problem.rules[0].min_gain:
                least, chosen = value, kind
    if chosen != was:
        route.kind = chosen
        describe(of_type(problem, chosen), work, state, slot)
