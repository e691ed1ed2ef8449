"""A planning problem as arrays, and the scratch space for working on it.

Pass `s` is made by task `2s`, or in its other direction by task `2s + 1`. After those come the
depot, and a task for each vehicle on the road, which stands for where, when and how full it is.
Last come two alike for each place to refill, so that a refill can be turned round too.
A route is an array of tasks that begins with the depot or a vehicle and ends with the depot.
"""

from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np

from solver.jit.kernels import Array, by_field, field_test, inlined, record
from solver.jit.meter import new_meter

TASK = record(
    row="u4",  # where it ends
    column="u4",  # where it starts
    demand="f8",
    duration="f8",
    opens="f8",  # for a vehicle: when it is ready
    closes="f8",  # for a vehicle: its deadline
    early="f8",
    late="f8",
    drive="f8",  # the most that serving the street can save a path which drives it
    curve_from="i4",
    curve_to="i4",
    allowed="?",
    pinned="?",  # a vehicle that cannot wait for its next service
    fresh="?",  # a vehicle that has not left its depot, and so has all its shift
)
POINT = record(time="f8", cost="f8", slope="f8")
"""A point of a curve, with the slope from it to the next."""
RULES = record(
    depot="i8",
    first_refill="i8",
    capacity="f8",  # for a whole route
    trip_capacity="f8",  # for one trip
    fixed_cost="f8",
    shift="f8",  # the longest time from leaving to finishing
    unreachable="f8",
    min_gain="f8",  # a gain that is too small to be worth a change
    penalty="f8",  # for breaking a rule at all: more than any plan costs
    overload_base="f8",
    overload_price="f8",
    overrun_price="f8",
    timed="?",  # whether time matters at all
    curved="?",
    hedged="?",  # some curves are expected costs, and all are convex
    refills="?",
    waiting="?",
    centred="?",  # of equally good times, take the middle rather than the earliest
    symmetric="?",  # the matrices equal their transposes
)
VISIT = record(
    task="i8",
    offset="f8",  # from the vehicle's departure to this service, with no waiting
    opens="f8",  # the window, less the offset
    closes="f8",
    early="f8",
    late="f8",
    shift="f8",  # the answer: this service starts at offset + shift
    pause="?",  # whether the vehicle may wait before it sets off for this service
)
BREAKPOINT = record(time="f8", weight="f8")


class Problem(NamedTuple):
    """The costs and times of the links between tasks, the tasks, and one record of rules."""

    cost: Array
    time: Array
    tasks: Array
    curves: Array
    rules: Array


class MixedProblem(NamedTuple):
    """A `Problem` for several types of vehicle. Its `tasks` and `rules` are the first type's.

    Each type has its own block of the tables, and its own tasks under the same numbers. A task that
    it may not do has a column that no path reaches. Kernels are compiled apart for this class.
    """

    cost: Array
    time: Array
    tasks: Array
    curves: Array
    rules: Array
    type_tasks: Array
    type_rules: Array


def _view(problem: Problem, kind: int) -> Problem:
    mixed: Array = problem
    return Problem(
        mixed.cost, mixed.time, mixed.type_tasks[kind], mixed.curves, mixed.type_rules[kind]
    )


def _count(problem: Problem) -> int:
    mixed: Array = problem
    return len(mixed.type_rules)


@by_field("type_tasks", _view)
def of_type(problem: Problem, kind: int) -> Problem:
    """The plain problem of one type."""
    return problem


@by_field("type_tasks", _count)
def type_count(problem: Problem) -> int:
    return 1


is_mixed = field_test("type_tasks")


def mixed(problems: Sequence[Problem]) -> Problem:
    """One problem from a copy of each type's tasks and rules."""
    tasks = np.stack([problem.tasks for problem in problems], dtype=TASK)
    rules = np.stack([problem.rules for problem in problems], dtype=RULES)
    cost, time, _, curves, _ = problems[0]
    return cast(Problem, MixedProblem(cost, time, tasks[0], curves, rules[0], tasks, rules))


class Workspace(NamedTuple):
    """One thread's scratch space, and the count of its work."""

    chain: Array
    breakpoints: Array
    marks: Array
    meter: Array


def new_workspace(problem: Problem, width: int) -> Workspace:
    """Room to time routes of up to `width` tasks."""
    rules = problem.rules[0]
    points = np.sort(problem.tasks["curve_to"] - problem.tasks["curve_from"])[-width:]
    breakpoints = 2 * width + int(points.sum()) + 2
    any_shape = rules["curved"] and not rules["hedged"]
    marks = np.zeros((width, breakpoints) if any_shape else (1, 1), np.bool_)
    return Workspace(np.zeros(width, VISIT), np.zeros(breakpoints, BREAKPOINT), marks, new_meter())


@inlined
def link_cost(problem: Problem, before: int, after: int) -> float:
    cost: float = problem.cost[problem.tasks[before].row, problem.tasks[after].column]
    return cost


@inlined
def link_time(problem: Problem, before: int, after: int) -> float:
    time: float = problem.time[problem.tasks[before].row, problem.tasks[after].column]
    return time


@inlined
def count(work: Workspace, steps: int) -> None:
    work.meter[0].steps += steps


@inlined
def spent(work: Workspace) -> bool:
    """Whether to stop. Another thread cancels the work by lowering the limit."""
    return bool(work.meter[0].steps >= work.meter[0].limit)
