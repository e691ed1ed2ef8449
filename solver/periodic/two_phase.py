"""`two-phase`: level the days' loads, then build each day by path scanning."""

import numpy as np

from solver.jit.kernels import Array, entry, inlined
from solver.jit.meter import uniform
from solver.periodic.problem import Problem, Week, link, new_week
from solver.periodic.split import new_cuts, split

_SWEEPS = 4
"""How often each street chooses its days."""
_TIE = 1e-6


def two_phase(problem: Problem, meter: Array, order: Array | None = None) -> Week:
    """Streets choose their days in `order`, which by default has the heaviest first."""
    if order is None:
        order = np.argsort(-problem.streets["weight"], kind="stable")
    week = new_week(problem)
    _assign(problem, week, order, np.zeros(problem.rules["days"][0]), meter)
    _scan(problem, week, meter)
    split(problem, week, new_cuts(problem, week), meter)
    return week


@inlined
def _burden(rules: Array, visit: Array) -> float:
    """The share of a vehicle's day. A visit that takes nothing still counts a little."""
    share: float = visit.demand / rules.capacity + visit.duration / rules.longest
    return share + _TIE if visit.served else 0.0


@entry
def _assign(problem: Problem, week: Week, order: Array, loads: Array, meter: Array) -> None:
    """Each street in turn takes the option that adds least to the sum of the squared loads."""
    rules, visits = problem.rules[0], problem.visits
    for sweep in range(_SWEEPS):
        for street in order:
            if sweep:
                for day in range(rules.days):
                    loads[day] -= _burden(rules, visits[week.options[street], day])
            least = np.inf
            for option in range(problem.streets[street].first, problem.streets[street].end):
                added = 0.0
                for day in range(rules.days):
                    burden = _burden(rules, visits[option, day])
                    added += burden * (2 * loads[day] + burden)
                if added < least:
                    least, week.options[street] = added, option
            for day in range(rules.days):
                loads[day] += _burden(rules, visits[week.options[street], day])
        meter[0].steps += len(visits) * rules.days


@entry
def _scan(problem: Problem, week: Week, meter: Array) -> None:
    """A trip goes on to the nearest street that still fits, and ends when none does."""
    rules, tasks, stops, end = problem.rules[0], problem.tasks, week.stops, 0
    for day in range(rules.days):
        place = end
        for street in range(len(week.options)):
            if problem.visits[week.options[street], day].served:
                stops[end].task, stops[end].day = 2 * street, day
                end += 1
        before, load, time = rules.depot, 0.0, 0.0
        while place < end:
            nearest, chosen, chosen_task, chosen_time = rules.unreachable, -1, 0, 0.0
            for index in range(2 * place, 2 * end):
                task = stops[index >> 1].task + (index & 1)
                gap = link(problem.cost, tasks, before, task)
                if gap > nearest or not tasks[task].allowed:
                    continue
                visit = problem.visits[week.options[task >> 1], day]
                done = time + (link(problem.time, tasks, before, task) + visit.duration)
                home = done + link(problem.time, tasks, task, rules.depot)
                gap += _TIE * rules.typical_cost * uniform(meter)
                if (
                    gap < nearest
                    and load + visit.demand <= rules.capacity
                    and home <= rules.longest
                ):
                    nearest, chosen, chosen_task, chosen_time = gap, index >> 1, task, done
            meter[0].steps += end - place
            if chosen < 0:
                before, load, time = rules.depot, 0.0, 0.0
                continue
            stops[chosen].task = stops[place].task
            stops[place].task = before = chosen_task
            load += problem.visits[week.options[before >> 1], day].demand
            time = chosen_time
            place += 1
