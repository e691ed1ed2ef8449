"""Each move's constant-time bound against the price of the routes that it would make."""

import itertools

import numba
import pytest
from hypothesis import given, settings

from solver.gritting.encode.plan import routes_of
from solver.gritting.timing.evaluate import price
from solver.gritting.vnd.arc_move import bound_inserted, bound_moved, bound_without
from solver.gritting.vnd.cross import Run, bound_replaced
from solver.gritting.vnd.descent import descend
from solver.gritting.vnd.state import new_state
from solver.jit.linking import Pipeline
from tests.support.problems import random_case, random_routes, seeds

# A kernel holds none of its callees, and only this pipeline links them in.
from_python = numba.njit(pipeline_class=Pipeline)


@from_python
def replaced(problem, state, old, new):
    return bound_replaced(problem, state, old, new)


@from_python
def inserted(problem, state, slot, gap, task):
    return bound_inserted(problem, state, slot, gap, task)


@from_python
def moved(problem, state, slot, position, gap, task):
    return bound_moved(problem, state, slot, position, gap, task)


@from_python
def without(problem, state, slot, position):
    return bound_without(problem, state, slot, position)


def arc_moves(encoded, state, routes):
    """Each move, as a list of (slot, new route, bound)."""
    problem = encoded.problem
    for (slot, route), (other, taker) in itertools.product(enumerate(routes), repeat=2):
        for index, served in enumerate(route):
            rest = route[:index] + route[index + 1 :]
            tasks = [task for task in (served, served ^ 1) if problem.tasks["allowed"][task]]
            for task, gap in itertools.product(tasks, range(len(taker) + 1)):
                if slot != other:
                    gaining = [*taker[:gap], task, *taker[gap:]]
                    yield [
                        (slot, rest, without(problem, state, slot, index + 1)),
                        (other, gaining, inserted(problem, state, other, gap, task)),
                    ]
                elif gap != index + 1:
                    place = gap - (gap > index)
                    bound = moved(problem, state, slot, index + 1, gap, task)
                    yield [(slot, [*rest[:place], task, *rest[place:]], bound)]


def exchanges(encoded, state, routes, wanted):
    def runs(slot):
        ends = itertools.combinations(range(1, len(routes[slot]) + 2), 2)
        return [Run(slot, first, after - first) for first, after in ends]

    def outcome(old, new):
        route = list(routes[old.slot])
        route[old.first - 1 : old.first - 1 + old.size] = routes[new.slot][new.first - 1 :][
            : new.size
        ]
        return old.slot, route, replaced(encoded.problem, state, old, new)

    for slot, other in itertools.combinations(range(len(routes)), 2):
        for one, two in itertools.product(runs(slot), runs(other)):
            if wanted(one, two):
                yield [outcome(one, two), outcome(two, one)]


def descended(case, seed, steps):
    encoded = case.router.encode(case.situation)
    state, workspace = (
        new_state(encoded.problem, encoded.shape, random_routes(encoded, seed)),
        encoded.workspace(),
    )
    workspace.meter["limit"] = steps
    descend(encoded.problem, workspace, state)

    def value(slot, route):
        if len(route) + 2 > encoded.shape.width:
            return None
        return price(encoded.problem, workspace, encoded.whole(slot, route))[0]

    return encoded, state, routes_of(state.plan), value


@settings(max_examples=60)
@given(seeds)
def test_a_bound_equals_the_full_price_without_windows_and_never_exceeds_it(seed):
    plain = seed % 3 == 0
    case = random_case(seed, 8, kind="plain" if plain else None, roomy=True)
    encoded, state, routes, value = descended(case, seed, steps=0)
    moves = [
        *arc_moves(encoded, state, routes),
        *exchanges(encoded, state, routes, lambda *_: True),
    ]
    for slot, route, bound in itertools.chain(*moves):
        if (full := value(slot, route)) is not None:
            assert bound == pytest.approx(full) if plain else bound <= full * (1 + 1e-12) + 1e-9


@settings(max_examples=80)
@given(seeds)
def test_no_move_gains_after_a_descent_when_each_is_priced_in_full(seed):
    encoded, state, routes, value = descended(random_case(seed, 9, roomy=True), seed, steps=10**12)
    before = [value(slot, route) for slot, route in enumerate(routes)]
    assert state.plan.routes["value"][: len(routes)].tolist() == before
    crosses = exchanges(encoded, state, routes, lambda one, two: one.size == two.size <= 5)
    for move in [*arc_moves(encoded, state, routes), *crosses]:
        after = [value(slot, route) for slot, route, _ in move]
        if None not in after:
            assert sum(after) >= sum(before[slot] for slot, _, _ in move) * (1 - 1e-11) - 1e-5
