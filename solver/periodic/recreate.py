"""Take strings of visits out of the trips near a street, and put each back on its best days."""

import numpy as np

from solver.gritting.encode.plan import find
from solver.jit.kernels import Array, inlined, kernel
from solver.jit.meter import below, uniform
from solver.periodic.problem import Problem, link
from solver.periodic.state import NOW, NOWHERE, State, excess, set_aside, touch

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


BLINK = 0.01
"""The chance that a place or a combination is overlooked, unless there is no other."""
HEAVIEST_FIRST = 0.4
"""The chance that streets go back by weight, and not at random."""
_TIE = 1e-6


@inlined
def _blurred(rules: Array, meter: Array, score: float) -> float:
    """Ties fall at random."""
    draw = uniform(meter)
    blur: float = rules.unreachable / 2 if draw < BLINK else draw * _TIE * rules.typical_cost
    return score + blur


@kernel
def _survey(problem: Problem, state: State, meter: Array, street: int, day: int) -> None:
    """Note the best place for a street in each trip of a day."""
    rules, status, tasks, cost = problem.rules[0], state.status[0], problem.tasks, problem.cost
    along = 2 * street + (0 if tasks[2 * street].allowed else 1)
    against = along ^ 1 if tasks[along ^ 1].allowed else along
    row, column = tasks[along].row, tasks[along].column
    other_row, other_column = tasks[against].row, tasks[against].column
    duration = problem.visits[state.streets[street].option, day].duration
    for slot in range(day * status.fleet, (day + 1) * status.fleet):
        route, trip, offer = state.tasks[NOW, slot], state.trips[NOW, slot], state.slots[slot]
        least = offer.detour = np.inf
        if trip.size + 2 == len(route):
            continue
        start = tasks[rules.depot].row
        for position in range(1, trip.size + 2):
            after = tasks[route[position]]
            gap = cost[start, after.column]
            forth = cost[start, column] + cost[row, after.column] - gap
            back = cost[start, other_column] + cost[other_row, after.column] - gap
            start = after.row
            if min(forth, back) > least:
                continue
            for side in range(2):
                task, detour = (against, back) if side else (along, forth)
                if detour > least:
                    continue
                delay, score = 0.0, detour
                if rules.timed:
                    delay = link(problem.time, tasks, route[position - 1], task)
                    delay += link(problem.time, tasks, task, route[position])
                    delay -= link(problem.time, tasks, route[position - 1], route[position])
                    late = excess(rules, 0.0, trip.time + delay + duration)
                    score += status.price * max(late - excess(rules, 0.0, trip.time), 0.0)
                score = _blurred(rules, meter, score)
                if score < least:
                    least, offer.detour, offer.delay = score, detour, delay
                    offer.position, offer.task = position, task
        offer.detour += _TIE * rules.typical_cost * uniform(meter)
        meter[0].steps += 8 + trip.size // 2


@kernel
def _best_slot(problem: Problem, state: State, option: int, day: int) -> tuple[int, float]:
    """Among the surveyed trips, for a visit whose size depends on the option."""
    rules, status, visit = problem.rules[0], state.status[0], problem.visits[option, day]
    best, least = NOWHERE, np.inf
    for slot in range(day * status.fleet, (day + 1) * status.fleet):
        offer, trip = state.slots[slot], state.trips[NOW, slot]
        over = excess(rules, trip.load + visit.demand, trip.time + offer.delay + visit.duration)
        score = offer.detour + status.price * (over - trip.excess)
        if score < least:
            best, least = slot, score
    return best, least + visit.cost


@inlined
def _best_option(problem: Problem, state: State, meter: Array, street: int) -> int:
    rules, best, least = problem.rules[0], state.streets[street].option, np.inf
    for option in range(problem.streets[street].first, problem.streets[street].end):
        status, mask = state.status[0], problem.masks[option]
        score = status.pull * (((mask >> status.shunned) & 1) - ((mask >> status.favoured) & 1))
        for day in range(rules.days):
            if problem.visits[option, day].served:
                score += _best_slot(problem, state, option, day)[1]
        meter[0].steps += 2 + problem.streets[street].frequency * status.fleet // 2
        score = _blurred(rules, meter, score)
        if score < least:
            best, least = option, score
    return int(best)


@inlined
def _insert(problem: Problem, state: State, street: int, day: int) -> None:
    option = state.streets[street].option
    slot, visit = _best_slot(problem, state, option, day)[0], problem.visits[option, day]
    touch(state, slot)
    route, trip, offer = state.tasks[NOW, slot], state.trips[NOW, slot], state.slots[slot]
    for position in range(trip.size + 1, offer.position - 1, -1):
        route[position + 1] = route[position]
    route[offer.position] = offer.task
    trip.size += 1
    trip.load += visit.demand
    trip.time += offer.delay + visit.duration
    trip.excess = excess(problem.rules[0], trip.load, trip.time)
    state.where[street, day] = slot


@inlined
def _shuffle(problem: Problem, state: State, meter: Array) -> None:
    removed, by_weight = state.removed, uniform(meter) < HEAVIEST_FIRST
    for index in range(state.status[0].removed):
        street, key, place = removed[index].street, uniform(meter), index
        if by_weight:
            key = -problem.streets[street].weight * (4 + key)
        while place > 0 and removed[place - 1].key > key:
            removed[place] = removed[place - 1]
            place -= 1
        removed[place].street, removed[place].key = street, key


@kernel
def recreate(problem: Problem, state: State, meter: Array) -> None:
    _shuffle(problem, state, meter)
    days = problem.rules[0].days
    for index in range(state.status[0].removed):
        street = state.removed[index].street
        progress = state.streets[street]
        for day in range(days):
            wanted = progress.loose or problem.visits[progress.option, day].served
            if wanted and state.where[street, day] == NOWHERE:
                _survey(problem, state, meter, street, day)
        if progress.loose:
            progress.option = _best_option(problem, state, meter, street)
        for day in range(days):
            if problem.visits[progress.option, day].served and state.where[street, day] == NOWHERE:
                _insert(problem, state, street, day)
