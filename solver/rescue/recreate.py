"""Putting people back into a plan, each group where it adds least for each person."""

import math

from solver.jit.kernels import inlined, kernel
from solver.jit.meter import uniform
from solver.rescue.problem import DEPOT, Plan, Problem, arrival, charge, is_late
from solver.rescue.routes import insert, retime

# How a visit goes in: the first two are bits, for unloading before it and after it.
_BEFORE, _AFTER, _TOP_UP = 1, 2, 4


@inlined
def _full_charge(problem: Problem, need: int, people: int, arrive: float) -> float:
    miss: float = problem.penalties[0].miss if is_late(problem, need, arrive) else 0.0
    return charge(problem, need, people, arrive) + miss


@inlined
def _knock_on(
    problem: Problem, plan: Plan, unit: int, onward: int, place: int, free: float, most: float
) -> float:
    """What the stops from `onward` lose by following from `place`. It gives up beyond `most`."""
    added = 0.0
    for position in range(onward, plan.routes[unit].size):
        stop = plan.stops[unit, position]
        arrive = arrival(problem, unit, place, free, stop.need)
        shift = arrive - stop.arrive
        if shift == 0 or added > most:
            break
        if not plan.stops[unit, position + 1].waits:
            at_least: float = added + shift * stop.weight
            if shift <= stop.slack or at_least > most:
                return at_least
        added += _full_charge(problem, stop.need, stop.people, arrive)
        added -= _full_charge(problem, stop.need, stop.people, stop.arrive)
        place, free = stop.place, stop.leave + shift
        problem.meter[0].steps += 2
    return added


@inlined
def _cheapest(
    problem: Problem, plan: Plan, need: int, whole: bool, blink: float
) -> tuple[int, int, int, int]:
    """A unit, a position, a way and the people. With `whole`, only full loads are split off."""
    goal, depot = problem.needs[need], problem.needs[DEPOT].place
    best, lowest = (-1, 0, 0, 0), math.inf
    for unit in range(len(problem.units)):
        size, capacity = plan.routes[unit].size, problem.units[unit].capacity
        if size + 5 > plan.stops.shape[1]:
            continue
        least = min(goal.pending, capacity) if whole else 1
        for position in range(1, size + 1):
            before, after = plan.stops[unit, position - 1], plan.stops[unit, position]
            if (before.leave - goal.release) * goal.priority >= lowest and before.need != need:
                break
            problem.meter[0].steps += 6
            if blink > 0 and uniform(problem.meter) < blink:
                continue
            spare = min(goal.pending, capacity - before.aboard - after.onward)
            if position > 1 and before.need == need and spare > 0:
                each = (before.arrive - goal.release) * goal.priority
                if each < lowest and (spare == goal.pending or not whole):
                    best, lowest = (unit, position - 1, _TOP_UP, spare), each
            for way in range(4):
                if (way & _BEFORE and not before.aboard) or (way & _AFTER and not after.onward):
                    continue
                room = capacity - (0 if way & _BEFORE else before.aboard)
                people = min(goal.pending, room - (0 if way & _AFTER else after.onward))
                if people < least:
                    continue
                place, free = before.place, before.leave
                if way & _BEFORE:
                    place, free = depot, arrival(problem, unit, place, free, DEPOT)
                arrive = arrival(problem, unit, place, free, need)
                place, free = goal.place, arrive + goal.stay
                if way & _AFTER:
                    place, free = depot, arrival(problem, unit, place, free, DEPOT)
                added = _full_charge(problem, need, people, arrive)
                most = lowest * people - added
                added += _knock_on(problem, plan, unit, position, place, free, most)
                if added < lowest * people:
                    best, lowest = (unit, position, way, people), added / people
    return best


@kernel
def place_people(problem: Problem, plan: Plan, need: int, whole: bool, blink: float) -> bool:
    """Place all of a need's pending people. False if no place was found for some."""
    while problem.needs[need].pending:
        unit, position, way, people = _cheapest(problem, plan, need, whole, blink)
        if unit < 0:
            return False
        if way == _TOP_UP:
            plan.stops[unit, position].people += people
        else:
            if way & _AFTER:
                insert(plan, unit, position, DEPOT, 0)
            insert(plan, unit, position, need, people)
            if way & _BEFORE:
                insert(plan, unit, position, DEPOT, 0)
        problem.needs[need].pending -= people
        plan.routes[unit].touched = 1
        retime(problem, plan, unit)
    return True
