"""The metrics that every kind of operation has."""

from collections.abc import Iterator, Mapping
from typing import get_args

from decision_center.center import Replanner
from decision_center.timeline import Outcome
from stormroute.outputs.metrics.series import Series, counter, gauge, histogram, info

_DURATION_BOUNDS = (0.01, 0.1, 1, 3, 10, 30, 100, 300, 1000, 3000)  # In simulated seconds.


def read(replanner: Replanner, now: float) -> Iterator[Series]:
    policy, timeline = replanner.policy, replanner.timeline
    seconds = policy.seconds_per_unit
    outcomes = [computation.outcome for computation in timeline.computations]
    yield info("run", "How the run decides.", strategy=policy.strategy, planner=policy.planner)
    yield gauge("simulated_time_seconds", "Simulated time since the start.", now * seconds)
    yield gauge("frozen_window_seconds", "The frozen window.", timeline.window * seconds)
    yield gauge("events_waiting", "Events that no computation has taken up.", timeline.waiting)
    yield gauge("computing", "1 while a computation is under way.", timeline.computing)
    yield counter("overtimes", "Computations that outran the window.", outcomes.count("overtime"))
    yield counter(
        "computations",
        "Computations that have ended.",
        {outcome: outcomes.count(outcome) for outcome in get_args(Outcome)},
        by="outcome",
    )
    yield histogram(
        "computation_duration_seconds",
        "The simulated time that computations took.",
        [(computation.end - computation.start) * seconds for computation in timeline.computations],
        _DURATION_BOUNDS,
    )
    yield counter("solver_seconds", "Wall-clock time in the solver.", replanner.solve_seconds)


def cost(parts: Mapping[str, float]) -> Series:
    """The cost so far, in a kind's own parts, which must add up to the result's cost."""
    return gauge("cost", "The cost so far. The parts add up to the whole.", parts, by="part")


def vehicles(counts: Mapping[str, float]) -> Series:
    """The vehicles in each of a kind's own states, with a 0 for a state that none is in."""
    return gauge("vehicles", "Vehicles that have a route.", counts, by="state")
