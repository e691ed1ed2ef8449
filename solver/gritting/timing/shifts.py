"""The best times for a route whose waits would take it past the vehicle's shift."""

import numpy as np

from solver.gritting.encode.problem import Problem, Workspace, count
from solver.gritting.timing.block import window_cost
from solver.gritting.timing.convex import keep_shift_convex
from solver.gritting.timing.curves import shift_curves
from solver.jit.kernels import Array, inlined, kernel

EVERY_KINK, SOME_DEPARTURES = 12, 6
"""With curves, a route of up to so many stops tries every departure that could be the best. A
longer one tries only so many, evenly spaced."""


@inlined
def _best_departure(chain: Array, work: Workspace, leeway: float) -> float:
    """With windows, the best shifts are the free ones, clipped to a span as long as the leeway.

    The cost is convex in where the span begins, so bisection on its slope finds the best kink.
    """
    low, high = chain[0].shift, chain[len(chain) - 1].shift - leeway
    while low < high:
        guess, slope, below, above = low + (high - low) / 2, 0.0, low, high
        guess = guess if guess < high else low
        for link in chain:
            for lag in (0.0, leeway):
                free, opens, closes = link.shift - lag, link.opens - lag, link.closes - lag
                for kink in (free, opens, closes):
                    below = max(below, kink) if kink <= guess else below
                    above = min(above, kink) if kink > guess else above
            lag = 0.0 if link.shift <= guess else leeway
            if link.shift <= guess or link.shift - leeway > guess:
                slope += link.late * (guess >= link.closes - lag)
                slope -= link.early * (guess < link.opens - lag)
        low, high = (above, high) if slope < 0 else (low, below)
        count(work, 2 * len(chain))
    return float(low)


@inlined
def _departure_to_try(problem: Problem, link: Array, point: int) -> float:
    service = problem.tasks[link.task]
    if service.curve_from == service.curve_to:
        return float(link.closes if point else link.opens)
    return float(problem.curves[service.curve_from + point].time - link.offset)


@kernel
def _better(
    problem: Problem,
    work: Workspace,
    chain: Array,
    span: tuple[float, float, float],
    time: float,
    best: tuple[float, float],
) -> tuple[float, float]:
    """Time the chain for a departure near `time`. Returns its cost and start, or else `best`."""
    earliest, latest, leeway = span
    first = max(min(time, latest - leeway), earliest)
    cost = shift_curves(problem, work, chain, first, min(first + leeway, latest))
    return (cost, first) if cost < best[0] else best


@kernel
def keep_shift(
    problem: Problem, work: Workspace, chain: Array, earliest: float, latest: float, leeway: float
) -> float:
    """Change a chain's shifts so that it waits for `leeway` at most. Returns the timing cost."""
    if problem.rules[0].hedged:
        return keep_shift_convex(problem, work, chain, leeway)
    if not problem.rules[0].curved:
        first, cost = _best_departure(chain, work, leeway), 0.0
        for link in chain:
            link.shift = min(max(link.shift, first), first + leeway)
            cost += window_cost(link, link.shift)
        return cost
    span, low = (earliest, latest, leeway), chain[0].shift
    step = (chain[len(chain) - 1].shift - leeway - low) / (SOME_DEPARTURES - 1)
    best = _better(problem, work, chain, span, earliest, (np.inf, earliest))
    for index in range(SOME_DEPARTURES):
        best = _better(problem, work, chain, span, low + index * step, best)
    for link in chain[: len(chain) if len(chain) <= EVERY_KINK else 0]:
        service = problem.tasks[link.task]
        for point in range(max(service.curve_to - service.curve_from, 2)):
            for lag in (0.0, leeway):
                time = _departure_to_try(problem, link, point) - lag
                best = _better(problem, work, chain, span, time, best)
    if latest < np.inf:
        best = _better(problem, work, chain, span, latest, best)
    return _better(problem, work, chain, span, best[1], best)[0]
