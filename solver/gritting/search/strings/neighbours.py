"""The streets nearest to each street."""

import numpy as np

from solver.gritting.encode.problem import Problem, of_type, type_count
from solver.jit.kernels import Array, entry

NEIGHBOURS = 96
"""How many are kept for each street."""


def ranking_steps(streets: int) -> int:
    return streets * (streets // 2 + min(streets, NEIGHBOURS) ** 2 // 4)


def nearest_streets(problem: Problem) -> Array:
    """A row for each street, which begins with the street itself. Any type may drive between."""
    streets = problem.rules[0]["depot"] // 2
    near = np.zeros((streets, min(streets, NEIGHBOURS)), np.int32)
    types = [of_type(problem, kind) for kind in range(type_count(problem))]
    starts = np.array([own.tasks["column"][: 2 * streets] for own in types])
    _rank(problem, starts, near, np.zeros(near.shape[1]))
    return near


@entry
def _rank(problem: Problem, starts: Array, near: Array, distances: Array) -> None:
    cost, (streets, kept) = problem.cost, near.shape
    for street in range(streets):
        one, two = cost[problem.tasks[2 * street].row], cost[problem.tasks[2 * street + 1].row]
        for place in range(kept):
            distances[place] = np.inf
        near[street, 0], distances[0] = street, -1.0
        for step in range(1, streets):
            # Outwards from the street, as near streets tend to be listed together.
            other = (street + (step + 1) // 2 * (1 if step & 1 else -1)) % streets
            first, second = starts[0, 2 * other], starts[0, 2 * other + 1]
            distance = min(one[first], one[second], two[first], two[second])
            for kind in range(1, type_count(problem)):
                first, second = starts[kind, 2 * other], starts[kind, 2 * other + 1]
                for task in of_type(problem, kind).tasks[2 * street : 2 * street + 2]:
                    distance = min(distance, cost[task.row, first], cost[task.row, second])
            distance += (problem.tasks[2 * other].drive) / 2
            place = min(step, kept - 1)
            if distance < distances[place]:
                while distances[place - 1] > distance:
                    distances[place] = distances[place - 1]
                    near[street, place] = near[street, place - 1]
                    place -= 1
                distances[place], near[street, place] = distance, other
