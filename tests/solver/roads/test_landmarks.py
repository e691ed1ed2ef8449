import random
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from numba import njit

from solver.jit.linking import Pipeline
from solver.model import Street
from solver.roads.landmarks import Landmarks, cheapest
from solver.roads.network import Network
from tests.support.problems import seeds


@njit(pipeline_class=Pipeline)
def search(finder, source, goal, most):
    """Python cannot call a kernel directly."""
    return cheapest(finder, source, goal, most)


def tangle(seed):
    """A network with one-way streets, forbidden turns, free streets and parts out of reach."""
    draw = random.Random(seed)
    nodes = [f"n{index}" for index in range(draw.randint(2, 12))]
    streets = [
        Street(
            f"s{index}",
            *draw.choices(nodes, k=2),
            time=draw.randint(1, 6),
            cost=draw.randint(0, 6),
            two_way=draw.random() < 0.5,
        )
        for index in range(draw.randint(1, 24))
    ]
    turns = [
        (one.id, one.target, two.id)
        for one, two in product(streets, streets)
        if one.target == two.origin and draw.random() < 0.2
    ]
    network = Network(streets, turns)
    return network, Landmarks(network, [streets[0].origin])


def tables(network):
    """The cost and the time between all vertices, by Dijkstra's search."""
    vertices = np.arange(len(network.graph.labels))
    cost, time = np.zeros((2, len(vertices), len(vertices)))
    network.fill(vertices.tolist(), vertices, cost, time)
    return cost, time


@settings(max_examples=150)
@given(seed=seeds)
def test_a_search_by_landmarks_finds_the_cost_and_time_of_the_table(seed):
    network, landmarks = tangle(seed)
    cost, time = tables(network)
    sources, goals = (each.ravel() for each in np.indices(cost.shape))
    found = landmarks.between(sources, goals)
    assert (found[0].tolist(), found[1].tolist()) == (cost.ravel().tolist(), time.ravel().tolist())


@settings(max_examples=50)
@given(seed=seeds)
def test_a_path_is_as_cheap_and_as_fast_as_the_table_says(seed):
    network, landmarks = tangle(seed)
    cost, time = tables(network)
    for source, goal in zip(*np.nonzero(cost < network.unreachable), strict=True):
        streets = [network.streets[way.street] for way in landmarks.path(source, goal)]
        assert sum(street.cost for street in streets) == cost[source, goal]
        assert sum(street.time for street in streets) == time[source, goal]


@settings(max_examples=50)
@given(seed=seeds)
def test_a_search_that_gives_up_returns_a_true_bound_above_its_limit(seed):
    network, landmarks = tangle(seed)
    cost, finder, most = tables(network)[0], landmarks.finder(), 4
    for source, goal in zip(*np.nonzero(cost < network.unreachable), strict=True):
        found, time = search(finder, source, goal, most * network.unit)
        if cost[source, goal] <= most:
            assert (found / network.unit, time >= 0) == (cost[source, goal], True)
        else:
            assert most < found / network.unit <= cost[source, goal]


@pytest.mark.parametrize("backward", [False, True])
@settings(max_examples=50)
@given(seed=seeds)
def test_the_nearest_goals_are_the_cheapest_of_the_table(backward, seed):
    network, landmarks = tangle(seed)
    cost = tables(network)[0].T if backward else tables(network)[0]
    vertices = np.arange(len(cost))
    near, _ = landmarks.nearest(vertices, vertices, 3, backward=backward)
    for row, listed in zip(cost, near, strict=True):
        listed = listed[listed["item"] >= 0]
        assert listed["cost"].tolist() == sorted(row[row < network.unreachable])[:3]
        assert listed["cost"].tolist() == row[listed["item"]].tolist()
