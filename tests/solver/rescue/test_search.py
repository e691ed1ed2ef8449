from functools import cache
from itertools import product
from random import Random
from threading import Event

import pytest

import stormroute
from stormroute.kinds.rescue.generate import flood
from tests.support.floods import NODES, line, order, request, saved, solved
from tests.support.outside import judge


def brute_force(requests, capacities):
    """The fewest misses and then the least cost, over every share-out, order and tour break."""

    @cache
    def onward(left, capacity, place, time, aboard):
        options = [] if left else [(0, 0)]
        if left and aboard:
            options.append(onward(left, capacity, 0, time + 100 * place, 0))
        for index in left:
            each = requests[index]
            if aboard + each["people"] <= capacity:
                goal = NODES.index(each["node"])
                arrive = max(time, each["release"]) + 100 * abs(goal - place)
                leave, load = arrive + each["service_time"], aboard + each["people"]
                late, cost = onward(left - {index}, capacity, goal, leave, load)
                cost += (arrive - each["release"]) * each["priority"] * each["people"]
                options.append((late + (arrive > each["deadline"]), cost))
        return min(options)

    def total(owners):
        shares = [
            frozenset(i for i, o in enumerate(owners) if o == u) for u in range(len(capacities))
        ]
        routes = [onward(share, c, 0, 0, 0) for share, c in zip(shares, capacities, strict=True)]
        return tuple(map(sum, zip(*routes, strict=True)))

    return min(map(total, product(range(len(capacities)), repeat=len(requests))))


@pytest.mark.filterwarnings("ignore::stormroute.errors.InputWarning")
@pytest.mark.parametrize("seed", range(40))
def test_it_finds_the_optimum_of_small_cases(tmp_path, seed):
    draw = Random(seed).randint
    capacities = [draw(4, 8) for _ in range(draw(1, 2))]
    requests = [
        request(
            name,
            NODES[draw(1, 3)],
            people=draw(1, 4),
            priority=draw(1, 4),
            service_time=draw(0, 300),
            release=(release := draw(0, 900) * (seed % 2)),
            deadline=release + draw(300, 3000),
        )
        for name in "ABCDEF"[: draw(4, 6)]
    ]
    path = saved(tmp_path, line(*requests, capacities=capacities))
    result = stormroute.solve(path)
    found = (len(result.missed_deadlines), judge(path, result.to_dict()))
    best = brute_force(requests, capacities)
    split = sum(bool(stop.request) for r in result.routes for stop in r.stops) > len(requests)
    assert found <= best if split else found == best


def test_deadlines_come_before_cost(tmp_path):
    calls = request("A", priority=1000), request("B", "c", deadline=300)
    assert order(solved(tmp_path, line(*calls), "search")) == "BA|"


def test_a_seed_gives_one_plan_whether_or_not_it_is_watched():
    scenario, costs = flood(1), []
    watched = stormroute.solve(scenario, effort=0.02, progress=lambda _, cost: costs.append(cost))
    assert watched.routes == stormroute.solve(scenario, effort=0.02).routes
    assert costs[-1] == pytest.approx(watched.cost)
    assert stormroute.solve(scenario, effort=0.02, threads=2).missed_deadlines == ()


def test_cancelling_gives_the_best_plan_so_far():
    scenario, cancel = flood(1), Event()
    result = stormroute.solve(
        scenario, time_limit=3000, cancel=cancel, progress=lambda share, _: share and cancel.set()
    )
    rescued = sum(stop.people for route in result.routes for stop in route.stops)
    assert rescued == sum(request.people for request in scenario.requests)


def test_it_stops_in_time_for_a_short_window():
    result = stormroute.run(flood(2, requests=30, initial=1), window=0.002)
    assert len(result.computations) > 20
    assert result.overtimes == 0
