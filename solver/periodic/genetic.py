"""`genetic`: days and routes together, after Lacomme, Prins and Ramdane-Chérif."""

import math
from bisect import insort
from typing import NamedTuple

import numpy as np

from solver.jit.kernels import Array, entry, inlined, kernel
from solver.periodic.problem import NO_FLEET, STOP, Problem, Week, new_week, rank
from solver.periodic.split import new_cuts, split
from solver.periodic.two_phase import two_phase
from solver.periodic.worker import Worker


class Workspace(NamedTuple):
    """Scratch space: the child's stops in the order of copying, and each street's days so far."""

    stops: Array
    masks: Array


def new_workspace(week: Week) -> Workspace:
    return Workspace(np.zeros(len(week.stops), STOP), np.zeros(len(week.options), np.int64))


@kernel
def _option_with(problem: Problem, street: int, mask: int) -> int:
    """The first option that has all these days, or -1."""
    for option in range(problem.streets[street].first, problem.streets[street].end):
        if problem.masks[option] & mask == mask:
            return option
    return -1


@inlined
def _day_for(problem: Problem, street: int, mask: int, wanted: int) -> int:
    """The day wanted if it goes with the street's others, or else the first that does, or -1."""
    for attempt in range(-1, problem.rules[0].days):
        day = wanted if attempt < 0 else attempt
        if not (mask >> day) & 1 and _option_with(problem, street, mask | 1 << day) >= 0:
            return day
    return -1


@entry
def cross(
    problem: Problem,
    parents: tuple[Week, Week],
    sites: tuple[int, int],
    cyclic: bool,
    work: Workspace,
    child: Week,
) -> None:
    """The first parent gives its stops from one site to the other, and the second the rest.

    LOX reads the second from its start. OX, for a `cyclic` horizon, reads round from the last site.
    """
    (first, last), total, copied = sites, len(child.stops), 0
    for street in range(len(work.masks)):
        work.masks[street] = 0
    for index in range(first - last - 1, total):
        if index < 0:
            stop = parents[0].stops[last + 1 + index]
        else:
            stop = parents[1].stops[(last + 1 + index) % total if cyclic else index]
        street = stop.task >> 1
        day = _day_for(problem, street, work.masks[street], stop.day)
        if day >= 0:
            work.masks[street] |= 1 << day
            work.stops[copied].task, work.stops[copied].day = stop.task, day
            copied += 1
    for street in range(len(work.masks)):
        child.options[street] = _option_with(problem, street, work.masks[street])
    copied = 0
    for day in range(problem.rules[0].days):
        for index in range(total):
            if work.stops[index].day == day:
                child.stops[copied] = work.stops[index]
                copied += 1


POPULATION, MUTATION = 30, 0.2
"""How many weeks are kept, and the chance that a child is improved by a descent."""
MUTATION_STEPS = 1_000
"""The work of that descent, for each visit."""
_MUTATION_TEMPERATURE, _MUTATION_PRICE = 0.01, 20
"""Its temperature and its price of excess, in typical streets."""
_CHILD_STEPS = 6_000
"""What choosing parents and calling the kernels costs."""


def genetic(worker: Worker, *, cyclic: bool) -> Week:
    problem, random = worker.problem, worker.random
    population = [two_phase(problem, worker.meter)]
    cuts, work = new_cuts(problem, population[0]), new_workspace(population[0])
    state = worker.state(1, rank(population[0])[0], free=False)

    def mutate(week: Week) -> None:
        """A descent within the days, which tries to do with the best fleet so far."""
        state.status["price"] = _MUTATION_PRICE * problem.rules["typical_cost"]
        fleet = min(rank(week)[0], rank(population[0])[0])
        worker.anneal(state, week, _MUTATION_TEMPERATURE, MUTATION_STEPS * worker.visits, fleet)
        split(problem, week, cuts, worker.meter)

    def tournament() -> Week:
        return population[int(min(random.random(), random.random()) * len(population))]

    mutate(population[0])
    for _ in range(2 * POPULATION):
        if len(population) == POPULATION or worker.share == 1:
            break
        week = two_phase(problem, worker.meter, random.permutation(len(problem.streets)))
        mutate(week)
        if _is_new(week, population):
            insort(population, week, key=rank)
    while worker.share < 1:
        # Drawing the parents in order is the same as discarding one of two children at random.
        child, parents = new_week(problem), (tournament(), tournament())
        first, last = sorted(int(random.random() * worker.visits) for _ in parents)
        cross(problem, parents, (first, last), cyclic, work, child)
        split(problem, child, cuts, worker.meter)
        worker.meter["steps"] += _CHILD_STEPS + 4 * worker.visits
        if rank(child)[0] == NO_FLEET:
            continue
        if random.random() < MUTATION:
            mutate(child)
            worker.report(population[0])
        if _is_new(child, population):
            if len(population) == POPULATION:
                del population[random.integers(POPULATION // 2, POPULATION)]
            insort(population, child, key=rank)
    return population[0]


def _is_new(week: Week, population: list[Week]) -> bool:
    fleet, cost = rank(week)
    return not any(f == fleet and math.isclose(c, cost) for f, c in map(rank, population))
