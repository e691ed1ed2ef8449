"""The best starts when every curve is convex, as the expected costs of an ensemble are.

These are the methods of `block`, `isotonic` and `shifts`, for costs with any number of kinks.
"""

from typing import NamedTuple

import numpy as np

from solver.gritting.encode.problem import Problem, Workspace, count
from solver.gritting.timing.block import FLAT, Best, choose, window_cost
from solver.gritting.timing.curves import timing_cost
from solver.gritting.timing.isotonic import end_block, push
from solver.jit.kernels import Array, inlined, kernel


class Local(NamedTuple):
    """A cost near one shift: its value, its slope on either side, and the next kink each way."""

    cost: float
    left: float
    right: float
    below: float
    above: float


@inlined
def _near(problem: Problem, link: Array, shift: float) -> Local:
    service, points = problem.tasks[link.task], problem.curves
    first, last = service.curve_from, service.curve_to - 2
    if last < first:
        opens, closes = link.opens, link.closes
        return Local(
            window_cost(link, shift),
            link.late * (shift > closes) - link.early * (shift <= opens),
            link.late * (shift >= closes) - link.early * (shift < opens),
            closes if closes < shift else opens if opens < shift else -np.inf,
            opens if opens > shift else closes if closes > shift else np.inf,
        )
    piece, span = first, last - first + 1
    while span > 1:
        half = span >> 1
        piece += half * (points[piece + half].time - link.offset <= shift)
        span -= half
    before = piece
    while before > first and points[before].time - link.offset == shift:
        before -= 1
    return Local(
        points[piece].cost + points[piece].slope * (shift + link.offset - points[piece].time),
        points[before].slope,
        points[piece].slope,
        points[before].time - link.offset if before > first else -np.inf,
        points[piece + 1].time - link.offset if piece < last else np.inf,
    )


@inlined
def _far(problem: Problem, link: Array) -> Local:
    """Its slopes before and after every kink, and its first and last kink."""
    service, points = problem.tasks[link.task], problem.curves
    if service.curve_from == service.curve_to:
        return Local(0.0, -link.early, link.late, link.opens, link.closes)
    first, last = service.curve_from, service.curve_to - 2
    below, above = points[first + 1].time - link.offset, points[last].time - link.offset
    return Local(0.0, points[first].slope, points[last].slope, min(below, above), max(below, above))


@kernel
def _best_shift(
    problem: Problem, work: Workspace, chain: Array, earliest: float, latest: float
) -> Best:
    """For one block. Each pass takes the slope at a guess, and narrows the bracket past it."""
    falling = rising = centre = 0.0
    low, high = np.inf, -np.inf
    for link in chain:
        far = _far(problem, link)
        falling, rising = falling - far.left, rising + far.right
        low, high, centre = min(low, far.below), max(high, far.above), centre + link.opens
    flat, shift, side = FLAT * (abs(falling) + rising), centre / max(len(chain), 1), 0
    high = min(max(high, earliest), latest)
    low = min(max(low, earliest), latest) if falling > flat else earliest
    falling = max(falling, 0.0)
    while True:
        shift = min(max(shift, low), high)
        cost = left = right = 0.0
        below, above = -np.inf, np.inf
        for link in chain:
            near = _near(problem, link, shift)
            cost, left, right = cost + near.cost, left + near.left, right + near.right
            below, above = max(below, near.below), min(above, near.above)
        count(work, 1 + len(chain))
        # An end of the bracket that stays put twice counts for half, or it would stay for long.
        if right < -flat and shift < high:
            low, falling, rising, side = min(above, high), -right, rising / (1 + (side < 0)), -1
        elif left >= -flat and shift > low:
            high, rising = max(below, low), max(left, 0.0)
            falling, side = falling / (1 + (side > 0)), 1
        else:
            return Best(cost, shift, min(above, latest) if abs(right) <= flat else shift)
        shift = high if rising <= flat else low + (high - low) * falling / (falling + rising)


@kernel
def shift_convex(
    problem: Problem, work: Workspace, chain: Array, earliest: float, latest: float
) -> float:
    """Set each link's shift, and return the cost."""
    rules, points, heap = problem.rules[0], problem.curves, work.breakpoints
    pauses = 0
    for link in chain[1:]:
        pauses += link.pause
    if pauses == 0:
        best = _best_shift(problem, work, chain, earliest, latest)
        for link in chain:
            link.shift = choose(best.first, best.last, rules.centred)
        return best.cost
    size, rising = 0, 0.0
    for index in range(len(chain)):
        link = chain[index]
        service = problem.tasks[link.task]
        if service.curve_from == service.curve_to:
            size = push(heap, push(heap, size, link.opens, link.early), link.closes, link.late)
        for kink in range(service.curve_from + 1, service.curve_to - 1):
            bend = max(points[kink].slope - points[kink - 1].slope, 0.0)
            size = push(heap, size, points[kink].time - link.offset, bend)
        count(work, 3 + 2 * (service.curve_to - service.curve_from))
        rising, link.shift = rising + _far(problem, link).right, np.inf
        if index + 1 == len(chain) or chain[index + 1].pause:
            size, link.shift = end_block(heap, size, rising, rules.centred)
            rising = 0.0
    cost, shift = 0.0, latest
    for index in range(len(chain) - 1, -1, -1):
        link = chain[index]
        link.shift = shift = max(min(shift, link.shift), earliest)
        cost += timing_cost(problem, link.task, link.offset + shift)
    return cost


@kernel
def keep_shift_convex(problem: Problem, work: Workspace, chain: Array, leeway: float) -> float:
    """Clip a chain's best shifts to the best span as long as `leeway`. Returns the timing cost."""
    low, high = chain[0].shift, chain[len(chain) - 1].shift - leeway
    least = 1e-9 * (1 + abs(low) + abs(high))
    while high - low > least:
        guess, slope = (low + high) / 2, 0.0
        for link in chain:
            clipped = min(max(link.shift, guess), guess + leeway)
            slope += _near(problem, link, clipped).right if clipped != link.shift else 0.0
        low, high = (guess, high) if slope < 0 else (low, guess)
        count(work, len(chain))
    cost = 0.0
    for link in chain:
        link.shift = min(max(link.shift, low), low + leeway)
        cost += timing_cost(problem, link.task, link.offset + link.shift)
    return cost
