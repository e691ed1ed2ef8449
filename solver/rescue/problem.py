"""One category's needs, units and routes, as arrays. Categories never meet in a plan."""

from typing import NamedTuple

import numpy as np

from solver.jit.kernels import Array, inlined, record
from solver.rescue.model import GRACE

DEPOT = 0
"""The first need stands for the depot: no people, no weight and no deadline."""


NEED = record(
    place="i8",
    people="i8",
    pending="i8",  # the people who are in no route
    missed="i8",
    priority="f8",
    release="f8",
    deadline="f8",
    safe="f8",  # a later arrival is at risk from a delay
    stay="f8",
    rank="f8",
)
UNIT = record(place="i8", aboard="i8", capacity="i8", ready="f8", slowness="f8")
STOP = record(
    need="i8",
    people="i8",
    place="i8",
    locked="i8",
    aboard="i8",  # on leaving
    onward="i8",  # the people that its tour has yet to take, from this stop on
    waits="i8",  # whether the unit ever waits from here on
    arrive="f8",
    leave="f8",
    weight="f8",  # priority times people, over all stops from here on
    slack="f8",  # the delay from here on that changes no penalty
)
ROUTE = record(size="i8", late="i8", touched="i8", cost="f8")
PENALTIES = record(miss="f8", risk="f8")


class Problem(NamedTuple):
    travel: Array
    needs: Array
    units: Array
    penalties: Array
    meter: Array


class Plan(NamedTuple):
    """A row of stops for each unit. The first of a row is where the unit starts."""

    stops: Array
    routes: Array


def new_plan(units: int, width: int) -> Plan:
    return Plan(np.zeros((units, width), STOP), np.zeros(units, ROUTE))


@inlined
def arrival(problem: Problem, unit: int, place: int, free: float, need: int) -> float:
    """When a unit that is free at `place` reaches a need. It does not set off before the call."""
    goal = problem.needs[need]
    drive: float = problem.travel[place, goal.place] * problem.units[unit].slowness
    return max(free, float(goal.release)) + drive


@inlined
def is_late(problem: Problem, need: int, arrive: float) -> bool:
    return bool(arrive > problem.needs[need].deadline + GRACE)


@inlined
def charge(problem: Problem, need: int, people: int, arrive: float) -> float:
    """A visit's weighted flow time, and the penalty for cutting its deadline fine."""
    goal = problem.needs[need]
    cost: float = (arrive - goal.release) * goal.priority * people
    if arrive > goal.safe:
        cost += problem.penalties[0].risk * (min(arrive, goal.deadline) - goal.safe)
    return cost


@inlined
def spent(problem: Problem) -> bool:
    return bool(problem.meter[0].steps > problem.meter[0].limit)
