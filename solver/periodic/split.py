"""Cut each day's giant tour into trips: the fewest on the busiest day, then the cheapest."""

from typing import NamedTuple

import numpy as np

from solver.jit.kernels import Array, entry, kernel, record
from solver.periodic.problem import NO_FLEET, Problem, Week, link

MOST_SPARE = 15
"""A quiet day is cut into at most this many trips more than it needs."""

_LABEL = record(cost="f8", start="i8", spare="i8")


class Cuts(NamedTuple):
    """Scratch space. The cut before stop `s` of day `d` is row `s + d` of `least` and `labels`."""

    ends: Array
    trips: Array
    least: Array
    labels: Array
    """By cut, and by the trips made before it beyond the `least`."""


def new_cuts(problem: Problem, week: Week) -> Cuts:
    days = int(problem.rules["days"][0])
    rows = len(week.stops) + days
    labels = np.zeros((rows, MOST_SPARE + 1), _LABEL)
    return Cuts(np.zeros(days + 1, np.int64), np.zeros(rows), np.zeros(rows, np.int64), labels)


@kernel
def _price_trips(problem: Problem, week: Week, trips: Array, start: int, end: int) -> int:
    """Write the cost of the trip from `start` to each later stop. Returns where that ends."""
    rules, tasks = problem.rules[0], problem.tasks
    before, load, time, drive, service = rules.depot, 0.0, 0.0, 0.0, 0.0
    for index in range(start, end):
        task = week.stops[index].task
        visit = problem.visits[week.options[task >> 1], week.stops[index].day]
        load += visit.demand
        time += link(problem.time, tasks, before, task) + visit.duration
        drive += link(problem.cost, tasks, before, task)
        service += visit.cost
        if load > rules.capacity or time > rules.longest or drive >= rules.unreachable:
            return index
        trips[index] = drive + service + link(problem.cost, tasks, task, rules.depot)
        if time + link(problem.time, tasks, task, rules.depot) > rules.longest:
            trips[index] = np.inf
        before = task
    return end


@kernel
def _label(problem: Problem, week: Week, cuts: Cuts, meter: Array, day: int, spare: int) -> None:
    """With `spare` below 0, count the fewest trips to each cut. Otherwise price them."""
    first, end, least, labels = cuts.ends[day], cuts.ends[day + 1], cuts.least, cuts.labels
    for row in range(first + day, end + day + 1):
        if spare < 0:
            least[row] = NO_FLEET
        for extra in range(spare + 1):
            labels[row, extra].cost = np.inf
    least[first + day], labels[first + day, 0].cost = 0, 0.0
    for start in range(first, end):
        reach = _price_trips(problem, week, cuts.trips, start, end)
        meter[0].steps += 2 + reach - start
        for last in range(start, reach):
            if cuts.trips[last] == np.inf:
                continue
            row = last + 1 + day
            least[row] = min(least[row], least[start + day] + 1)
            wasted = least[start + day] + 1 - least[row]
            for extra in range(spare + 1 - wasted):
                cost = labels[start + day, extra].cost + cuts.trips[last]
                label = labels[row, extra + wasted]
                if cost < label.cost:
                    label.cost, label.start, label.spare = cost, start, extra


@entry
def split(problem: Problem, week: Week, cuts: Cuts, meter: Array) -> None:
    """Mark the stops that open a trip, and score the week."""
    days, score, end = problem.rules[0].days, week.score[0], 0
    score.fleet, score.cost = 0, 0.0
    for day in range(days):
        while end < len(week.stops) and week.stops[end].day == day:
            week.stops[end].opens = False
            end += 1
        cuts.ends[day + 1] = end
        _label(problem, week, cuts, meter, day, -1)
        score.fleet = max(score.fleet, cuts.least[end + day])
    if score.fleet == NO_FLEET:
        return
    for day in range(days):
        end = cuts.ends[day + 1]
        spare, extra = min(score.fleet - cuts.least[end + day], MOST_SPARE), 0
        _label(problem, week, cuts, meter, day, spare)
        for other in range(spare + 1):
            if cuts.labels[end + day, other].cost < cuts.labels[end + day, extra].cost:
                extra = other
        score.cost += cuts.labels[end + day, extra].cost
        while end > cuts.ends[day]:
            label = cuts.labels[end + day, extra]
            end, extra = label.start, label.spare
            week.stops[end].opens = True
