"""Each move's constant-time bound against the price of the routes that it would make."""

import itertools

import numba
import pytest
from hypothesis import given, settings

from solver.gritting.encode.plan import routes_of
from solver.gritting.timing.evaluate import price
from solver.gritting.vnd.arc_move import bound_inserted, bound_moved, bound_without
from solver.gritting.vnd.board import new_board
from solver.gritting.vnd.cross import Run, bound_replaced
from solver.gritting.vnd.descent import descend
from tests.support.problems import random_case, random_routes, seeds


@numba.njit
def replaced(problem, board, old, new):
    return bound_replaced(problem, board, old, new)


@numba.njit
def inserted(problem, board, slot, gap, task):
    return bound_inserted(problem, board, slot, gap, task)


@numba.njit
def moved(problem, board, slot, position, gap, task):
    return bound_moved(problem, board, slot, position, gap, task)


@numba.njit
def without(problem, board, slot, position):
    return bound_without(problem, board, slot, position)


def arc_moves(posed, board, routes):
    """Each move, as a list of (slot, new route, bound)."""
    problem = posed.problem
    for (slot, route), (other, taker) in itertools.product(enumerate(routes), repeat=2):
        for index, served in enumerate(route):
            rest = route[:index] + route[index + 1 :]
            tasks = [task for task in (served, served ^ 1) if problem.tasks["allowed"][task]]
            for task, gap in itertools.product(tasks, range(len(taker) + 1)):
                if slot != other:
                    gaining = [*taker[:gap], task, *taker[gap:]]
                    yield [
                        (slot, rest, without(problem, board, slot, index + 1)),
                        (other, gaining, inserted(problem, board, other, gap, task)),
                    ]
                elif gap != index + 1:
                    place = gap - (gap > index)
                    bound = moved(problem, board, slot, index + 1, gap, task)
                    yield [(slot, [*rest[:place], task, *rest[place:]], bound)]


def exchanges(posed, board, routes, wanted):
    def runs(slot):
        ends = itertools.combinations(range(1, len(routes[slot]) + 2), 2)
        return [Run(slot, first, after - first) for first, after in ends]

    def outcome(old, new):
        route = list(routes[old.slot])
        route[old.first - 1 : old.first - 1 + old.size] = routes[new.slot][new.first - 1 :][
            : new.size
        ]
        return old.slot, route, replaced(posed.problem, board, old, new)

    for slot, other in itertools.combinations(range(len(routes)), 2):
        for one, two in itertools.product(runs(slot), runs(other)):
            if wanted(one, two):
                yield [outcome(one, two), outcome(two, one)]


def descended(case, seed, steps):
    posed = case.router.pose(case.situation)
    board, desk = new_board(posed.problem, posed.shape, random_routes(posed, seed)), posed.desk()
    desk.meter["limit"] = steps
    descend(posed.problem, desk, board)

    def value(slot, route):
        if len(route) + 2 > posed.shape.width:
            return None
        return price(posed.problem, desk, posed.whole(slot, route))[0]

    return posed, board, routes_of(board.plan), value


@settings(max_examples=60)
@given(seeds)
def test_a_bound_equals_the_full_price_without_windows_and_never_exceeds_it(seed):
    plain = seed % 3 == 0
    case = random_case(seed, 8, kind="plain" if plain else None, roomy=True)
    posed, board, routes, value = descended(case, seed, steps=0)
    moves = [*arc_moves(posed, board, routes), *exchanges(posed, board, routes, lambda *_: True)]
    for slot, route, bound in itertools.chain(*moves):
        if (full := value(slot, route)) is not None:
            assert bound == pytest.approx(full) if plain else bound <= full * (1 + 1e-12) + 1e-9


@settings(max_examples=80)
@given(seeds)
def test_no_move_gains_after_a_descent_when_each_is_priced_in_full(seed):
    posed, board, routes, value = descended(random_case(seed, 9, roomy=True), seed, steps=10**12)
    before = [value(slot, route) for slot, route in enumerate(routes)]
    assert board.plan.routes["value"][: len(routes)].tolist() == before
    crosses = exchanges(posed, board, routes, lambda one, two: one.size == two.size <= 5)
    for move in [*arc_moves(posed, board, routes), *crosses]:
        after = [value(slot, route) for slot, route, _ in move]
        if None not in after:
            assert sum(after) >= sum(before[slot] for slot, _, _ in move) * (1 - 1e-11) - 1e-5
