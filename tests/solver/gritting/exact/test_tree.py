"""The proof on its own, with no plan from `search` to hide a route that it misses."""

import math
from functools import cache

import pytest
from msgspec.structs import replace

import stormroute
from solver.budget import Budget, Stopwatch
from solver.gritting.exact import meter
from solver.gritting.exact.completion import Resolution
from solver.gritting.exact.meter import Meter, StoppedError
from solver.gritting.exact.node import Params
from solver.gritting.exact.tree import Tree
from solver.gritting.router import Router
from solver.gritting.situation import Situation
from solver.model import InfeasibleError, Service
from tests.support.exhaustive import covered_case, optimum, tight_case
from tests.support.outside import data
from tests.support.problems import Case

CRUDE = Resolution(1, 5, 3, 1e9)
TACTICS = {
    "usual": Params(),
    "cuts in the pricing": Params(pool=0),
    "branching on a pool": Params(cuts=False),
    "branching on crude bounds": Params(((CRUDE, 2), (CRUDE, 10**5)), pool=0, cuts=False),
}


@cache
def solved(seed):
    case = (tight_case if seed % 3 else covered_case)(seed, 8 - seed % 7 // 2)
    return case, optimum(case)


def tree_for(case, params=None, **budget):
    encoded = case.router.encode(case.situation)
    return Tree(encoded, Meter(Stopwatch(Budget(**budget))), params)


@pytest.mark.parametrize("seed", range(25))
def test_the_two_brute_forces_agree(seed):
    case = covered_case(seed, 4)
    assert optimum(case) == pytest.approx(case.optimum())


@pytest.mark.parametrize("params", TACTICS)
def test_it_equals_brute_force(params):
    branched = infeasible = 0
    for seed in range(300 if params == "usual" else 150):
        case, best = solved(seed)
        try:
            tree = tree_for(case, TACTICS[params])
        except InfeasibleError:
            assert best == math.inf, seed
            continue
        tree.explore()
        assert tree.bound == tree.best.cost == pytest.approx(best), seed
        branched += tree.nodes > 1
        infeasible += best == math.inf
    assert branched >= 10
    assert infeasible >= 5


def rescaled(case, seconds, money):
    """The same problem in other units, in which no number is whole."""

    def service(old):
        curve = old.curve and tuple((time * seconds, cost * money) for time, cost in old.curve)
        window = old.window and tuple(edge * seconds for edge in old.window)
        early, late = (slope and slope * money / seconds for slope in (old.early, old.late))
        return Service(old.demand / 7, old.time * seconds, None, window, early, late, curve)

    streets = [
        replace(
            s, time=s.time * seconds, cost=s.cost * money, service=s.service and service(s.service)
        )
        for s in case.streets
    ]
    fleet, situation = case.fleet, case.situation
    fleet = replace(
        fleet,
        capacity=fleet.capacity / 7,
        fixed_cost=fleet.fixed_cost * money,
        deadline=fleet.deadline and fleet.deadline * seconds,
    )
    underway = [v._replace(ready=v.ready * seconds, load=v.load / 7) for v in situation.underway]
    return Case(
        streets, fleet, Situation(situation.streets, situation.earliest * seconds, underway)
    )


@pytest.mark.parametrize(("seconds", "money"), [(0.0137, 1234.567), (3600.1, 0.00013)])
def test_units_do_not_matter(seconds, money):
    for seed in range(60):
        case, best = solved(seed)
        if best < math.inf:
            tree = tree_for(rescaled(case, seconds, money))
            tree.explore()
            assert tree.bound == tree.best.cost == pytest.approx(best * money), seed


@pytest.mark.parametrize(
    ("name", "variant", "best"),
    [
        ("solomon/R110.txt", {"customers": 25, "slope": 10_000}, 694.1),
        ("solomon/R112.txt", {"customers": 25, "fixed_cost": 50}, 808.6),
        ("carp/gdb4.dat", {}, 287),
    ],
)
def test_it_finds_a_known_optimum_by_itself(name, variant, best):
    town = stormroute.read(data(name), **variant)
    situation = Situation({street.id: None for street in town.streets if street.service})
    encoded = Router(town.streets, town.fleet, town.timing).encode(situation)
    tree = Tree(encoded, Meter(Stopwatch(Budget())))
    tree.explore()
    assert tree.bound == tree.best.cost == pytest.approx(best - encoded.base_cost)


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
            tree = tree_for(case, Params(cuts=False))
            try:
                tree.explore()
            except StoppedError:
                stopped += 1
                assert tree.bound <= best + 1e-6
    assert stopped


def test_a_beam_that_is_too_narrow_proves_nothing():
    case, best = solved(14)
    tree = tree_for(case, Params(((CRUDE, 1),)))
    with pytest.raises(StoppedError):
        tree.explore()
    assert tree.bound < best
