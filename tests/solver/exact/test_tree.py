"""The proof on its own, with no plan from `search` to hide a route that it misses."""

import math
from functools import cache

import pytest

from solver.budget import Budget
from solver.exact import meter
from solver.exact.completion import Grain
from solver.exact.meter import Meter, StoppedError
from solver.exact.node import Tactics
from solver.exact.tree import Tree
from solver.situation import InfeasibleError
from solver.stopwatch import Stopwatch
from tests.support.exhaustive import covered_case, optimum, tight_case

CRUDE = Grain(1, 5, 3, 1e9)
TACTICS = {
    "usual": Tactics(),
    "cuts in the pricing": Tactics(pool=0),
    "branching on a pool": Tactics(cuts=False),
    "branching on crude bounds": Tactics(((CRUDE, 2), (CRUDE, 10**5)), pool=0, cuts=False),
}


@cache
def solved(seed):
    case = (tight_case if seed % 3 else covered_case)(seed, 8 - seed % 7 // 2)
    return case, optimum(case)


def tree_for(case, tactics=None, **budget):
    posed = case.router.pose(case.situation)
    return Tree(posed, Meter(Stopwatch(Budget(**budget))), tactics)


@pytest.mark.parametrize("seed", range(25))
def test_the_two_brute_forces_agree(seed):
    case = covered_case(seed, 4)
    assert optimum(case) == pytest.approx(case.optimum())


@pytest.mark.parametrize("tactics", TACTICS)
def test_it_equals_brute_force(tactics):
    branched = infeasible = 0
    for seed in range(300 if tactics == "usual" else 150):
        case, best = solved(seed)
        try:
            tree = tree_for(case, TACTICS[tactics])
        except InfeasibleError:
            assert best == math.inf, seed
            continue
        tree.explore()
        assert tree.bound == tree.best.cost == pytest.approx(best), seed
        branched += tree.nodes > 1
        infeasible += best == math.inf
    assert branched >= 10
    assert infeasible >= 5


def test_the_bound_holds_wherever_the_work_stops():
    stopped = 0
    for seed in range(1, 120):
        case, best = solved(seed)
        if best < math.inf:
            tree = tree_for(case, steps=20_000 * (1 + seed % 60))
            try:
                tree.explore()
            except StoppedError:
                stopped += 1
            assert tree.bound - 1e-6 <= best <= tree.best.cost + 1e-6, seed
    assert stopped > 20


def test_the_memory_cap_stops_it_with_a_valid_bound(monkeypatch):
    monkeypatch.setattr(meter, "MEMORY", 0)
    stopped = 0
    for seed in range(60):
        case, best = solved(seed)
        if best < math.inf:
            tree = tree_for(case, Tactics(cuts=False))
            try:
                tree.explore()
            except StoppedError:
                stopped += 1
                assert tree.bound <= best + 1e-6
    assert stopped


def test_a_beam_that_is_too_narrow_proves_nothing():
    case, best = solved(14)
    tree = tree_for(case, Tactics(((CRUDE, 1),)))
    with pytest.raises(StoppedError):
        tree.explore()
    assert tree.bound < best
