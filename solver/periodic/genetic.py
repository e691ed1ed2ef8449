"""`genetic`: days and routes together, after Lacomme, Prins and Ramdane-Chérif."""

import math
from bisect import insort

from solver.periodic.crossover import cross, new_workspace
from solver.periodic.problem import NO_FLEET, Week, new_week, rank
from solver.periodic.split import new_cuts, split
from solver.periodic.two_phase import two_phase
from solver.periodic.worker import Worker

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
    cuts, workspace = new_cuts(problem, population[0]), new_workspace(population[0])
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
        cross(problem, parents, (first, last), cyclic, workspace, child)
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
