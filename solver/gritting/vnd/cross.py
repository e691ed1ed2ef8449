"""Exchange runs of services between two routes."""

from typing import NamedTuple

from solver.gritting.encode.problem import Desk, Problem, count, link_cost, spent
from solver.gritting.timing.evaluate import overload_penalty
from solver.gritting.vnd.board import Board, adopt_if_better, piece, rest, splice, to_beat
from solver.gritting.vnd.stretch import bound, bound_with, join
from solver.jit.kernels import inlined, kernel


class Run(NamedTuple):
    """Consecutive services of one route."""

    slot: int
    first: int
    size: int


@inlined
def _untimed(problem: Problem, board: Board, old: Run, new: Run) -> float:
    """The cost of `old`'s route with `new` in its place, were time free. The cheapest filter."""
    rules, route = problem.rules[0], board.plan.routes[old.slot]
    tasks, sums = board.plan.tasks[old.slot], board.sums[old.slot]
    others, other_sums = board.plan.tasks[new.slot], board.sums[new.slot]
    after, last = old.first + old.size, new.first + new.size - 1
    load = route.load - sums[after - 1].load + sums[old.first - 1].load
    load += other_sums[last].load - other_sums[new.first - 1].load
    value = sums[route.size + 1].travel - sums[after].travel + sums[old.first - 1].travel
    value += other_sums[last].travel - other_sums[new.first].travel
    links = link_cost(problem, tasks[old.first - 1], others[new.first])
    links += link_cost(problem, others[last], tasks[after])
    if tasks[0] == rules.depot:
        value += rules.fixed_cost
    cost: float = value + links + overload_penalty(rules, load)
    return cost


@kernel
def bound_replaced(problem: Problem, board: Board, old: Run, new: Run) -> float:
    head = piece(problem, board, old.slot, 0, old.first - 1)
    tail = rest(problem, board, old.slot, old.first + old.size)
    middle = piece(problem, board, new.slot, new.first, new.first + new.size - 1)
    if new.size == 1:
        return bound_with(problem, head, middle.first, tail)
    return bound(problem, join(problem, join(problem, head, middle), tail))


@inlined
def draft_replaced(board: Board, draft: int, old: Run, new: Run) -> int:
    source = board.plan.tasks[new.slot]
    return splice(board, draft, old.slot, old.first, old.size, source, new.first, new.size)


@inlined
def try_exchange(problem: Problem, desk: Desk, board: Board, one: Run, two: Run) -> bool:
    target = to_beat(problem, board.plan.routes[one.slot].value + board.plan.routes[two.slot].value)
    count(desk, 1)
    if _untimed(problem, board, one, two) + _untimed(problem, board, two, one) >= target:
        return False
    count(desk, 5)
    least = bound_replaced(problem, board, one, two) + bound_replaced(problem, board, two, one)
    if least >= target:
        return False
    size, other_size = draft_replaced(board, 0, one, two), draft_replaced(board, 1, two, one)
    return adopt_if_better(problem, desk, board, one.slot, size, two.slot, other_size)


@kernel
def cross(problem: Problem, desk: Desk, board: Board, slot: int, other: int, size: int) -> bool:
    """Exchange runs of `size` services."""
    gained = False
    for first in range(1, board.plan.routes[slot].size - size + 2):
        if spent(desk):
            break
        for second in range(1, board.plan.routes[other].size - size + 2):
            one, two = Run(slot, first, size), Run(other, second, size)
            gained |= try_exchange(problem, desk, board, one, two)
    return gained
