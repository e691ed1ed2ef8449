"""Uncertain windows: the planners minimise the mean cost over the outcomes."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from msgspec import structs

from solver.budget import Budget
from solver.gritting.encode.hedging import OUTCOMES, hedge, thinned
from solver.gritting.router import Router
from solver.gritting.situation import Situation
from solver.gritting.timing.evaluate import price
from solver.model import Fleet, InfeasibleError, Service, Street, Timing
from tests.support.problems import Case, random_case, random_routes, seeds, with_refills


def mean_cost(spread, opens, closes, early, late, time):
    return sum(
        chance * (early * max(0, opens + shift - time) + late * max(0, time - closes - shift))
        for shift, chance in spread
    )


def random_spread(draw):
    shifts = sorted(draw.sample(range(-9, 10), draw.randint(1, 6)))
    return tuple((float(shift), draw.choice([1, 1, 2]) / 12) for shift in shifts)


class Uncertain(Case):
    def timing_cost(self, street, time):
        if street not in self.situation.spreads:
            return super().timing_cost(street, time)
        service, window = self.by_id[street].service, self.situation.streets[street]
        return mean_cost(self.situation.spreads[street], *window, service.early, service.late, time)


def uncertain(case, seed):
    """The same case, with most of its streets' own windows made the weather's, and uncertain."""
    draw, streets, windows, spreads = random.Random(seed), [], dict(case.situation.streets), {}
    for street in case.streets:
        if street.service and street.service.window and draw.random() < 0.8:
            windows[street.id], spreads[street.id] = street.service.window, random_spread(draw)
            street = structs.replace(street, service=structs.replace(street.service, window=None))
        streets.append(street)
    return Uncertain(streets, case.fleet, replace(case.situation, streets=windows, spreads=spreads))


def floors(case, encoded, route):
    """What a route's services are expected to cost even at their best times."""
    names = (encoded.ways[task].street for task in route if task < len(encoded.ways))
    hedged = (name for name in names if name in case.situation.spreads)
    return sum(min(case.timing_cost(name, time) for time in range(-20, 70)) for name in hedged)


def test_five_members_with_dear_lateness_are_best_met_at_the_second():
    spread = tuple((float(onset), 0.2) for onset in (100, 110, 120, 130, 200))
    points, floor, _ = hedge(spread, 0, 0, early=1, late=3)
    assert points["time"][points["cost"].argmin()] == 110
    assert floor == pytest.approx((3 * 10 + 0 + 10 + 20 + 90) / 5)


@given(seeds)
def test_the_curve_is_the_mean_cost_and_its_window_lies_under_it(seed):
    draw = random.Random(seed)
    window = (20, draw.choice([20, 23, 60]), draw.choice([0, 0.5, 1]), draw.choice([0, 1, 3]))
    points, floor, under = hedge(spread := random_spread(draw), *window)
    for time in range(-10, 90):
        expected, bound = mean_cost(spread, *window, time), mean_cost([(0, 1)], *under, time)
        piece = points[max(np.searchsorted(points["time"], time) - 1, 0)] if len(points) else None
        found = bound if piece is None else piece["cost"] + piece["slope"] * (time - piece["time"])
        assert floor + found == pytest.approx(expected, abs=1e-9)
        assert bound <= found + 1e-9


@settings(max_examples=400)
@given(seeds)
def test_the_best_times_cost_what_trying_every_time_finds(seed):
    case = random_case(seed, 7, roomy=seed % 2, kind="curves" if seed % 5 == 0 else "windows")
    case = Case(case.streets, structs.replace(case.fleet, vehicles=None), case.situation)
    case = uncertain(case, seed)
    encoded = case.router.encode(case.situation)
    encoded.problem.rules["centred"] = seed % 3 == 0
    vehicles = dict(enumerate(case.situation.underway))
    for slot, route in enumerate(random_routes(encoded, seed)):
        expected = case.route_cost([encoded.ways[task] for task in route], vehicles.get(slot))
        value, feasible = price(encoded.problem, encoded.workspace(), encoded.whole(slot, route))
        assert feasible == (expected < math.inf)
        assert not feasible or value + floors(case, encoded, route) == pytest.approx(expected)


@settings(max_examples=150)
@given(seeds)
def test_within_a_shift_the_times_are_as_good_as_for_curves_of_any_shape(seed):
    case = random_case(seed, 6, roomy=True, kind="windows")
    fleet = structs.replace(case.fleet, capacity=100, waiting=True, shift=30 + seed % 40)
    case = uncertain(Case(case.streets, fleet, replace(case.situation, underway=())), seed)
    encoded = case.router.encode(case.situation)
    for slot, route in enumerate(random_routes(encoded, seed)):
        values = []
        for hedged in (True, False):
            encoded.problem.rules["hedged"] = hedged and encoded.problem.rules["curved"][0]
            values.append(
                price(encoded.problem, encoded.workspace(), encoded.whole(slot, route))[0]
            )
        assert values[0] == pytest.approx(values[1], abs=1e-5)


@settings(max_examples=25)
@given(seeds)
@pytest.mark.parametrize("method", ["search", "exact"])
def test_a_tiny_problem_gets_the_least_expected_cost(method, seed):
    case = random_case(seed, 3, roomy=True, kind="windows")
    if method == "exact":
        pytest.importorskip("highspy")
        case = Case(case.streets, structs.replace(case.fleet, waiting=False), case.situation)
    elif seed % 3 == 0:
        case = with_refills(case, seed)
    case = uncertain(case, seed)
    if (best := case.optimum()) == math.inf:
        with pytest.raises(InfeasibleError):
            case.router.plan(case.situation, method, Budget())
        return
    solution = case.router.plan(case.situation, method, Budget())
    assert case.driven_cost(solution.routes) == pytest.approx(best)
    if method == "exact":
        services = sum(street.service_cost for street in case.streets if street.service)
        assert solution.lower_bound == pytest.approx(best + services, abs=1e-4)


def ring(size):
    return [
        Street(f"s{n}", f"n{n}", f"n{(n + 1) % size}", 1, service=Service(1)) for n in range(size)
    ]


def many_members(streets, onsets):
    spread = tuple((float(onset), 1 / len(onsets)) for onset in onsets)
    windows = {street.id: (500.0 + n, 500.0 + n) for n, street in enumerate(streets)}
    return Situation(windows, spreads=dict.fromkeys(windows, spread))


def test_thinning_keeps_the_chance_and_the_mean_and_does_not_bridge_a_lull():
    onsets = [*range(13), *range(1000, 1037)]
    thin = thinned(many_members(ring(60), onsets)).spreads["s0"]
    assert len(thin) <= OUTCOMES
    assert sum(chance for _, chance in thin) == pytest.approx(1)
    assert sum(shift * chance for shift, chance in thin) == pytest.approx(sum(onsets) / 50)
    assert all(shift < 13 or shift >= 1000 for shift, _ in thin)


@pytest.mark.parametrize("size", [60, 150], ids=["strings", "segments"])
def test_however_the_search_thins_them_the_departure_is_the_best_for_all_the_members(size):
    # Of 50 onsets, the 13th is the first with a quarter at or before it.
    streets, onsets = ring(size), [n * n for n in range(50)]
    router = Router(streets, Fleet("n0", size, vehicles=1), Timing(early=1, late=3))
    (route,) = router.plan(many_members(streets, onsets), "search", Budget(effort=0.05)).routes
    assert [drive.start for drive in route] == pytest.approx([644 + n for n in range(size)])
