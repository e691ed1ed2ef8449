"""Take strings of visits out of the trips around a street. Some streets leave all their days."""

from solver.jit.kernels import Array, inlined, kernel
from solver.jit.rng import below, uniform
from solver.periodic.problem import Problem
from solver.periodic.yard import NOW, NOWHERE, Yard, set_aside, touch

MOST_STRINGS = 3
LONGEST_STRING = 8
SAME_TRIP_AGAIN = 0.3
ONE_DAY, SOME_LOOSE = 0.35, 0.35
"""The shares of ruins in which no street, and only some, may change days. In the rest all may."""
LOOSE_SHARE = 0.3
HERD = 0.7
"""The chance that loose streets are all pulled from one day to another: none would go first."""
STRONGEST_PULL = 3.0


@inlined
def _position(route: Array, street: int) -> int:
    position = 1
    while route[position] >> 1 != street:
        position += 1
    return position


@kernel
def _take(yard: Yard, street: int, day: int) -> None:
    slot = yard.where[street, day]
    touch(yard, slot)
    route, trip = yard.tasks[NOW, slot], yard.trips[NOW, slot]
    for position in range(_position(route, street), trip.size + 1):
        route[position] = route[position + 1]
    trip.size -= 1
    yard.where[street, day] = NOWHERE
    set_aside(yard, street)


@kernel
def ruin(problem: Problem, yard: Yard, meter: Array) -> None:
    days, centre = problem.rules[0].days, below(meter, len(yard.streets))
    day = below(meter, days)
    while yard.where[centre, day] == NOWHERE:
        day = below(meter, days)
    draw = uniform(meter) if yard.status[0].free else 0.0
    loose = 0.0 if draw < ONE_DAY else LOOSE_SHARE if draw < ONE_DAY + SOME_LOOSE else 1.0
    status = yard.status[0]
    status.pull = 0.0
    if loose > 0 and uniform(meter) < HERD:
        status.shunned, status.favoured = day, below(meter, days)
        status.pull = STRONGEST_PULL * uniform(meter) * problem.rules[0].usual_cost
    strings, again = 1 + below(meter, MOST_STRINGS), uniform(meter) < SAME_TRIP_AGAIN
    for street in yard.near[centre]:
        slot = yard.where[street, day]
        if slot == NOWHERE or (yard.slots[slot].seen and not again):
            continue
        yard.slots[slot].seen = True
        route, served = yard.tasks[NOW, slot], yard.trips[NOW, slot].size
        size, position = 1 + below(meter, min(LONGEST_STRING, served)), _position(route, street)
        lowest = max(1, position - size + 1)
        first = lowest + below(meter, min(position, served - size + 1) - lowest + 1)
        for _ in range(size):
            taken = route[first] >> 1
            _take(yard, taken, day)
            choices = problem.streets[taken].end - problem.streets[taken].first
            if choices > 1 and uniform(meter) < loose:
                yard.streets[taken].loose = True
                for other in range(days):
                    if yard.where[taken, other] != NOWHERE:
                        _take(yard, taken, other)
        strings -= 1
        if strings == 0:
            return
        # Room made on another day lets streets trade days.
        if loose > 0 and uniform(meter) < 0.5:
            day = below(meter, days)
