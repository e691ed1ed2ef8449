"""The routes, with running totals that price a segment of any length without walking it.

A *slot* holds one vehicle's route: its start at position 0, its services, and the depot. The *gap*
after a position is the drive to the next. The row after the last slot lists the places to refill.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.plan import Routes
from solver.gritting.encode.problem import Problem, Workspace, count, is_mixed, of_type
from solver.gritting.search.segments.links import NearLinks, link, links_of
from solver.gritting.timing.curves import timing_cost, timing_slope
from solver.gritting.timing.evaluate import add_visit, time_chain
from solver.gritting.timing.trips import is_refill
from solver.jit.kernels import Array, entry, inlined, kernel, record
from solver.model import ROUNDING

STOP = record(
    task="i4",
    next_refill="i4",  # the position of the first refill from here on, or one past the route
    next_hold="i4",  # likewise, of the first stop with a hold
    cost="f8",  # of the gap after it
    time="f8",
    hold="f8",  # the vehicle waits, if need be, so as not to start here sooner
    start="f8",
    end="f8",
    load="f8",  # all the demand up to and including this stop
    timing="f8",  # likewise, the timing costs
)
ROUTE = record(
    size="i8",
    thread="i8",  # the only one that may read or change it
    capacity="f8",
    fixed_cost="f8",  # 0 for a vehicle that is on the road
    driving="f8",  # as of when it was last retimed
    excess="f8",  # the overload, summed over its trips
    overrun="f8",  # of the deadline or the shift
    timing="f8",
    retimed="?",  # whether its holds are the best for its order of services
    kind="i2",  # the type of its vehicle
    build="i2",  # the first type that drives, refills and waits as this one does
)
STREET = record(task="i4", slot="i4", position="i4", promised="i4")
"""Where a street is served. `promised` is the slot that had it before this plan, or -1."""

BEFORE_WINDOW, AFTER_WINDOW, EARLY, LATE, SLOPES = range(5)
NEVER = -1e300
"""The hold of a stop where the vehicle does not wait."""


class State(NamedTuple):
    """Threads share it, each with routes of its own."""

    stops: Array
    windows: Array
    """By slot: how long each service starts before and after its window, and its two slopes.

    If the problem is hedged, also the sum of the timing costs' slopes up to each service.
    """
    routes: Array
    streets: Array
    service_costs: Array
    """Of each street, at a cost factor of 1. It is empty unless there are several types."""
    next_end: Array
    """As in `Junctions`. It is empty unless the search is steered towards territories."""


def slots_for(encoded: Encoded, routes: Routes) -> Sequence[int]:
    """The slots of a state: those of these routes, and those of a few more vehicles."""
    if not is_mixed(encoded.problem):
        return range(min(encoded.shape.slots, len(routes) + 4 + len(routes) // 4))
    used, slots = {slot for slot, _ in encoded.driven(routes)}, []
    spares = [2 + len(used) // 8] * len(encoded.views)
    for slot, kind in enumerate(encoded.kinds):
        spares[kind] -= slot not in used
        if slot in used or spares[kind] >= 0:
            slots.append(slot)
    return slots


def _builds(encoded: Encoded) -> Array:
    def build(view: Encoded) -> tuple[object, ...]:
        tasks, waits = view.problem.tasks, view.problem.rules["waiting"][0]
        lists = (tasks[field].tolist() for field in ("allowed", "duration"))
        return view.network.driving._replace(ends=()), waits, *lists

    builds = list(map(build, encoded.views))
    return np.array(list(map(builds.index, builds)))


def new_state(encoded: Encoded, routes: Routes, kept: Sequence[int]) -> State:
    """These routes, not yet priced, in the slots that are `kept`, with room for them to grow."""
    problem, depot, longest = encoded.problem, len(encoded.ways), max(map(len, routes))
    width = max(min(3 * longest + 16, encoded.streets + longest + 64), len(encoded.refills)) + 2
    slots, streets = len(kept), encoded.network.streets
    ways = encoded.ways[::2] if is_mixed(problem) else ()
    routes = [routes[slot] if slot < len(routes) else () for slot in kept]
    state = State(
        np.zeros((slots + 1, width), STOP),
        np.zeros((slots + 1, 5, width), np.float32),
        np.zeros(slots, ROUTE),
        np.zeros(encoded.streets, STREET),
        np.array([streets[way.street].service_cost for way in ways], np.float64),
        encoded.junctions.next_end,
    )
    tasks = state.stops["task"]
    tasks[:, :2] = depot
    for slot, route in enumerate(routes):
        tasks[slot, : len(route) + 2] = encoded.whole(slot, route)
    state.routes["size"] = [len(route) for route in routes]
    kinds = np.array([encoded.kinds[slot] for slot in kept], np.int64)
    rules = np.concatenate([view.problem.rules for view in encoded.views])[kinds]
    state.routes["kind"], state.routes["build"] = kinds, _builds(encoded)[kinds] if ways else 0
    state.routes["capacity"], state.routes["fixed_cost"] = (
        rules["trip_capacity"],
        rules["fixed_cost"],
    )
    state.routes["fixed_cost"][: encoded.shape.underway] = 0
    promised = {
        street: slot for slot, r in enumerate(encoded.current) for street in encoded.served(r)
    }
    state.streets["promised"] = [promised.get(street, -1) for street in range(encoded.streets)]
    stores = state.stops[slots, 1 : len(encoded.refills) + 1]
    stores["task"] = np.arange(encoded.first_refill, len(problem.tasks), 2)
    stores["end"], stores["hold"] = problem.tasks["duration"][stores["task"]], NEVER
    state.stops["next_refill"][slots], state.stops["next_hold"][slots] = np.arange(width), width
    return state


@inlined
def overload(route: Array, load: float) -> float:
    excess: float = load - route.capacity
    return excess if excess > ROUNDING else 0.0


@inlined
def overrun(rules: Array, vehicle: Array, left: float, home: float) -> float:
    excess: float = home - (
        min(vehicle.closes, left + rules.shift) if vehicle.fresh else vehicle.closes
    )
    return excess if excess > ROUNDING else 0.0


@kernel
def refresh(problem: Problem, work: Workspace, state: State, slot: int, first: int) -> None:
    """Work out a route's totals from a position on, given its tasks, gaps and holds."""
    stops, route, rules = state.stops[slot], state.routes[slot], problem.rules[0]
    windows, last, timed, curved = state.windows[slot], route.size + 1, rules.timed, rules.curved
    vehicle, depot = problem.tasks[stops[0].task], rules.depot
    stops[0].start = stops[0].end = stops[0].hold
    stops[0].load, stops[0].timing = vehicle.demand, 0.0
    before = stops[max(first, 1) - 1]
    clock, load, timing = before.end + before.time, before.load, before.timing
    for position in range(max(first, 1), last):
        stop = stops[position]
        task = problem.tasks[stop.task]
        if stop.task < depot:
            street = state.streets[stop.task >> 1]
            street.task, street.slot, street.position = stop.task, slot, position
        stop.load = load = load + task.demand
        if timed:
            stop.start = start = clock if clock > stop.hold else stop.hold
            stop.end = start + task.duration
            clock = start + (task.duration + stop.time)
            early, late = task.opens - start, start - task.closes
            windows[BEFORE_WINDOW, position], windows[AFTER_WINDOW, position] = early, late
            windows[EARLY, position], windows[LATE, position] = task.early, task.late
            if curved:
                timing += timing_cost(problem, stop.task, start)
                if rules.hedged:
                    slope = timing_slope(problem, stop.task, start)
                    windows[SLOPES, position] = windows[SLOPES, position - 1] + slope
            else:
                timing += task.early * max(early, 0.0) + task.late * max(late, 0.0)
            stop.timing = timing
    home = stops[last]
    home.start, home.end, home.load, home.timing, home.hold = clock, clock, load, timing, NEVER
    route.timing, route.retimed = timing, False
    driven = timed and (route.size > 0 or stops[0].task != depot)
    route.overrun = overrun(rules, vehicle, stops[0].hold, clock) if driven else 0.0
    route.excess, following = 0.0, last + 1
    if rules.refills or rules.waiting:
        held = following
        for position in range(last, -1, -1):
            held = position if stops[position].hold > NEVER else held
            stops[position].next_hold = held
            if is_refill(problem, stops[position].task):
                route.excess += overload(route, load - stops[position].load)
                following, load = position, stops[position].load
            stops[position].next_refill = following
        count(work, last // 8)
    route.excess += overload(route, load)
    count(work, 3 + (last - first) // (1 if rules.hedged else 2))


@kernel
def retime(problem: Problem, work: Workspace, state: State, slot: int) -> None:
    """Set a route's holds so that it keeps its best times."""
    stops, route, rules = state.stops[slot], state.routes[slot], problem.rules[0]
    vehicle, chain, offset = problem.tasks[stops[0].task], work.chain, stops[0].time
    stops[0].hold = vehicle.opens
    if rules.timed and route.size > 0:
        for index in range(route.size):
            stop = stops[index + 1]
            add_visit(problem, work, index, stop.task, offset)
            offset += problem.tasks[stop.task].duration + stop.time
        time_chain(problem, work, vehicle, route.size, offset)
        stops[0].hold = shift = chain[0].shift
        for index in range(route.size):
            stop, visit = stops[index + 1], chain[index]
            # A wait after a refill is put before it, so that it moves with the refill.
            refill = is_refill(problem, stop.task) and index + 1 < route.size
            later = chain[index + refill].shift
            stop.hold = visit.offset + later if refill or later > shift + ROUNDING else NEVER
            shift = later
    refresh(problem, work, state, slot, 0)
    route.driving = 0.0
    for stop in stops[: route.size + 1]:
        route.driving += stop.cost
    route.retimed = True


@entry
def price_routes(
    problem: Problem, work: Workspace, state: State, links: NearLinks, gaps: bool
) -> None:
    """Retime the routes that have changed. With `gaps`, only their tasks are known so far."""
    for slot in range(len(state.routes)):
        stops, route = state.stops[slot], state.routes[slot]
        own = links_of(links, route.kind)
        for position in range(route.size + 1 if gaps else 0):
            stop, onward = stops[position], stops[position + 1].task
            stop.cost, stop.time = link(own, work.meter, stop.task, onward, np.inf, True)
            stops[position + 1].hold = NEVER
        if gaps or not route.retimed:
            retime(of_type(problem, route.kind), work, state, slot)
