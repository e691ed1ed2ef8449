"""Ruin and recreate under annealing, with a fixed number of trips a day and a price on excess."""

import math

from solver.gritting.search.strings.directions import best_directions
from solver.jit.kernels import Array, entry, inlined, kernel
from solver.jit.meter import uniform
from solver.periodic.problem import Problem, Week
from solver.periodic.recreate import recreate, ruin
from solver.periodic.state import NOW, NOWHERE, SAVED, State, measure, set_aside, settle

FEASIBLE_SHARE = 0.3
"""The price moves so that about this share of the plans passed through keep the rules."""
PRICE_STEP = 1.1
"""The factor by which that price moves."""
PRICES = (0.02, 3000.0)
"""In typical costs. At the top the plan is frozen in an excess, and the price starts again."""
UNTURNED = 0.2
"""The cheapest directions may be too slow, so with a longest trip they are not always taken."""


@inlined
def _lay_out(problem: Problem, state: State, week: Week) -> None:
    """The visits of the trips for which a day has no slot are set aside."""
    rules, fleet = problem.rules[0], state.status[0].fleet
    for street in range(len(state.streets)):
        state.streets[street].option = week.options[street]
        for day in range(rules.days):
            state.where[street, day] = NOWHERE
    for slot in range(rules.days * fleet):
        state.trips[NOW, slot].size = 0
        state.tasks[NOW, slot, 0] = state.tasks[NOW, slot, 1] = rules.depot
    day, vehicle = -1, 0
    for stop in week.stops:
        if stop.day != day:
            day, vehicle = stop.day, 0
        elif stop.opens:
            vehicle += 1
        if vehicle >= fleet:
            set_aside(state, stop.task >> 1)
            continue
        slot = state.where[stop.task >> 1, day] = day * fleet + vehicle
        trip = state.trips[NOW, slot]
        trip.size += 1
        state.tasks[NOW, slot, trip.size] = stop.task
        state.tasks[NOW, slot, trip.size + 1] = rules.depot
    for slot in range(rules.days * fleet):
        measure(problem, state, slot)


@kernel
def _keep_if_best(problem: Problem, state: State, best: Week) -> None:
    rules, status, score = problem.rules[0], state.status[0], best.score[0]
    fleet, cost, over = 0, 0.0, 0.0
    for day in range(rules.days):
        used = 0
        for slot in range(day * status.fleet, (day + 1) * status.fleet):
            trip = state.trips[NOW, slot]
            used, cost, over = used + (trip.size > 0), cost + trip.cost, over + trip.excess
        fleet = max(fleet, used)
    status.feasible = over == 0
    if over > 0 or fleet > score.fleet or (fleet == score.fleet and cost >= score.cost):
        return
    score.fleet, score.cost, index = fleet, cost, 0
    for slot in range(rules.days * status.fleet):
        for position in range(1, state.trips[NOW, slot].size + 1):
            stop, task = best.stops[index], state.tasks[NOW, slot, position]
            stop.task, stop.day, stop.opens = task, slot // status.fleet, position == 1
            best.options[task >> 1] = state.streets[task >> 1].option
            index += 1


@inlined
def _polish(problem: Problem, state: State, meter: Array) -> float:
    """Give the changed trips their best directions. Returns how much worse they are than before."""
    status, worse = state.status[0], 0.0
    turn = not problem.rules[0].timed or uniform(meter) > UNTURNED
    for index in range(status.touched):
        slot = state.slots[index].listed
        route, trip, saved = (
            state.tasks[NOW, slot],
            state.trips[NOW, slot],
            state.trips[SAVED, slot],
        )
        # It reads only the costs and the tasks' ends, which are laid out as for gritting.
        if turn and best_directions(problem, route, trip.size, state.turns)[1]:  # type: ignore[arg-type]
            for position in range(1, trip.size + 1):
                route[position] = state.turns[position]
        measure(problem, state, slot)
        worse += trip.cost - saved.cost + status.price * (trip.excess - saved.excess)
        meter[0].steps += 16 + 2 * trip.size
    return worse


@inlined
def _adapt_price(problem: Problem, state: State) -> None:
    status, usual = state.status[0], problem.rules[0].typical_cost
    status.iterations += 1
    status.feasible_iterations += status.feasible
    if status.iterations >= 100 + len(state.streets):
        lax = status.feasible_iterations < FEASIBLE_SHARE * status.iterations
        status.price = max(
            status.price * (PRICE_STEP if lax else 1 / PRICE_STEP), PRICES[0] * usual
        )
        if status.price > PRICES[1] * usual:
            status.price = usual
        status.iterations = status.feasible_iterations = 0


@entry
def anneal(
    problem: Problem, state: State, best: Week, meter: Array, steps: int, anew: bool
) -> None:
    """Work for so many steps, `anew` from the `best` week, which is replaced by any better one."""
    status, limit = state.status[0], meter[0].steps + steps
    if anew:
        _lay_out(problem, state, best)
    while anew or meter[0].steps < limit:
        if not anew:
            ruin(problem, state, meter)
        for index in range(status.touched):
            measure(problem, state, state.slots[index].listed)
        recreate(problem, state, meter)
        worse = _polish(problem, state, meter)
        keep = anew or worse < -status.temperature * math.log(1 - uniform(meter))
        settle(state, keep)
        if keep:
            _keep_if_best(problem, state, best)
        _adapt_price(problem, state)
        meter[0].steps += 30
        anew = False
