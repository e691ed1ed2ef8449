"""A periodic problem and a plan for it, as arrays.

Days are the working days, counted from 0. Street `s` has the tasks `2s` and `2s + 1`, one for each
direction, and an option for each combination of days that it may have.
"""

from typing import NamedTuple

import numpy as np

from solver.jit.kernels import Array, inlined, record

TASK = record(row="u4", column="u4", allowed="?")
STREET = record(first="i8", end="i8", frequency="i8", weight="f8")
VISIT = record(served="?", demand="f8", duration="f8", cost="f8")
RULES = record(
    days="i8",
    depot="i8",
    capacity="f8",
    longest="f8",
    timed="?",
    unreachable="f8",
    typical_demand="f8",
    typical_time="f8",
    typical_cost="f8",
)
STOP = record(task="i8", day="i8", opens="?")
SCORE = record(fleet="i8", cost="f8")

NO_FLEET = 2**40
"""The fleet of a week that cannot be driven."""


class Problem(NamedTuple):
    cost: Array
    time: Array
    tasks: Array
    streets: Array
    """Each has the options from `first` up to `end`."""
    masks: Array
    """For each option, a bit for each of its days."""
    visits: Array
    """By option and day."""
    rules: Array


class Week(NamedTuple):
    """A giant tour for each day, one after another. A stop that `opens` begins a trip."""

    stops: Array
    options: Array
    score: Array


def new_week(problem: Problem) -> Week:
    stops = np.zeros(int(problem.streets["frequency"].sum()), STOP)
    return Week(stops, problem.streets["first"].copy(), np.array([(NO_FLEET, np.inf)], SCORE))


def rank(week: Week) -> tuple[int, float]:
    """The objective: the vehicles on the busiest day, then the cost."""
    fleet, cost = week.score.item(0)
    return fleet, cost


@inlined
def link(matrix: Array, tasks: Array, before: int, after: int) -> float:
    value: float = matrix[tasks[before].row, tasks[after].column]
    return value
