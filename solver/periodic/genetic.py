"""`genetic`: days and routes together, after Lacomme, Prins and Ramdane-Chérif."""

import math
from bisect import insort

from solver.periodic.crossover import cross, new_nursery
from solver.periodic.job import Job
from solver.periodic.problem import NO_FLEET, Week, new_week, rank
from solver.periodic.split import new_cuts, split
from solver.periodic.two_phase import two_phase

POPULATION = 30
MUTATION = 0.2
MUTATION_STEPS = 1_000
"""For each visit."""
_MUTATION_HEAT = 0.01
_MUTATION_PRICE = 20
_CHILD_STEPS = 6_000
"""What choosing parents and calling the kernels costs."""


def genetic(job: Job, *, cyclic: bool) -> Week:
    problem, random = job.problem, job.random
    population = [two_phase(problem, job.meter)]
    cuts, nursery = new_cuts(problem, population[0]), new_nursery(population[0])
    yard = job.yard(1, rank(population[0])[0], free=False)

    def mutate(week: Week) -> None:
        """A descent within the days, which tries to do with the best fleet so far."""
        yard.status["price"] = _MUTATION_PRICE * problem.rules["usual_cost"]
        fleet = min(rank(week)[0], rank(population[0])[0])
        job.anneal(yard, week, _MUTATION_HEAT, MUTATION_STEPS * job.visits, fleet)
        split(problem, week, cuts, job.meter)

    def tournament() -> Week:
        return population[int(min(random.random(), random.random()) * len(population))]

    mutate(population[0])
    for _ in range(2 * POPULATION):
        if len(population) == POPULATION or job.share == 1:
            break
        week = two_phase(problem, job.meter, random.permutation(len(problem.streets)))
        mutate(week)
        if _is_new(week, population):
            insort(population, week, key=rank)
    while job.share < 1:
        # Drawing the parents in order is the same as discarding one of two children at random.
        child, parents = new_week(problem), (tournament(), tournament())
        first, last = sorted(int(random.random() * job.visits) for _ in parents)
        cross(problem, parents, (first, last), cyclic, nursery, child)
        split(problem, child, cuts, job.meter)
        job.meter["steps"] += _CHILD_STEPS + 4 * job.visits
        if rank(child)[0] == NO_FLEET:
            continue
        if random.random() < MUTATION:
            mutate(child)
            job.report(population[0])
        if _is_new(child, population):
            if len(population) == POPULATION:
                del population[random.integers(POPULATION // 2, POPULATION)]
            insort(population, child, key=rank)
    return population[0]


def _is_new(week: Week, population: list[Week]) -> bool:
    fleet, cost = rank(week)
    return not any(f == fleet and math.isclose(c, cost) for f, c in map(rank, population))
