"""The times of a drafted route, and what they cost.

A segment keeps its own pace, so all its services move by the same time, up to the next hold. The
holds chosen here are good guesses: `state.retime` finds the best ones, now and then.
"""

import numpy as np

from solver.gritting.encode.problem import Problem, Workspace, count
from solver.gritting.search.segments.state import (
    AFTER_WINDOW,
    BEFORE_WINDOW,
    EARLY,
    LATE,
    NEVER,
    SLOPES,
    State,
    overrun,
)
from solver.gritting.timing.curves import timing_cost
from solver.jit.kernels import Array, inlined

BATCH = 64
"""How many services are timed between two looks at whether the change can still be cheap enough."""


@inlined
def _shifted(windows: Array, first: int, end: int, shift: float, tick: float) -> float:
    """The timing cost of some services if they started later by `shift`.

    The sum is of whole numbers, so it can be vectorised and still be the same on any processor.
    """
    before, after = windows[BEFORE_WINDOW, first:end], windows[AFTER_WINDOW, first:end]
    early, late = windows[EARLY, first:end], windows[LATE, first:end]
    later, per_tick, zero, ticks = np.float32(shift), np.float32(1 / tick), np.float32(0), 0
    for index in range(len(before)):
        one, two = (before[index] - later) * early[index], (after[index] + later) * late[index]
        cost = one if one > two else two
        cost = (cost if cost > zero else zero) * per_tick
        ticks += int(np.int32(cost if cost < np.float32(2e9) else np.float32(2e9)))
    return ticks * tick


@inlined
def _tangent(state: State, slot: int, first: int, end: int, shift: float) -> float:
    """A lower bound on the same cost if it is convex, in constant time."""
    stops, slopes = state.stops[slot], state.windows[slot, SLOPES]
    now = stops[end - 1].timing - stops[first - 1].timing
    return float(max(now + shift * (slopes[end - 1] - slopes[first - 1]), 0.0))


@inlined
def set_holds(problem: Problem, state: State, pieces: Array, keep_times: bool, mixed: bool) -> None:
    """Choose when a new route leaves, and where it waits.

    With `keep_times` it leaves so that its longest piece keeps its times. If it may wait, it also
    does so before any piece that it would otherwise reach sooner than now.
    """
    rules, start = problem.rules[0], state.stops[pieces[0].slot, 0]
    vehicle, departure, longest = problem.tasks[start.task], start.hold, pieces[0].last - 1
    pauses = rules.refills or rules.waiting
    free = not vehicle.pinned and (keep_times or state.routes[pieces[0].slot].size == 0)
    free = free and not (pauses and state.stops[pieces[0].slot, 1].next_hold <= pieces[0].last)
    clock = state.stops[pieces[0].slot, pieces[0].last].end
    for piece in pieces[1:]:
        first, last = state.stops[piece.slot, piece.first], state.stops[piece.slot, piece.last]
        wait = rules.waiting and keep_times and first.task < rules.depot
        piece.hold = first.start if wait else first.hold
        if mixed and not rules.waiting and first.task < rules.depot:
            piece.hold = NEVER  # It may come from a type that waits.
        shift = clock + piece.time + (piece.lag if mixed else 0.0) - first.start
        if free and piece.last - piece.first > longest:
            longest, departure = piece.last - piece.first, start.hold - shift
        free, clock = free and not (pauses and first.next_hold <= piece.last), last.end + shift
    pieces[0].time, pieces[0].hold = max(departure, vehicle.opens), NEVER


@inlined
def after_timing(
    problem: Problem,
    work: Workspace,
    state: State,
    status: Array,
    pieces: Array,
    most: float,
    mixed: bool,
    again: bool,
) -> float:
    """What is left of `most` after one new route's timing cost and overrun.

    A hedged problem pays only a bound at first, and the rest when it is asked `again`.
    """
    rules, clock, stops = problem.rules[0], 0.0, 0
    for piece in pieces:
        row, position = state.stops[piece.slot], piece.first
        served = piece.last - (row[piece.last].task == rules.depot and piece.last > 0)
        clock += piece.time + piece.lag if mixed else piece.time
        stops += piece.last - piece.first + 1
        while position <= piece.last:
            # The stops up to the next hold all move by the same time.
            hold = piece.hold if position == piece.first else row[position].hold
            shift, last, cost = max(clock, hold) - row[position].start, piece.last, 0.0
            if abs(shift) < 1e-9:
                cost = row[last].timing - (row[position - 1].timing if position > 0 else 0.0)
                cost = 0.0 if again else cost
            else:
                last = min(last, position + BATCH - 1)
                if (rules.refills or rules.waiting) and position < last:
                    last = min(last, row[position + 1].next_hold - 1)
                first, end = max(position, 1), min(last, served) + 1
                if rules.hedged:
                    cost = _tangent(state, piece.slot, first, end, shift)
                    cost = -cost if again else cost
                if rules.curved and (again or not rules.hedged):
                    for stop in row[first:end]:
                        cost += timing_cost(problem, stop.task, stop.start + shift)
                    count(work, (last - position) // (2 if again else 3))
                elif not rules.hedged:
                    cost = _shifted(state.windows[piece.slot], first, end, shift, status.tick)
                    count(work, 1 + (last - position) // 24)
            most -= status.weight * cost
            count(work, 1)
            if most < 0:
                return float(most)
            clock = row[last].end + shift + (row[last].time if last < piece.last else 0.0)
            position = last + 1
    start = state.stops[pieces[0].slot, 0].task
    if not again and (stops > 2 or start != rules.depot):
        most -= status.overrun_price * overrun(rules, problem.tasks[start], pieces[0].time, clock)
    return float(most)
