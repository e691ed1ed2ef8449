"""Pieces of routes that are joined and bounded in constant time.

The timing bound is Lagrangian. A service's cost is at least `w * (start - closes)` for any `w` up
to its `late`, and at least `w * (opens - start)` for any `w` up to its `early`. Each service keeps
the weight that is tight in its current route. Where the weights of the two kinds are scaled to
balance, the departure time drops out.
"""

from typing import NamedTuple

from solver.gritting.encode.problem import Problem, link_cost, link_time
from solver.gritting.timing.evaluate import overload_penalty
from solver.jit.kernels import Array, inlined, record
from solver.model import ROUNDING

SUMS = record(
    **dict.fromkeys(("travel", "offset", "load", "late", "lateness", "early", "earliness"), "f8")
)
"""Totals from the start of a route up to and including a task. `offset` is when it starts."""


class Segment(NamedTuple):
    first: int
    last: int
    travel: float
    duration: float
    load: float
    late: float
    lateness: float
    """The weighted sum of start less `closes`, if the segment begins at time 0."""
    early: float
    earliness: float
    """The weighted sum of `opens` less start, likewise."""


@inlined
def segment(problem: Problem, route: Array, sums: Array, first: int, last: int) -> Segment:
    """Positions `first` to `last` of a route."""
    start, end, before = sums[first], sums[last], sums[max(first - 1, 0)]
    late, early = end.late - before.late, end.early - before.early
    return Segment(
        route[first],
        route[last],
        end.travel - start.travel,
        end.offset - start.offset + problem.tasks[route[last]].duration,
        end.load - (before.load if first > 0 else 0.0),
        late,
        end.lateness - before.lateness - late * start.offset,
        early,
        end.earliness - before.earliness + early * start.offset,
    )


@inlined
def alone(problem: Problem, task: int, as_late: bool) -> Segment:
    """One service, with the weight of being late or of being early."""
    own = problem.tasks[task]
    late, early = (own.late, 0.0) if as_late else (0.0, own.early)
    lateness, earliness = -late * own.closes, early * own.opens
    return Segment(task, task, 0.0, own.duration, own.demand, late, lateness, early, earliness)


@inlined
def join(problem: Problem, head: Segment, tail: Segment) -> Segment:
    delay = head.duration + link_time(problem, head.last, tail.first)
    return Segment(
        head.first,
        tail.last,
        head.travel + link_cost(problem, head.last, tail.first) + tail.travel,
        delay + tail.duration,
        head.load + tail.load,
        head.late + tail.late,
        head.lateness + tail.lateness + tail.late * delay,
        head.early + tail.early,
        head.earliness + tail.earliness - tail.early * delay,
    )


@inlined
def bound(problem: Problem, whole: Segment) -> float:
    """A lower bound on a route that serves something. It is exact if no service has a time."""
    rules, vehicle = problem.rules[0], problem.tasks[whole.first]
    value: float = whole.travel + overload_penalty(rules, whole.load)
    if whole.first == rules.depot:
        value += rules.fixed_cost
    if not rules.timed:
        return value
    overrun = vehicle.opens + whole.duration - vehicle.closes
    if vehicle.fresh:
        overrun = max(overrun, whole.duration - rules.shift)
    if overrun > 2 * ROUNDING:
        value += rules.penalty + rules.overrun_price * overrun
    if rules.waiting or rules.refills:
        return value
    timing = 0.0
    if vehicle.pinned or whole.late >= whole.early:
        timing = whole.lateness + whole.earliness + (whole.late - whole.early) * vehicle.opens
    if min(whole.late, whole.early) > 1e-6:
        spread = whole.lateness / whole.late + whole.earliness / whole.early
        timing = max(timing, min(whole.late, whole.early) * spread)
    return value + max(timing, 0.0)


@inlined
def bound_with(problem: Problem, head: Segment, task: int, tail: Segment) -> float:
    """The bound for serving one task between two segments."""
    late = bound(problem, join(problem, join(problem, head, alone(problem, task, True)), tail))
    early = bound(problem, join(problem, join(problem, head, alone(problem, task, False)), tail))
    return max(late, early)
