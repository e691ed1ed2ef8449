"""One category's needs, units and routes, as arrays. Categories never meet in a plan."""

from typing import NamedTuple

import numpy as np

from solver.jit.kernels import Array, inlined
from solver.rescue.model import GRACE

DEPOT = 0
"""The first need stands for the depot: no people, no weight and no deadline."""


def record(whole: str, real: str) -> np.dtype[np.void]:
    fields = [(name, "i8") for name in whole.split()] + [(name, "f8") for name in real.split()]
    return np.dtype(fields, align=True)


# `safe` is when an arrival starts to be at risk from a delay. `pending` people are in no route.
NEED = record("place people pending missed", "priority release deadline safe stay rank")
UNIT = record("place aboard capacity", "ready slowness")
# `aboard` is on leaving. The rest look ahead from this stop: the people that its tour has yet to
# take, whether the unit ever waits, all the weight, and the delay that changes no penalty.
STOP = record("need people place locked aboard onward waits", "arrive leave weight slack")
ROUTE = record("size late touched", "cost")
PENALTIES = record("", "miss risk")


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
