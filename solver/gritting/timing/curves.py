"""The best starts when costs need not be convex: dynamic programming over all the breakpoints."""

import numpy as np

from solver.gritting.encode.problem import Problem, Workspace, count
from solver.gritting.timing.block import window_cost
from solver.jit.kernels import Array, inlined, kernel


@inlined
def _piece(points: Array, service: Array, time: float) -> int:
    """The point at which a curve's piece for this time begins."""
    piece: int = service.curve_from
    while piece + 2 < service.curve_to and time > points[piece + 1].time:
        piece += 1
    return piece


@inlined
def timing_slope(problem: Problem, task: int, time: float) -> float:
    """How fast `timing_cost` rises at this time."""
    service = problem.tasks[task]
    if service.curve_from == service.curve_to:
        return float(
            service.late * (time > service.closes) - service.early * (time < service.opens)
        )
    return float(problem.curves[_piece(problem.curves, service, time)].slope)


@inlined
def timing_cost(problem: Problem, task: int, time: float) -> float:
    """What starting a service at this time adds to its cost."""
    service, points = problem.tasks[task], problem.curves
    if service.curve_from == service.curve_to:
        return window_cost(service, time)
    left = points[_piece(points, service, time)]
    cost: float = left.cost + left.slope * (time - left.time)
    return cost


@kernel
def _add(breakpoints: Array, size: int, time: float, latest: float) -> int:
    """Keep the breakpoints in order, each once. The first is the earliest shift allowed."""
    if not breakpoints[0].time < time <= latest or time == np.inf:
        return size
    place = size
    while breakpoints[place - 1].time > time:
        place -= 1
    if breakpoints[place - 1].time == time:
        return size
    for index in range(size, place, -1):
        breakpoints[index].time = breakpoints[index - 1].time
    breakpoints[place].time = time
    return size + 1


@kernel
def shift_curves(
    problem: Problem, work: Workspace, chain: Array, earliest: float, latest: float
) -> float:
    """Set each link's shift, and return the cost. Some best shift is a kink or a bound."""
    breakpoints, marks = work.breakpoints, work.marks
    breakpoints[0].time = earliest
    size = _add(breakpoints, 1, latest, latest)
    for link in chain:
        service = problem.tasks[link.task]
        for point in range(service.curve_from, service.curve_to):
            size = _add(breakpoints, size, problem.curves[point].time - link.offset, latest)
        if link.early + link.late > 0:
            size = _add(
                breakpoints, _add(breakpoints, size, link.opens, latest), link.closes, latest
            )
    for kink in range(size):
        breakpoints[kink].weight = 0.0
    for index in range(len(chain)):
        link, least = chain[index], np.inf
        ends_block = index + 1 == len(chain) or chain[index + 1].pause
        for kink in range(size):
            total = breakpoints[kink].weight
            total += timing_cost(problem, link.task, breakpoints[kink].time + link.offset)
            marks[index, kink] = not ends_block or total + 1e-12 * abs(total) < least
            if marks[index, kink]:
                least = total
            breakpoints[kink].weight = least
    kink = size - 1
    for index in range(len(chain) - 1, -1, -1):
        while not marks[index, kink]:
            kink -= 1
        chain[index].shift = breakpoints[kink].time
    count(work, size * len(chain) // 2)
    cost: float = breakpoints[size - 1].weight
    return cost
