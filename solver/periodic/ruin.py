"""Take strings of visits out of the trips around a street. Some streets leave all their days."""

from solver.gritting.encode.plan import find
from solver.jit.kernels import Array, kernel
from solver.jit.meter import below, uniform
from solver.periodic.problem import Problem
from solver.periodic.state import NOW, NOWHERE, State, set_aside, touch

MOST_STRINGS, LONGEST_STRING, SAME_TRIP_AGAIN = 3, 8, 0.3
"""The strings in a ruin, the visits in a string, and the chance that a trip may lose several."""
ONE_DAY, SOME_LOOSE = 0.35, 0.35
"""The shares of ruins in which no street, and only some, may change days. In the rest all may."""
LOOSE_SHARE = 0.3
"""Where only some may, the chance for each."""
PULL = 0.7
"""The chance that loose streets are all pulled from one day to another: none would go first."""
STRONGEST_PULL = 3.0
"""The most that such a pull is worth, in typical streets."""


@kernel
def _take(state: State, street: int, day: int) -> None:
    slot = state.where[street, day]
    touch(state, slot)
    route, trip = state.tasks[NOW, slot], state.trips[NOW, slot]
    for position in range(find(route, street), trip.size + 1):
        route[position] = route[position + 1]
    trip.size -= 1
    state.where[street, day] = NOWHERE
    set_aside(state, street)


@kernel
def ruin(problem: Problem, state: State, meter: Array) -> None:
    days, centre = problem.rules[0].days, below(meter, len(state.streets))
    day = below(meter, days)
    while state.where[centre, day] == NOWHERE:
        day = below(meter, days)
    draw = uniform(meter) if state.status[0].free else 0.0
    loose = 0.0 if draw < ONE_DAY else LOOSE_SHARE if draw < ONE_DAY + SOME_LOOSE else 1.0
    status = state.status[0]
    status.pull = 0.0
    if loose > 0 and uniform(meter) < PULL:
        status.shunned, status.favoured = day, below(meter, days)
        status.pull = STRONGEST_PULL * uniform(meter) * problem.rules[0].typical_cost
    strings, again = 1 + below(meter, MOST_STRINGS), uniform(meter) < SAME_TRIP_AGAIN
    for street in state.near[centre]:
        slot = state.where[street, day]
        if slot == NOWHERE or (state.slots[slot].seen and not again):
            continue
        state.slots[slot].seen = True
        route, served = state.tasks[NOW, slot], state.trips[NOW, slot].size
        size, position = 1 + below(meter, min(LONGEST_STRING, served)), find(route, street)
        lowest = max(1, position - size + 1)
        first = lowest + below(meter, min(position, served - size + 1) - lowest + 1)
        for _ in range(size):
            taken = route[first] >> 1
            _take(state, taken, day)
            choices = problem.streets[taken].end - problem.streets[taken].first
            if choices > 1 and uniform(meter) < loose:
                state.streets[taken].loose = True
                for other in range(days):
                    if state.where[taken, other] != NOWHERE:
                        _take(state, taken, other)
        strings -= 1
        if strings == 0:
            return
        # Room made on another day lets streets trade days.
        if loose > 0 and uniform(meter) < 0.5:
            day = below(meter, days)
