"""Choose the direction of each two-way street of a route, by dynamic programming."""

import numpy as np

from solver.gritting.encode.problem import Problem
from solver.jit.kernels import Array, inlined


@inlined
def best_directions(problem: Problem, route: Array, size: int, turned: Array) -> tuple[float, bool]:
    """Write the route with the least driving to `turned`.

    Returns that driving, and whether any street was turned round.
    """
    cost, tasks = problem.cost, problem.tasks
    same, other = 0.0, np.inf
    same_row = other_row = tasks[route[0]].row
    for position in range(1, size + 1):
        kept, flipped = tasks[route[position]], tasks[route[position] ^ 1]
        stay, arrive = same + cost[same_row, kept.column], other + cost[other_row, kept.column]
        leave = same + cost[same_row, flipped.column]
        remain = other + cost[other_row, flipped.column]
        turned[position] = (arrive < stay) + 2 * (remain < leave)
        same, other = min(stay, arrive), min(leave, remain) if flipped.allowed else np.inf
        same_row, other_row = kept.row, flipped.row
    home = tasks[route[size + 1]].column
    same, other = same + cost[same_row, home], other + cost[other_row, home]
    flip, flips = int(other < same), 0
    for position in range(size, 0, -1):
        flips |= flip
        choices, turned[position] = turned[position], route[position] ^ flip
        flip = (choices >> flip) & 1
    turned[0], turned[size + 1] = route[0], route[size + 1]
    return min(same, other), flips > 0
