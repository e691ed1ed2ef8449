"""A week under repair: so many slots for trips on each day, with a copy to go back to."""

from typing import NamedTuple

import numpy as np

from solver.jit.kernels import Array, inlined, kernel, record
from solver.periodic.problem import Problem, link

NOW, SAVED = 0, 1
NOWHERE = -1
_NEIGHBOURS = 64
_ANY_EXCESS = 0.1
"""What the smallest excess counts for, in typical visits, so that a price can drive it out."""

_TRIP = record(size="i8", load="f8", time="f8", cost="f8", excess="f8")
_SLOT = record(
    touched="?", seen="?", listed="i8", position="i8", task="i8", detour="f8", delay="f8"
)
_PROGRESS = record(option="i8", saved="i8", out="?", loose="?")
_REMOVED = record(street="i8", key="f8")
_STATUS = record(
    fleet="i8",
    free="?",
    touched="i8",
    removed="i8",
    temperature="f8",
    price="f8",
    feasible="?",
    shunned="i8",
    favoured="i8",
    pull="f8",
    iterations="i8",
    feasible_iterations="i8",
)


class State(NamedTuple):
    """Vehicle `v` of day `d` has the slot `d * fleet + v`."""

    tasks: Array
    """By copy and slot: the depot, the trip's tasks, and the depot again."""
    trips: Array
    slots: Array
    """Marks, and the best place for the street being placed. `listed` lists those touched."""
    where: Array
    """The slot of each street on each day."""
    streets: Array
    """One that is `out` lacks some visit, and one that is `loose` may change its option."""
    removed: Array
    near: Array
    turns: Array
    status: Array
    """Streets may change their days if `free`. `price` is that of one typical visit in excess."""


def new_state(problem: Problem, near: Array, least: int, most: int) -> State:
    """For fleets from `least` to `most`."""
    streets, days = len(problem.streets), int(problem.rules["days"][0])
    demands = np.where(problem.visits["served"], problem.visits["demand"], np.inf).min(axis=1)
    lightest = np.sort(np.minimum.reduceat(demands, problem.streets["first"]))
    fit = int(np.searchsorted(np.cumsum(lightest), problem.rules["capacity"][0], "right"))
    # There is room for overloads, and for every street on one day with the least fleet.
    width = min(streets, max(2 * fit + 1, streets // least + 1)) + 2
    return State(
        np.zeros((2, days * most, width), np.int32),
        np.zeros((2, days * most), _TRIP),
        np.zeros(days * most, _SLOT),
        np.zeros((streets, days), np.int64),
        np.zeros(streets, _PROGRESS),
        np.zeros(streets, _REMOVED),
        near,
        np.zeros(width, np.int64),
        np.zeros(1, _STATUS),
    )


def nearest_streets(problem: Problem) -> Array:
    """For each street: itself, then the others that are cheapest to drive on to."""
    rows, columns = problem.tasks["row"], problem.tasks["column"][:-1]
    near = np.zeros((len(problem.streets), min(len(problem.streets), _NEIGHBOURS)), np.int64)
    for street in range(len(near)):
        onward = problem.cost[rows[2 * street : 2 * street + 2]].min(axis=0)[columns]
        gaps = np.minimum(onward[::2], onward[1::2])
        gaps[street] = -1
        near[street] = np.argsort(gaps, kind="stable")[: near.shape[1]]
    return near


@inlined
def excess(rules: Array, load: float, time: float) -> float:
    """How far a trip is over its limits, in typical visits."""
    over = 0.0
    if load > rules.capacity:
        over += _ANY_EXCESS + (load - rules.capacity) / rules.typical_demand
    if time > rules.longest:
        over += _ANY_EXCESS + (time - rules.longest) / rules.typical_time
    return over


@kernel
def measure(problem: Problem, state: State, slot: int) -> None:
    rules, route, trip = problem.rules[0], state.tasks[NOW, slot], state.trips[NOW, slot]
    day = slot // state.status[0].fleet
    load, time, drive, service = 0.0, 0.0, 0.0, 0.0
    for position in range(1, trip.size + 2):
        drive += link(problem.cost, problem.tasks, route[position - 1], route[position])
        if rules.timed:
            time += link(problem.time, problem.tasks, route[position - 1], route[position])
        if position <= trip.size:
            visit = problem.visits[state.streets[route[position] >> 1].option, day]
            load, time, service = load + visit.demand, time + visit.duration, service + visit.cost
    trip.load, trip.time, trip.cost = load, time, drive + service
    trip.excess = excess(rules, load, time) + (1.0 if drive >= rules.unreachable else 0.0)


@kernel
def copy_trip(state: State, slot: int, source: int, target: int) -> None:
    state.trips[target, slot] = state.trips[source, slot]
    for position in range(state.trips[source, slot].size + 2):
        state.tasks[target, slot, position] = state.tasks[source, slot, position]


@kernel
def touch(state: State, slot: int) -> None:
    """Save a trip before its first change."""
    if not state.slots[slot].touched:
        state.slots[slot].touched = True
        state.slots[state.status[0].touched].listed = slot
        state.status[0].touched += 1
        copy_trip(state, slot, NOW, SAVED)


@inlined
def set_aside(state: State, street: int) -> None:
    progress, status = state.streets[street], state.status[0]
    if not progress.out:
        progress.out, progress.saved = True, progress.option
        state.removed[status.removed].street = street
        status.removed += 1


@kernel
def settle(state: State, keep: bool) -> None:
    """Keep the changes since the last call, or undo them."""
    status = state.status[0]
    for index in range(status.removed):
        street = state.removed[index].street
        progress = state.streets[street]
        if not keep and progress.option != progress.saved:
            progress.option = progress.saved
            for day in range(state.where.shape[1]):
                state.where[street, day] = NOWHERE
        progress.out = progress.loose = False
    for index in range(status.touched):
        slot = state.slots[index].listed
        state.slots[slot].touched = state.slots[slot].seen = False
        if not keep:
            copy_trip(state, slot, SAVED, NOW)
            day = slot // status.fleet
            for position in range(1, state.trips[NOW, slot].size + 1):
                state.where[state.tasks[NOW, slot, position] >> 1, day] = slot
    status.removed = status.touched = 0
